package io.gptree.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LongSummaryStatistics;
import java.util.stream.Stream;

/** A join's answer in brief, in a form that SQL can compute too. */
record Pairs(long count, long checksum) {
    static final String SQL = "count(*), sum((id * 1000003 + match_id) % 1000000007)";

    /** Of a CSV of the two ids, which is then deleted. */
    static Pairs takeFrom(Path file) throws IOException {
        try (Stream<String> lines = Files.lines(file)) {
            LongSummaryStatistics all = lines.skip(1)
                    .map(line -> line.split(",", -1))
                    .mapToLong(ids -> (Long.parseLong(ids[0]) * 1_000_003 + Long.parseLong(ids[1])) % 1_000_000_007)
                    .summaryStatistics();
            return new Pairs(all.getCount(), all.getSum());
        } finally {
            Files.delete(file);
        }
    }

    static Pairs parse(String count, String checksum) {
        return new Pairs(Long.parseLong(count.strip()), Long.parseLong(checksum.strip()));
    }

    void record(double seconds, Pairs expected, String... key) throws IOException {
        String name = String.join("/", key);
        Results.record(seconds, name, "seconds");
        Results.record(count, name, "pairs");
        Results.record(equals(expected) ? 1 : 0, name, "same");
    }

    /** A time, with the count of pairs if they are not the expected ones. */
    static String cell(Results results, String... key) {
        String name = String.join("/", key);
        if (results.get(name, "unfinished") > 0) {
            return "not done in " + Table.seconds(results.get(name, "unfinished"));
        }
        return Table.seconds(results.get(name, "seconds"))
                + (results.get(name, "same") == 0 ? " (" + Table.count(results.get(name, "pairs")) + " pairs)" : "");
    }
}
