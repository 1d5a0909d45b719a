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
        return Table.of(DATA, (data, format) -> results.get(data, format, "bytes"))
                .column("Data", data -> data)
                .column("GP-Tree", Table::megabytes, "gptree")
                .column("With `--compact`", Table::megabytes, "compact")
                .column("FlatGeobuf", Table::megabytes, "flatgeobuf")
                .column("GeoParquet", Table::megabytes, "geoparquet");
    }
}
