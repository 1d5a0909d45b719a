package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Generator;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Answering;
import io.gptree.bench.peers.TunedJts;
import io.gptree.format.value.DoubleText;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** Tags ten million CSV points with their country, with the gptree command and with a tuned JTS program. */
public final class Joins {
    private static final int POINTS = 10_000_000;
    private static final int BATCH = 100_000;

    private Joins() {}

    static Path points() throws IOException {
        return Cache.derivedText("join-points.csv", out -> {
            Generator generator = new Generator(3);
            out.write("n,lon,lat\n");
            for (int i = 0; i < POINTS; i++) {
                Point point = generator.point();
                out.write(i + "," + DoubleText.of(point.getX()) + "," + DoubleText.of(point.getY()) + "\n");
            }
        });
    }

    static void measure() throws IOException {
        Path input = points();
        Path index = new DataSet("countries").index();
        Path ours = Cache.file("joined-gptree.csv");
        Path theirs = Cache.file("joined-jts.csv");
        ProcessBuilder command = Processes.gptree("-Xmx256m", "join", index, input, "-o", ours);
        Results.record(Processes.betterOfTwo(command), "join", "gptree");
        Results.record(Processes.betterOfTwo(Processes.peer("-Xms4g", Joins.class, input, theirs)), "join", "jts");
        Results.record(fingerprint(ours) == fingerprint(theirs) ? 1 : 0, "join", "same");
        Files.delete(ours);
        Files.delete(theirs);
    }

    /** Where countries overlap, the two may list a point's matches in either order. */
    private static long fingerprint(Path file) throws IOException {
        try (Stream<String> lines = Files.lines(file)) {
            return lines.mapToLong(line -> Long.rotateLeft(line.hashCode() * 0x9E3779B97F4A7C15L, 29))
                    .sum();
        }
    }

    /** The JTS program: WKB that needs no parsing, a locator for each part, both cores, and the input's order. */
    public static void main(String[] args) throws IOException {
        Answering locate = new TunedJts(new DataSet("countries").load()).answering(Workload.Kind.POINT);
        GeometryFactory factory = new GeometryFactory();
        try (BufferedReader in = Files.newBufferedReader(Path.of(args[0]));
                Writer out = Files.newBufferedWriter(Path.of(args[1]))) {
            out.write(in.readLine() + ",match_id\n");
            for (List<String> batch = in.lines().limit(BATCH).toList();
                    !batch.isEmpty();
                    batch = in.lines().limit(BATCH).toList()) {
                out.write(batch.parallelStream()
                        .map(line -> {
                            String[] cells = line.split(",", -1);
                            long[] found = locate.apply(factory.createPoint(
                                    new Coordinate(Double.parseDouble(cells[1]), Double.parseDouble(cells[2]))));
                            return LongStream.of(found)
                                    .mapToObj(country -> line + "," + country + "\n")
                                    .collect(Collectors.joining());
                        })
                        .collect(Collectors.joining()));
            }
        }
    }

    static Table table(Results results) {
        return Table.of(List.of("join"), results::get)
                .column("`gptree join`, `-Xmx256m`", Table::seconds, "gptree")
                .column("Tuned JTS, `-Xms4g`", Table::seconds, "jts")
                .ratio("Speed-up", "jts", "gptree")
                .column("Same rows", same -> Double.isNaN(same) ? "–" : same == 1 ? "yes" : "**no**", "same");
    }
}
