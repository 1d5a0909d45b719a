package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.peers.Lucene;
import io.gptree.bench.peers.TunedJts;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Geometry;

/** Build times: through the API beside Lucene and JTS, and from files beside GDAL. */
public final class Builds {

    private Builds() {}

    static void measure() throws IOException {
        DataSet roads = new DataSet("roads");
        for (String contender : List.of("gptree", "lucene", "jts")) {
            Processes.run(Processes.java(Processes.largeHeap("-Xms6g"), Builds.class, contender));
        }
        Path index = Cache.folder().resolve("built.gpt");
        Path flat = Cache.folder().resolve("built.fgb");
        for (Path input : List.of(roads.csv(), roads.geoJson())) {
            String format = input.toString().replaceFirst(".*\\.", "");
            Results.record(
                    Processes.seconds(Processes.gptree("", "build", input.toString(), "-o", index.toString())),
                    "build",
                    format,
                    "gptree");
            List<String> gdal =
                    new ArrayList<>(List.of("ogr2ogr", "-f", "FlatGeobuf", flat.toString(), input.toString()));
            gdal.addAll(format.equals("csv") ? List.of("-oo", "KEEP_GEOM_COLUMNS=NO") : List.of());
            Results.record(Processes.seconds(() -> Processes.run(gdal)), "build", format, "ogr2ogr");
            Files.delete(flat);
        }
        String twoMillion = new DataSet("roads-2000000").csv().toString();
        Results.record(
                Processes.seconds(Processes.gptree("-Xmx256m", "build", twoMillion, "-o", index.toString())),
                "build",
                "small-heap");
        Files.delete(index);
    }

    /** Times one contender on roads that are already in memory. Lucene commits, but is spared its final merge. */
    public static void main(String[] args) throws IOException {
        List<Geometry> roads = new DataSet("roads").load();
        System.gc();
        Path target = Cache.folder().resolve("built");
        Cache.delete(target);
        double seconds = Processes.seconds(() -> {
            switch (args[0]) {
                case "gptree" -> DataSet.build(roads.stream(), target, WriterOptions.defaults());
                case "lucene" -> Lucene.build(roads, target, false);
                default -> new TunedJts(roads);
            }
        });
        Results.record(seconds, "build", "api", args[0]);
        Cache.delete(target);
    }
}
