package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.peers.FlatGeobuf;
import io.gptree.bench.peers.Lucene;
import io.gptree.bench.peers.TunedJts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
        Path index = Cache.file("built.gpt");
        Path flat = Cache.file("built.fgb");
        // The first build after an install makes the launcher's class archive.
        Processes.run(Processes.gptree("", "build --help"));
        for (Path input : List.of(roads.csv(), roads.geoJson())) {
            String format = input.toString().replaceFirst(".*\\.", "");
            Results.record(
                    Processes.seconds(Processes.gptree("", "build", input, "-o", index)), "build", format, "gptree");
            String gdal = FlatGeobuf.OGR2OGR + (format.equals("csv") ? " -oo KEEP_GEOM_COLUMNS=NO" : "");
            Results.record(Processes.seconds(() -> Processes.run(gdal, flat, input)), "build", format, "ogr2ogr");
            Files.delete(flat);
        }
        ProcessBuilder twoMillion =
                Processes.gptree("-Xmx256m", "build", new DataSet("roads-2000000").csv(), "-o", index);
        Results.record(Processes.seconds(twoMillion), "build", "small-heap");
        Files.delete(index);
    }

    /** Times one contender on roads that are already in memory. Lucene commits, but is spared its final merge. */
    public static void main(String[] args) throws IOException {
        List<Geometry> roads = new DataSet("roads").load();
        System.gc();
        Path target = Cache.file("built");
        Cache.delete(target);
        double seconds = Processes.seconds(() -> {
            switch (args[0]) {
                case "gptree" -> DataSet.write(target, roads.stream());
                case "lucene" -> Lucene.build(roads, target, false);
                default -> new TunedJts(roads);
            }
        });
        Results.record(seconds, "build", "api", args[0]);
        Cache.delete(target);
    }

    static Table table(Results results) {
        Table table = new Table("Input", "GP-Tree", "Peer", "Its time", "Speed-up");
        for (String[] row : List.of(
                new String[] {"1 M roads in memory", "api", "lucene", "Lucene"},
                new String[] {"1 M roads in memory", "api", "jts", "HPRtree, on the heap"},
                new String[] {"1 M roads, CSV", "csv", "ogr2ogr", "`ogr2ogr -f FlatGeobuf`"},
                new String[] {"1 M roads, GeoJSON", "geojson", "ogr2ogr", "`ogr2ogr -f FlatGeobuf`"})) {
            double ours = results.get("build", row[1], "gptree");
            double theirs = results.get("build", row[1], row[2]);
            table.row(row[0], Table.seconds(ours), row[3], Table.seconds(theirs), Table.times(theirs / ours));
        }
        table.row("2 M roads, CSV, `-Xmx256m`", Table.seconds(results.get("build", "small-heap")), "", "", "");
        return table;
    }
}
