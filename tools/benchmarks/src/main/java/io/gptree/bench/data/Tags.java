package io.gptree.bench.data;

import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.SplittableRandom;

/** Seeded properties for any data set: a kind that is common, uncommon or rare, and a time in one month. */
public record Tags(String kind, Instant time) {
    /** By the share of the features that has each. The rest are "other". */
    public static final Map<String, String> KINDS = Map.of("50%", "shop", "1%", "fuel", "0.01%", "port");

    public static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    public static final int DAYS = 30;

    public static Tags of(long id) {
        SplittableRandom random = new SplittableRandom(id);
        int draw = random.nextInt(10_000);
        return new Tags(
                draw == 0 ? "port" : draw <= 100 ? "fuel" : draw < 5101 ? "shop" : "other",
                START.plusSeconds(random.nextInt(DAYS * 86_400)));
    }

    /** The fields kind and time are indexed. Their copies, plain_kind and plain_time, are not. */
    public static Path index(DataSet data) throws IOException {
        WriterOptions options = WriterOptions.defaults().withIndexedFields("kind", "time");
        return data.index(
                "tagged",
                options,
                writer -> DataSet.forEach(data.stream(), (feature, id) -> writer.add(id, feature, of(id).fields())));
    }

    private Map<String, String> fields() {
        return Map.of("kind", kind, "time", time.toString(), "plain_kind", kind, "plain_time", time.toString());
    }
}
