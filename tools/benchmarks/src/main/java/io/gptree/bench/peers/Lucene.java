package io.gptree.bench.peers;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.LongFunction;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.LatLonPoint;
import org.apache.lucene.document.LatLonShape;
import org.apache.lucene.document.ShapeField.QueryRelation;
import org.apache.lucene.geo.Line;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LogByteSizeMergePolicy;
import org.apache.lucene.sandbox.search.LatLonPointPrototypeQueries;
import org.apache.lucene.search.CollectorManager;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.SimpleCollector;
import org.apache.lucene.store.MMapDirectory;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/**
 * Lucene's points and shapes on {@code MMapDirectory}, in one segment and in id order, so that a document's number is
 * its id and no stored field is read.
 */
public final class Lucene implements Contender {
    private static final String FIELD = "geometry";

    /** The tessellator takes time in proportion to holes times vertices, which for a continent is hours. */
    private static final int MAX_HOLES = 100;

    private final IndexSearcher searcher;
    private final boolean points;

    public Lucene(Path folder, boolean points) throws IOException {
        this.points = points;
        searcher = new IndexSearcher(DirectoryReader.open(new MMapDirectory(folder)));
        searcher.setQueryCache(null);
    }

    public static Path folder(DataSet data) throws IOException {
        return Cache.derived(data.name() + ".lucene", target -> build(data.load(), target, true));
    }

    /** With more fields for each id. */
    static Path folder(String name, List<Geometry> features, LongFunction<List<Field>> more) throws IOException {
        return Cache.derived(name + ".lucene", target -> build(features, target, true, more));
    }

    public static void build(List<Geometry> features, Path folder, boolean merge) throws IOException {
        build(features, folder, merge, id -> List.of());
    }

    private static void build(List<Geometry> features, Path folder, boolean merge, LongFunction<List<Field>> more)
            throws IOException {
        IndexWriterConfig config =
                new IndexWriterConfig().setRAMBufferSizeMB(1024).setMergePolicy(new LogByteSizeMergePolicy());
        try (IndexWriter writer = new IndexWriter(new MMapDirectory(folder), config)) {
            for (int id = 0; id < features.size(); id++) {
                Geometry feature = features.get(id);
                Document document = new Document();
                more.apply(id).forEach(document::add);
                for (int part = 0; part < feature.getNumGeometries(); part++) {
                    Arrays.stream(fields(feature.getGeometryN(part))).forEach(document::add);
                }
                writer.addDocument(document);
            }
            if (merge) {
                writer.forceMerge(1);
            }
        }
    }

    /** A polygon that Lucene refuses, or with too many holes, goes in as its shell, or else as its outline. */
    private static Field[] fields(Geometry part) {
        if (part instanceof Point point) {
            return new Field[] {new LatLonPoint(FIELD, point.getY(), point.getX())};
        }
        if (!(part instanceof Polygon polygon)) {
            return LatLonShape.createIndexableFields(FIELD, new Line(latitudes(part), longitudes(part)));
        }
        Geometry simpler = polygon.getNumInteriorRing() > 0
                ? part.getFactory().createPolygon(polygon.getExteriorRing())
                : polygon.getExteriorRing();
        try {
            return polygon.getNumInteriorRing() > MAX_HOLES
                    ? fields(simpler)
                    : LatLonShape.createIndexableFields(FIELD, polygon(polygon));
        } catch (IllegalArgumentException refused) {
            return fields(simpler);
        }
    }

    private static org.apache.lucene.geo.Polygon polygon(Polygon polygon) {
        org.apache.lucene.geo.Polygon[] holes = new org.apache.lucene.geo.Polygon[polygon.getNumInteriorRing()];
        Arrays.setAll(
                holes,
                i -> new org.apache.lucene.geo.Polygon(
                        latitudes(polygon.getInteriorRingN(i)), longitudes(polygon.getInteriorRingN(i))));
        return new org.apache.lucene.geo.Polygon(
                latitudes(polygon.getExteriorRing()), longitudes(polygon.getExteriorRing()), holes);
    }

    private static double[] latitudes(Geometry path) {
        return Arrays.stream(path.getCoordinates()).mapToDouble(c -> c.y).toArray();
    }

    private static double[] longitudes(Geometry path) {
        return Arrays.stream(path.getCoordinates()).mapToDouble(c -> c.x).toArray();
    }

    @Override
    public @Nullable Answering answering(Workload workload) {
        return switch (workload.kind()) {
            case OUTLINE -> query -> search(polygonQuery((Polygon) query));
            case RECTANGLE, POINT -> query -> box(query.getEnvelopeInternal());
            case RADIUS_METRES ->
                !points
                        ? null
                        : query -> search(LatLonPoint.newDistanceQuery(
                                FIELD, query.getCoordinate().y, query.getCoordinate().x, workload.parameter()));
            case NEAREST_METRES -> !points ? null : query -> nearest(query.getCoordinate(), (int) workload.parameter());
            default -> null;
        };
    }

    LeafReader segment() {
        return searcher.getIndexReader().leaves().get(0).reader();
    }

    Query polygonQuery(Polygon query) {
        return points
                ? LatLonPoint.newPolygonQuery(FIELD, polygon(query))
                : LatLonShape.newPolygonQuery(FIELD, QueryRelation.INTERSECTS, polygon(query));
    }

    public long[] box(Envelope box) {
        return search(boxQuery(box));
    }

    Query boxQuery(Envelope box) {
        return points
                ? LatLonPoint.newBoxQuery(FIELD, box.getMinY(), box.getMaxY(), box.getMinX(), box.getMaxX())
                : box.getArea() == 0
                        ? LatLonShape.newPointQuery(
                                FIELD, QueryRelation.INTERSECTS, new double[] {box.getMinY(), box.getMinX()})
                        : LatLonShape.newBoxQuery(
                                FIELD,
                                QueryRelation.INTERSECTS,
                                box.getMinY(),
                                box.getMaxY(),
                                box.getMinX(),
                                box.getMaxX());
    }

    private long[] nearest(Coordinate point, int k) {
        try {
            return Arrays.stream(LatLonPointPrototypeQueries.nearest(searcher, FIELD, point.y, point.x, k).scoreDocs)
                    .mapToLong(hit -> hit.doc)
                    .toArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    long[] search(Query query) {
        try {
            CollectorManager<IdCollector, long[]> collecting = new IdCollector();
            return searcher.search(query, collecting);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static final class IdCollector extends SimpleCollector implements CollectorManager<IdCollector, long[]> {
        private final Ids ids = new Ids();

        @Override
        public void collect(int document) {
            ids.add(document);
        }

        @Override
        public ScoreMode scoreMode() {
            return ScoreMode.COMPLETE_NO_SCORES;
        }

        @Override
        public IdCollector newCollector() {
            return this;
        }

        @Override
        public long[] reduce(Collection<IdCollector> collectors) {
            return ids.toArray();
        }
    }
}
