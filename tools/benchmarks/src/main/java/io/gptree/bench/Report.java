package io.gptree.bench;

import io.gptree.bench.data.Cache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Rewrites the tables of the docs, each between its two marker comments, and draws the plots. */
final class Report {
    private static final Pattern BLOCK = Pattern.compile("(?s)(<!-- table: ([a-z-]+) -->\n)(.*?)(<!-- end -->)");

    private final Map<String, Table> tables = new HashMap<>();
    private final Plots plots;

    Report(Results results) {
        new QueryTables(results).addTo(tables);
        new OtherTables(results).addTo(tables);
        new HardTables(results).addTo(tables);
        Filters.addTables(results, tables);
        WholeAnswers.addTables(results, tables);
        Startup.addTables(results, tables);
        Patches.addTables(results, tables);

        Bulk.addTables(results, tables);
        tables.put("index-joins", IndexJoins.table(results));
        tables.put("overlaps", Overlaps.table(results));
        tables.put("spark-big", SparkJoins.table(results));
        tables.put("serving", Serving.table(results));
        tables.put("tiles", Tiles.table(results));
        tables.put("batches", Batches.table(results));
        tables.put("threads", Threads.table(results));
        tables.put("cliffs", Cliffs.table(results));
        tables.put("sizes", FileSizes.table(results));
        plots = new Plots(results);
    }

    /** Fills every table with what has been measured, however little. */
    void write(Path folder) throws IOException {
        rewrite(folder, List.of(), (old, fresh) -> true);
    }

    /** Leaves each table that has more figures than have been measured here, so that one stage can be run alone. */
    void update(Path folder, Path readme) throws IOException {
        rewrite(folder, List.of(readme), (old, fresh) -> old.isEmpty() || gaps(fresh) <= gaps(old));
    }

    private static long gaps(String table) {
        return table.chars().filter(c -> c == '–').count();
    }

    private void rewrite(Path folder, List<Path> otherPages, BiPredicate<String, String> replaces) throws IOException {
        Set<String> replaced = new HashSet<>();
        for (Path page : Stream.concat(Cache.filesOf(folder).stream(), otherPages.stream())
                .toList()) {
            if (page.toString().endsWith(".md")) {
                Files.writeString(page, BLOCK.matcher(Files.readString(page)).replaceAll(block -> {
                    String table = Objects.requireNonNull(tables.get(block.group(2)), block.group(2))
                            .toString();
                    if (!replaces.test(block.group(3), table)) {
                        return Matcher.quoteReplacement(block.group());
                    }
                    replaced.add(block.group(2));
                    return Matcher.quoteReplacement(block.group(1) + table + block.group(4));
                }));
            }
        }
        Path images = Files.createDirectories(folder.resolve("images"));
        if (replaced.contains("headline")) {
            Files.writeString(images.resolve("speed-up.svg"), plots.speedUps());
        }
        if (replaced.contains("seg")) {
            Files.writeString(images.resolve("sweeps.svg"), plots.sweeps());
        }
        System.err.println("Wrote the tables of " + folder);
    }
}
