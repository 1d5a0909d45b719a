package io.gptree.bench;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Generator;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Answering;
import io.gptree.reader.GpTree;
import io.gptree.reader.Neighbor;
import io.gptree.reader.OpenMode;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** A million unsorted points in one call, beside one call each; and a query that is asked again, beside a new one. */
public final class Batches {
    private static final int POINTS = 1_000_000;
    private static final List<String> CASES = List.of("countries at", "places 1", "places 20", "roads 1");

    private final double[] xs = new double[POINTS];
    private final double[] ys = new double[POINTS];
    private final List<Point> points;

    private Batches() throws IOException {
        points = Stream.generate(new Generator(5)::jitteredPlace).limit(POINTS).toList();
        Arrays.setAll(xs, i -> points.get(i).getX());
        Arrays.setAll(ys, i -> points.get(i).getY());
    }

    static void measure() throws IOException {
        for (String name : CASES) {
            Processes.runTiming(Batches.class, name);
        }
    }

    /** The argument is a data set, and then k or "at". */
    public static void main(String[] args) throws IOException {
        String[] words = args[0].split(" ", -1);
        DataSet data = new DataSet(words[0]);
        try (GpTree index = GpTree.open(data.index(), OpenMode.PRELOAD)) {
            if (words[1].equals("at")) {
                new Batches().locate(args[0], index);
            } else {
                new Batches().nearest(args[0], index, Integer.parseInt(words[1]));
            }
            if (words[1].equals("1")) {
                askAgain(data, index);
            }
        }
    }

    private void locate(String name, GpTree index) throws IOException {
        long[] ids = new long[POINTS];
        race(name, () -> index.idsAt(xs, ys, -1), () -> {
            Arrays.setAll(ids, i -> index.idAt(xs[i], ys[i], -1));
            return ids;
        });
    }

    private void nearest(String name, GpTree index, int k) throws IOException {
        long[] together = new long[k * POINTS];
        long[] singly = new long[k * POINTS];
        double[] distances = new double[k * POINTS];
        Supplier<long[]> batch = () -> {
            index.nearest(xs, ys, k, together, distances);
            return together;
        };
        race(name, batch, () -> {
            int at = 0;
            for (Point point : points) {
                for (Neighbor neighbor : index.nearest(point, k)) {
                    singly[at] = neighbor.id();
                    distances[at++] = neighbor.distance();
                }
            }
            return singly;
        });
    }

    private void race(String name, Supplier<long[]> batch, Supplier<long[]> singly) throws IOException {
        if (!Arrays.equals(batch.get(), singly.get())) {
            throw new IllegalStateException("the answers differ for " + name);
        }
        time(name, POINTS, unused -> batch.get(), unused -> singly.get(), List.of(points.get(0)));
    }

    private static void askAgain(DataSet data, GpTree index) throws IOException {
        List<Geometry> outlines = Workload.of("range-small", data).queries();
        outlines.forEach(outline -> outline.setUserData(Query.range(outline, Relation.INTERSECTS)));
        time(data.name(), 1, outline -> index.ids((Query) outline.getUserData()), index::intersecting, outlines);
    }

    /** Records the time of one answer, of which a call gives so many. */
    private static void time(String name, int answers, Answering with, Answering without, List<Geometry> queries)
            throws IOException {
        Results.record(new Subject(with, queries).micros(3, 400) / answers, "batch", name, "with");
        Results.record(new Subject(without, queries).micros(3, 400) / answers, "batch", name, "without");
    }

    static Table table(Results results) {
        return Table.of(Lists.concat(CASES, List.of("places", "roads")), (name, way) -> results.get("batch", name, way))
                .column("Way", name -> CASES.contains(name) ? "Arrays of points" : "A `Query` asked again")
                .column(
                        "Query",
                        name -> CASES.contains(name)
                                ? name.replaceFirst("(.*) at", "point, $1").replaceFirst("(.*) (\\d+)", "knn:$2, $1")
                                : "range-small, " + name)
                .ratio("Speed-up", "without", "with");
    }
}
