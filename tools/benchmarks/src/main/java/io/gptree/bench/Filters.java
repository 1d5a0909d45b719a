package io.gptree.bench;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Tags;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Answering;
import io.gptree.bench.peers.FilteredLucene;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Neighbor;
import io.gptree.reader.OpenMode;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import io.gptree.reader.Snap;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Filters beside Lucene, snapping, and greatest distances. Each data set has a JVM of its own. */
public final class Filters {
    private static final String POINTS = "points-3000000";
    private static final List<String> SHARES = List.of("50%", "1%", "0.01%");
    private static final int K = 10;

    private final DataSet data;
    private final GpTree index;
    private final List<Geometry> points;

    private Filters(DataSet data) throws IOException {
        this.data = data;
        this.index = GpTree.open(data.name().equals("countries") ? data.index() : Tags.index(data), OpenMode.PRELOAD);
        this.points = Workload.of("point", data).queries();
    }

    static void measure() throws IOException {
        for (String data : List.of(POINTS, "roads", "countries")) {
            Processes.runTiming(Filters.class, data);
        }
    }

    public static void main(String[] args) throws IOException {
        Filters run = new Filters(new DataSet(args[0]));
        if (args[0].equals("countries")) {
            run.snapping("border", point -> Query.nearest(point, 1).toEdges());
            run.snapping(
                    "border-metres", point -> Query.nearestInMetres(point, 1).toEdges());
            return;
        }
        if (args[0].equals("roads")) {
            run.snapping("road", point -> Query.nearest(point, 1));
            run.snapping("road-metres", point -> Query.nearestInMetres(point, 1));
        }
        FilteredLucene lucene = new FilteredLucene(run.data);
        run.nearest(lucene);
        if (args[0].equals(POINTS)) {
            run.window(lucene);
        }
    }

    private void nearest(FilteredLucene lucene) throws IOException {
        time("all", points, point -> index.ids(Query.nearest(point, K)));
        time("nothing-near", points, point -> index.ids(Query.nearest(point, K).maxDistance(1e-7)));
        Function<Filter, Answering> ours =
                filter -> point -> index.ids(Query.nearest(point, K).where(filter));
        for (String share : SHARES) {
            String kind = Objects.requireNonNull(Tags.KINDS.get(share));
            Filter filter = Filter.equal("kind", kind);
            double[] reaches = points.stream()
                    .limit(Comparison.COMPARED)
                    .map(point -> index.neighbors(Query.nearest(point, K).where(filter)))
                    .mapToDouble(found -> found.get(K - 1).distance())
                    .toArray();
            race(share, points, ours.apply(filter), lucene.nearest(kind, K, Race.median(reaches)));
            time(share + "/plain", points, ours.apply(Filter.equal("plain_kind", kind)));
        }
    }

    private void window(FilteredLucene lucene) throws IOException {
        List<Geometry> outlines = Workload.of("range-large", data).queries();
        Instant from = Tags.START.plus(Duration.ofDays(9));
        Instant to = from.plus(Duration.ofDays(1));
        Function<String, Answering> ours = field ->
                outline -> index.ids(Query.range(outline, Relation.INTERSECTS).where(Filter.between(field, from, to)));
        race("window", outlines, ours.apply("time"), lucene.within(from, to));
        time("window/plain", outlines, ours.apply("plain_time"));
    }

    private void snapping(String label, Function<Geometry, Query> query) throws IOException {
        time(label + "/alone", points, point ->
                new long[] {index.neighbors(query.apply(point)).get(0).id()});
        time(label, points, point ->
                new long[] {index.snap(query.apply(point)).get(0).id()});
        long differing = points.stream()
                .limit(Comparison.COMPARED)
                .filter(point -> {
                    Snap snap = index.snap(query.apply(point)).get(0);
                    Point foot = point.getFactory().createPoint(new Coordinate(snap.x(), snap.y()));
                    return !index.neighbors(query.apply(point))
                                    .equals(List.of(new Neighbor(snap.id(), snap.distance())))
                            || index.count(Query.withinDistance(foot, 1e-12)
                                            .toEdges()
                                            .where(id -> id == snap.id()))
                                    != 1
                            || (!label.endsWith("metres") && Math.abs(foot.distance(point) - snap.distance()) > 1e-12);
                })
                .count();
        Results.record(differing, "filters", data.name(), label, "differing");
    }

    private void race(String label, List<Geometry> queries, Answering ours, Answering theirs) throws IOException {
        time(label, queries, ours);
        time(label + "/lucene", queries, theirs);
        Results.record(Comparison.differences(queries, ours, theirs), "filters", data.name(), label, "differing");
    }

    private void time(String label, List<Geometry> queries, Answering answering) throws IOException {
        Results.record(new Subject(answering, queries).micros(4, 300), "filters", data.name(), label);
    }

    static void addTables(Results results, Map<String, Table> tables) {
        Table filters =
                new Table("Query", "Pass", "Indexed", "Over no filter", "Not indexed", "Lucene", "Different answers");
        Table limits = new Table("10 nearest", "As they are", "Within a distance that finds nothing");
        for (String data : List.of(POINTS, "roads")) {
            String name = data.equals(POINTS) ? "3 M points" : "1 M roads";
            ToDoubleFunction<String> of = label -> results.get("filters", data, label);
            for (String share : data.equals(POINTS) ? Lists.concat(SHARES, List.of("window")) : SHARES) {
                boolean window = share.equals("window");
                filters.row(
                        window ? "A day, in a large outline, of " + name : "10 nearest of " + name,
                        window ? "3%" : share,
                        Table.micros(of.applyAsDouble(share)),
                        window ? "" : Table.times(of.applyAsDouble(share) / of.applyAsDouble("all")),
                        Table.micros(of.applyAsDouble(share + "/plain")),
                        Table.micros(of.applyAsDouble(share + "/lucene")),
                        Table.count(of.applyAsDouble(share + "/differing")));
            }
            limits.row(name, Table.micros(of.applyAsDouble("all")), Table.micros(of.applyAsDouble("nothing-near")));
        }
        Table snapping = new Table("To", "Over the distance alone", "Wrong");
        for (String label : List.of("road", "road-metres", "border", "border-metres")) {
            String key = "filters/" + (label.startsWith("road") ? "roads/" : "countries/") + label;
            snapping.row(
                    (label.startsWith("road") ? "The nearest of 1 M roads" : "The nearest country's border")
                            + (label.endsWith("metres") ? ", in metres" : ""),
                    Table.times(results.get(key) / results.get(key, "alone")),
                    Table.count(results.get(key, "differing")));
        }
        tables.putAll(Map.of("filters", filters, "greatest-distance", limits, "snapping", snapping));
    }
}
