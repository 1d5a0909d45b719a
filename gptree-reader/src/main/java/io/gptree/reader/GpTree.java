package io.gptree.reader;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.FieldType;
import io.gptree.format.IndexFormatException;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.geometry.Box;
import io.gptree.reader.internal.Batch;
import io.gptree.reader.internal.Opening;
import io.gptree.reader.internal.QueryOptions;
import io.gptree.reader.internal.Request;
import io.gptree.reader.internal.ResourceFile;
import io.gptree.reader.internal.SearcherPool;
import io.gptree.reader.internal.SearcherPool.Loan;
import io.gptree.reader.internal.answer.FileOrder;
import io.gptree.reader.internal.answer.Found;
import io.gptree.reader.internal.answer.IdOrder;
import io.gptree.reader.internal.answer.StoredFeature;
import io.gptree.reader.internal.filter.Condition;
import io.gptree.reader.internal.shape.Operand;
import io.gptree.reader.internal.verify.Verifier;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * An index file, mapped and ready for queries.
 *
 * <pre>{@code
 * try (GpTree index = GpTree.open(path)) {
 *     List<Feature> nearest = index.stream(Query.nearestInMetres(point, 5)).toList();
 * }
 * }</pre>
 *
 * One instance serves any number of threads, and a callback may make further queries. The order of ids is unspecified,
 * but the same on every run. A query with a NaN or infinite coordinate, a negative or NaN distance, or k below 1 throws
 * {@link IllegalArgumentException}. An id or a field that no feature has throws {@link NoSuchElementException}.
 * Any method may throw {@link CorruptIndexException} on a damaged file, and throws
 * {@link IllegalStateException} after {@link #close}. Replace an open file by rename, never by writing over it.
 */
public final class GpTree implements AutoCloseable {

    private final Layers layers;
    private final SearcherPool searchers;
    private final FeatureAccess access;

    GpTree(Layers layers, @Nullable Runnable afterRelease) {
        this.layers = layers;
        this.searchers = new SearcherPool(layers, afterRelease);
        this.access = new FeatureAccess(searchers);
    }

    /**
     * Maps a file or, if it is a patch, that and its base. With no modes, this takes the same time whatever their size.
     *
     * @throws IndexFormatException if the file is not an index, is too new, or is corrupt
     * @throws java.nio.file.FileSystemException if its base is missing, or is not the file that it was made on
     */
    public static GpTree open(Path path, OpenMode... modes) throws IOException {
        return new GpTree(Opening.open(path, null, List.of(modes), null), null);
    }

    /** As {@link #open}, for a patch whose base is not where it says. */
    public static GpTree openPatch(Path patch, Path base, OpenMode... modes) throws IOException {
        return new GpTree(Opening.open(patch, Objects.requireNonNull(base, "base"), List.of(modes), null), null);
    }

    /** The path of a patch's base from the patch's own folder, with slashes. Empty for an index that is no patch. */
    public static Optional<String> baseOf(Path path) throws IOException {
        return Opening.baseOf(path);
    }

    /**
     * Opens an index shipped with a program, as in {@code openResource(App.class.getResource("/places.gpt"))}. One that
     * is packed in a jar is copied to a temporary file, which is gone by the time the index is closed.
     */
    public static GpTree openResource(@Nullable URL resource, OpenMode... modes) throws IOException {
        List<ResourceFile> files = new ArrayList<>();
        Runnable discard = () -> files.forEach(ResourceFile::discard);
        try {
            return new GpTree(Opening.openResource(resource, List.of(modes), files), discard);
        } finally {
            discard.run();
        }
    }

    /** A field, for the getters of a cursor or a feature. */
    public Field field(String name) {
        return read(access::fields).named(name);
    }

    /** The features that answer a query. The search is done at once, and each feature is read when it is asked for. */
    public FeatureCursor features(Query query) {
        return access.open(Subject.of(query), searcher -> searcher.find(query.request, query.options));
    }

    /**
     * What intersects a rectangle, for a map. The cursor's paths are cut to it, and skip each vertex within the tolerance of the one before.
     * With too many parts or vertices, it {@link FeatureCursor#isThinned is thinned} to the largest and an even spread of the rest.
     */
    public FeatureCursor view(Query box, double tolerance, int mostParts) {
        return access.open(Subject.NONE, searcher -> searcher.view(box.request, box.options, tolerance, mostParts));
    }

    /** All features in the order of {@link #geometries}, which is the quickest to read, and then those with no coordinate. */
    public FeatureCursor featuresInFileOrder() {
        return access.open(Subject.NONE, searcher -> Found.of(new FileOrder(layers), layers.size()));
    }

    /** The features with some ids, in that order. */
    public FeatureCursor features(long... ids) {
        return access.withIds(ids);
    }

    /** The features that hold or touch a point. */
    public FeatureCursor featuresAt(double x, double y) {
        return access.open(Subject.POINT, searcher -> searcher.findAt(x, y));
    }

    /** All features in ascending order of id, the empty ones included, or with a filter those that pass. */
    public FeatureCursor allFeatures(@Nullable Filter filter) {
        return access.open(
                Subject.NONE,
                searcher -> Found.of(
                        inIdOrder(Long.MIN_VALUE, filter, QueryOptions.NONE), filter == null ? layers.size() : -1));
    }

    /** Copies of the features that answer a query, made as the stream is read. It needs no closing, and throws once the index is closed. */
    public Stream<Feature> stream(Query query) {
        return access.stream(query);
    }

    /** A copy of one feature. */
    public Feature feature(long id) {
        return access.byId(id, stored -> new Feature(access.fields(), stored, 0));
    }

    /** The features that share a point with the geometry. */
    public long[] intersecting(Geometry geometry) {
        return range(geometry, Relation.INTERSECTS);
    }

    /** The features {@code s} with {@code s relation geometry}. */
    public long[] range(Geometry geometry, Relation relation) {
        return ids(new Request.Range(Operand.forOneUse(geometry), relation));
    }

    /** The features at most this far from the geometry, in the units of the coordinates. */
    public long[] withinDistance(Geometry geometry, double distance) {
        return ids(new Request.Within(Operand.forOneUse(geometry), distance, false));
    }

    /**
     * The features at most this many metres from the geometry. On longitude and latitude, that is the great-circle
     * distance on a sphere of radius 6,371,008.8 m, between edges that are straight in the file's coordinates, and so it is
     * on grads and on Web Mercator. On any other plane that is recorded as being in metres or feet, it is the plain distance.
     *
     * @throws IllegalArgumentException if the file is none of those, or the geometry is not on the sphere
     */
    public long[] withinMetres(Geometry geometry, double metres) {
        return ids(new Request.Within(Operand.forOneUse(geometry), metres, true));
    }

    /** The k nearest features, or all if there are fewer, by distance and then id. */
    public List<Neighbor> nearest(Geometry geometry, int k) {
        return neighbors(new Request.Nearest(Operand.forOneUse(geometry), k, false));
    }

    /** As {@link #nearest(Geometry, int)}, with distances measured as in {@link #withinMetres}. */
    public List<Neighbor> nearestInMetres(Geometry geometry, int k) {
        return neighbors(new Request.Nearest(Operand.forOneUse(geometry), k, true));
    }

    /**
     * The k nearest features of each point of two arrays of equal length. Those of point {@code i} are written from index
     * {@code i * k} of {@code ids} and {@code distances}. Allocates nothing for each point.
     *
     * @return how many each point got: k, or fewer if the index has no more, and then the other places are left as they were
     */
    public int nearest(double[] xs, double[] ys, int k, long[] ids, double[] distances) {
        try (Loan loan = searchers.borrow()) {
            return new Batch(xs, ys).nearest(loan.searcher, k, false, ids, distances);
        }
    }

    /** As {@link #nearest(double[], double[], int, long[], double[])}, with distances as in {@link #withinMetres}. */
    public int nearestInMetres(double[] xs, double[] ys, int k, long[] ids, double[] distances) {
        try (Loan loan = searchers.borrow()) {
            return new Batch(xs, ys).nearest(loan.searcher, k, true, ids, distances);
        }
    }

    private long[] ids(Request request) {
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.ids(request, QueryOptions.NONE);
        }
    }

    private List<Neighbor> neighbors(Request.Nearest request) {
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.neighbors(request, QueryOptions.NONE);
        }
    }

    /** The features that answer a query, by distance and then id. Those of a range query are all at distance 0. */
    public List<Neighbor> neighbors(Query query) {
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.neighbors(query.request, query.options);
        }
    }

    /** As {@link #neighbors}, with the closest point on each feature. No feature is loaded. */
    public List<Snap> snap(Query query) {
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.snap(query.request, query.options);
        }
    }

    /** The ids that answer a query. */
    public long[] ids(Query query) {
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.ids(query.request, query.options);
        }
    }

    /** How many features answer a query. */
    public long count(Query query) {
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.count(query.request, query.options);
        }
    }

    /**
     * Gives each id that answers a query to a callback, which returns false to stop.
     *
     * @return false if the callback stopped the query
     */
    public boolean forEach(Query query, LongPredicate callback) {
        Objects.requireNonNull(callback, "callback");
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.forEach(query.request, query.options, callback);
        }
    }

    /** Runs a query as usual, and tells how it was answered. Recording that takes time and memory. */
    public QueryStats explain(Query query) {
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.explain(query.request, query.options);
        }
    }

    /** The smallest id among the features that hold or touch a point, or {@code absent}. Allocates nothing. */
    public long idAt(double x, double y, long absent) {
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.idAt(x, y, absent);
        }
    }

    /** As {@link #idAt(double, double, long)}, among the features that pass a filter. */
    public long idAt(double x, double y, Filter filter, long absent) {
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.where(filter.condition).idAt(x, y, absent);
        }
    }

    /** {@link #idAt(double, double, long)} for each point of two arrays of equal length. */
    public long[] idsAt(double[] xs, double[] ys, long absent) {
        return idsWhere(xs, ys, null, absent);
    }

    /** As {@link #idsAt(double[], double[], long)}, among the features that pass a filter. */
    public long[] idsAt(double[] xs, double[] ys, Filter filter, long absent) {
        return idsWhere(xs, ys, filter.condition, absent);
    }

    private long[] idsWhere(double[] xs, double[] ys, @Nullable Condition filter, long absent) {
        try (Loan loan = searchers.borrow()) {
            return new Batch(xs, ys).idsAt(loan.searcher.where(filter), absent);
        }
    }

    /** As {@link #forEach}, for the features that hold or touch a point. Allocates nothing. */
    public boolean forEachAt(double x, double y, LongPredicate callback) {
        Objects.requireNonNull(callback, "callback");
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.forEachAt(x, y, callback);
        }
    }

    /** As {@link #forEachAt(double, double, LongPredicate)}, among the features that pass a filter. */
    public boolean forEachAt(double x, double y, Filter filter, LongPredicate callback) {
        Objects.requireNonNull(callback, "callback");
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.where(filter.condition).forEachAt(x, y, callback);
        }
    }

    /**
     * {@link #forEachAt(double, double, LongPredicate)} for each point of two arrays of equal length. The points come in an
     * unspecified order, each with all its features.
     */
    public boolean forEachAt(double[] xs, double[] ys, PointCallback callback) {
        Objects.requireNonNull(callback, "callback");
        try (Loan loan = searchers.borrow()) {
            return new Batch(xs, ys).forEachAt(loan.searcher, callback);
        }
    }

    /**
     * Asks this index a question about each feature of another, or of itself. The pairs come in the order of {@code
     * rows.geometries()}, and are found as the stream is read. It may be made parallel.
     *
     * <pre>{@code
     * roads.join(schools, school -> Query.withinMetres(school, 200))
     * }</pre>
     */
    public Stream<Pair> join(GpTree rows, Function<Geometry, Query> question) {
        return rows.access.pairs((id, geometry) -> ids(question.apply(geometry)));
    }

    /**
     * The pairs in which a feature {@code s} of this index has {@code s relation row}. Quicker than the same as a question,
     * though the matches of one row may come in another order.
     */
    public Stream<Pair> join(GpTree rows, Relation relation) {
        return access.relatedIds(rows.access, relation);
    }

    /** As {@link #join(GpTree, Relation)}, with what a function reads of each row that has matches, and of those. The cursors end when it returns. */
    public <T> Stream<T> join(GpTree rows, Relation relation, BiFunction<FeatureCursor, FeatureCursor, T> reading) {
        return access.related(rows.access, relation, reading);
    }

    /** Joins this index with itself, with each feature left out of its own search, so that its nearest is another. */
    public Stream<Pair> joinOthers(Function<Geometry, Query> question) {
        return access.pairs((id, geometry) -> ids(question.apply(geometry).where(other -> other != id)));
    }

    /**
     * The id and geometry of each feature that has a coordinate, in the file's own order, which keeps neighbours together.
     * Queries that are made in this order find the last one's nodes in the cache.
     */
    public Stream<Map.Entry<Long, Geometry>> geometries() {
        return access.geometries();
    }

    /** As {@link #forEach}, for all features in ascending order of id, the empty ones included. */
    public boolean forEachId(LongPredicate callback) {
        return read(() -> inIdOrder(Long.MIN_VALUE, null, QueryOptions.NONE).forEachId(callback));
    }

    /** As {@link #forEachId(LongPredicate)}, for the features that pass a filter. */
    public boolean forEachId(Filter filter, LongPredicate callback) {
        return read(() -> inIdOrder(Long.MIN_VALUE, Objects.requireNonNull(filter), QueryOptions.NONE)
                .forEachId(callback));
    }

    /** For paging: as {@link #forEachId(LongPredicate)} from an id on, with a filter or null, and a limit as in {@link Query#timeout}. */
    public boolean forEachIdFrom(long first, @Nullable Filter filter, Duration timeout, LongPredicate callback) {
        QueryOptions options = QueryOptions.NONE.within(timeout);
        return read(() -> inIdOrder(first, filter, options).forEachId(callback));
    }

    private IdOrder inIdOrder(long first, @Nullable Filter filter, QueryOptions options) {
        return new IdOrder(layers, first, filter == null ? null : filter.condition, options.timeoutNanos());
    }

    /** The number of features, the empty ones included. */
    public long size() {
        return read(layers::size);
    }

    /** Whether a feature has this id. */
    public boolean hasId(long id) {
        try (Loan loan = searchers.borrow()) {
            return loan.searcher.feature().find(id);
        }
    }

    /** A feature's geometry as it was written, in two dimensions, or null if it had none. */
    public @Nullable Geometry geometry(long id) {
        return access.byId(id, StoredFeature::geometry);
    }

    /**
     * One property, read without decoding the others: a {@code String}, {@code Long}, {@code Double}, {@code Boolean}
     * or {@code byte[]}, or null if the value is null or the feature lacks it. A date is a {@code String} in ISO's spelling.
     */
    public @Nullable Object property(long id, String field) {
        try (Loan loan = searchers.borrow()) {
            int number = access.fields().named(field).number;
            return loan.searcher.feature().moveToId(id).property(number);
        }
    }

    /** As {@link #property}, but where the value was read from a text that is not its own, such as {@code 2.50} or {@code NA}, that text. */
    public @Nullable Object propertyAsWritten(long id, String field) {
        int number = field(field).number;
        return access.byId(id, stored -> stored.asWritten(number));
    }

    /** A field's type. Empty in a file of format version 1, and where the values are of several types or all null. */
    public Optional<FieldType> fieldType(String field) {
        return field(field).type();
    }

    /** Whether the features are known by texts, their <em>keys</em>. Their ids are then only their positions. */
    public boolean hasKeys() {
        return read(() -> layers.top.keys() != null);
    }

    /** A feature's key, or in a file that has none its id's digits. */
    public String key(long id) {
        return access.byId(id, StoredFeature::key);
    }

    /** The id of the feature that has this {@link #key}, if any has. */
    public OptionalLong idOf(String key) {
        return read(() -> layers.idOf(key));
    }

    /** All of a feature's properties, in a new map. */
    public Map<String, @Nullable Object> properties(long id) {
        return new LinkedHashMap<>(access.byId(id, StoredFeature::properties));
    }

    /** The names of all properties, in the order in which the writer met them. */
    public List<String> fields() {
        return read(layers.top::metadata).fields();
    }

    /** The fields that are indexed, in the order of {@link #fields}. */
    public List<String> indexedFields() {
        return read(layers.top::indexedFields);
    }

    /** The coordinate system, if the writer was told of one. */
    public Optional<String> crs() {
        return Optional.of(read(layers.top::metadata).crs()).filter(crs -> !crs.isEmpty());
    }

    /** Whether x and y are longitude and latitude: recorded as degrees or with no system, and within their ranges. */
    public boolean isLonLat() {
        return read(layers.summary::isLonLat);
    }

    /** The pairs that the writer was given. */
    public Map<String, String> metadata() {
        return read(layers.top::metadata).user();
    }

    /** The box round all features; a null envelope if there is no coordinate. */
    public Envelope extent() {
        Box box = read(() -> layers.summary.extent());
        return box.isEmpty() ? new Envelope() : new Envelope(box.minX, box.maxX, box.minY, box.maxY);
    }

    /** A short text that follows the file's bytes, and its base's: for a cache's key, or an ETag. It is made of checksums. */
    public String fingerprint() {
        return read(layers::fingerprint);
    }

    /**
     * Checks every checksum, the tree, the lists against the geometry, and the ids.
     *
     * @throws CorruptIndexException naming the section and the offset
     */
    public void verify() {
        try (Loan loan = searchers.borrow()) {
            Verifier.verify(loan.searcher.index());
        }
    }

    /** Refuses new queries, lets running ones finish, and releases the mapping when the last has. Does not wait. */
    @Override
    public void close() {
        searchers.close();
    }

    private <T extends @Nullable Object> T read(Supplier<T> reading) {
        return access.read(index -> reading.get());
    }
}
