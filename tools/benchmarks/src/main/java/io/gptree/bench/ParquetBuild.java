package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.Generator;
import io.gptree.io.record.Row;
import io.gptree.io.record.RowWriter;
import io.gptree.io.record.Schema;
import io.gptree.io.stream.Format;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Point;

/** Builds five million points in a small heap, from a folder of Parquet and from the same rows in CSV. */
final class ParquetBuild {
    private static final int PARTS = 10;
    private static final int ROWS_PER_PART = 500_000;
    private static final int RUNS = 3;
    private static final List<String> KINDS = List.of("fuel", "cafe", "school", "bank", "park");

    private ParquetBuild() {}

    static void measure() throws IOException {
        Path index = Cache.folder().resolve("built.gpt");
        for (Format format : List.of(Format.CSV, Format.PARQUET)) {
            String label = format.name().toLowerCase(Locale.ROOT);
            Path folder = Cache.derived("parts-" + label, target -> write(target, format, label));
            ProcessBuilder build = Processes.gptree("-Xmx256m", "build", folder.toString(), "-o", index.toString());
            Results.record(Processes.leastSeconds(RUNS, () -> Processes.run(build)), "build", "parts", label);
        }
        Files.delete(index);
    }

    private static void write(Path folder, Format format, String extension) throws IOException {
        Files.createDirectory(folder);
        Generator generator = new Generator(1);
        Schema schema = new Schema(
                Stream.of("n", "name", "kind", "lon", "lat")
                        .map(name -> new Schema.Column(name, null))
                        .toList(),
                -1,
                false,
                "");
        for (int part = 0; part < PARTS; part++) {
            try (OutputStream out = Files.newOutputStream(folder.resolve("part-" + part + "." + extension));
                    RowWriter writer = format.open(out, schema, true, false)) {
                for (long n = (long) part * ROWS_PER_PART; n < (part + 1L) * ROWS_PER_PART; n++) {
                    Point point = generator.point();
                    writer.write(new Row(
                            List.of(n, "place " + n, KINDS.get((int) (n % KINDS.size())), point.getX(), point.getY()),
                            null));
                }
                writer.finish();
            }
        }
    }
}
