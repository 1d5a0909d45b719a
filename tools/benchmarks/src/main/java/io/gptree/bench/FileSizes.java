package io.gptree.bench;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.peers.FlatGeobuf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** File sizes beside those of FlatGeobuf and GeoParquet, with the same features and properties. */
final class FileSizes {
    private static final List<String> DATA = Stream.concat(
                    Suite.DATA.stream(), Stream.of("roads", "unrounded-roads", "buildings"))
            .distinct()
            .toList();
    private static final List<String> FORMATS = List.of("gptree", "compact", "flatgeobuf", "geoparquet");

    private FileSizes() {}

    static void measure() throws IOException {
        for (String name : DATA) {
            DataSet data = new DataSet(name);
            List<Path> files = data.isOfTokyo()
                    ? List.of(
                            data.indexById(false),
                            data.indexById(true),
                            FlatGeobuf.ofTokyo(data, "properties"),
                            data.tokyoFile())
                    : List.of(data.index(), data.compactIndex(), FlatGeobuf.file(data), data.parquet());
            for (int i = 0; i < FORMATS.size(); i++) {
                Results.record(Files.size(files.get(i)), name, FORMATS.get(i), "bytes");
            }
        }
    }

    static Table table(Results results) {
        return Table.of(DATA)
                .column("Data", data -> data)
                .column("GP-Tree", data -> Table.megabytes(results.get(data, "gptree", "bytes")))
                .column("With `--compact`", data -> Table.megabytes(results.get(data, "compact", "bytes")))
                .column("FlatGeobuf", data -> Table.megabytes(results.get(data, "flatgeobuf", "bytes")))
                .column("GeoParquet", data -> Table.megabytes(results.get(data, "geoparquet", "bytes")));
    }
}
