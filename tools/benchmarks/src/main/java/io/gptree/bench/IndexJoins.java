package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Answering;
import io.gptree.bench.peers.FlatGeobuf;
import io.gptree.bench.peers.TunedJts;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.locationtech.jts.geom.Geometry;

/** Joins of two indexes, beside one query a row, a tuned JTS program and PostGIS. */
public final class IndexJoins {
    private static final int BATCH = 1 << 14;

    record Case(String indexed, String rows) {
        String name() {
            return rows + " with " + (indexed.equals(rows) ? "themselves" : indexed);
        }

        String key() {
            return "index-join/" + name();
        }
    }

    private static final List<Case> CASES = List.of(
            new Case("countries", "islands"), new Case("roads", "buildings"), new Case("buildings", "buildings"));

    private IndexJoins() {}

    static void measure() throws IOException {
        for (Case join : CASES) {
            double seconds = Processes.betterOfTwo(command(join, new DataSet(join.rows).index(), "id"));
            Pairs expected = Pairs.takeFrom(output());
            expected.record(seconds, expected, join.key(), "gptree");
            seconds = Processes.betterOfTwo(command(join, FlatGeobuf.file(new DataSet(join.rows)), "n"));
            Pairs.takeFrom(output()).record(seconds, expected, join.key(), "by-row");
            seconds = Processes.betterOfTwo(
                    Processes.peer("-Xms6g", IndexJoins.class, join.indexed, join.rows, output()));
            Pairs.takeFrom(output()).record(seconds, expected, join.key(), "jts");
        }
    }

    static void measurePostGis() throws IOException {
        if (!PostGis.isInstalled()) {
            System.err.println("PostGIS is left out. It needs postgresql-15-postgis-3.");
            return;
        }
        try (PostGis postGis = new PostGis()) {
            for (Case join : CASES) {
                postGis.measure(join, answer(join));
            }
        }
    }

    static Pairs answer(Case join) throws IOException {
        Processes.run(command(join, new DataSet(join.rows).index(), "id"));
        return Pairs.takeFrom(output());
    }

    private static Path output() {
        return Cache.file("pairs.csv");
    }

    private static ProcessBuilder command(Case join, Path rows, String id) throws IOException {
        Path index = new DataSet(join.indexed).index();
        return Processes.gptree("-Xmx256m", "join", index, rows, "--keep", id, "-o", output());
    }

    /**
     * The JTS program: both sides from WKB at once, the larger of each pair prepared, and both cores. Sorting a side
     * along a curve costs one join as much as it saves, or more.
     */
    public static void main(String[] args) throws Exception {
        FutureTask<List<Geometry>> loading = new FutureTask<>(new DataSet(args[1])::load);
        new Thread(loading).start();
        TunedJts tree = new TunedJts(args[0].equals(args[1]) ? loading.get() : new DataSet(args[0]).load());
        Answering intersecting = tree.answering(Workload.Kind.OUTLINE);
        List<Geometry> rows = loading.get();
        try (Writer out = Files.newBufferedWriter(Path.of(args[2]))) {
            out.write("id,match_id\n");
            for (int first = 0; first < rows.size(); first += BATCH) {
                out.write(IntStream.range(first, Math.min(rows.size(), first + BATCH))
                        .parallel()
                        .boxed()
                        .flatMap(id -> LongStream.of(intersecting.apply(rows.get(id)))
                                .mapToObj(match -> id + "," + match + "\n"))
                        .collect(Collectors.joining()));
            }
        }
    }

    static Table table(Results results) {
        return Table.of(CASES, (join, figure) -> results.get(join.key(), figure))
                .column("Join", Case::name)
                .column("Pairs", Table::count, "gptree/pairs")
                .column("Two indexes", Table::seconds, "gptree/seconds")
                .column("One query a row", join -> Pairs.cell(results, join.key(), "by-row"))
                .ratio("Speed-up", "by-row/seconds", "gptree/seconds")
                .column("Tuned JTS", join -> Pairs.cell(results, join.key(), "jts"))
                .ratio("Speed-up", "jts/seconds", "gptree/seconds")
                .column("PostGIS", join -> Pairs.cell(results, join.key(), "postgis"));
    }
}
