package io.gptree.bench;

import io.gptree.bench.data.Cache;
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
                            built(data, "id"),
                            built(data, "id-compact", "--compact"),
                            flatGeobufWithProperties(data),
                            data.tokyoFile())
                    : List.of(data.index(), data.compactIndex(), FlatGeobuf.file(data), data.parquet());
            for (int i = 0; i < FORMATS.size(); i++) {
                Results.record((double) Files.size(files.get(i)), name, FORMATS.get(i), "bytes");
            }
        }
    }

    /** With the input's own ids, where the queries need positions. */
    private static Path built(DataSet data, String variant, String... flags) throws IOException {
        return Cache.derived(
                data.indexName(variant),
                target -> Processes.run(Processes.gptree(
                        "",
                        Stream.concat(
                                        Stream.of(
                                                "build",
                                                data.tokyoFile().toString(),
                                                "--id",
                                                "id",
                                                "-o",
                                                target.toString()),
                                        Stream.of(flags))
                                .toArray(String[]::new))));
    }

    /** By way of GeoJSON, since Debian's GDAL reads no Parquet. */
    private static Path flatGeobufWithProperties(DataSet data) throws IOException {
        return Cache.derived(data.name() + "-properties.fgb", target -> {
            Path text = Cache.folder().resolve(data.name() + ".geojsonl");
            Processes.run(Processes.gptree(
                    "", "export", built(data, "id").toString(), "--format", "geojsonseq", "-o", text.toString()));
            Processes.run(List.of("ogr2ogr", "-f", "FlatGeobuf", target.toString(), text.toString()));
            Files.delete(text);
        });
    }

    static Table table(Results results) {
        Table table = new Table("Data", "GP-Tree", "With `--compact`", "FlatGeobuf", "GeoParquet");
        for (String data : DATA) {
            table.row(Stream.concat(
                            Stream.of(data),
                            FORMATS.stream().map(format -> Table.megabytes(results.get(data, format, "bytes"))))
                    .toList());
        }
        return table;
    }
}
