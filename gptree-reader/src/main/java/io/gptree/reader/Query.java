package io.gptree.reader;

import io.gptree.reader.internal.QueryOptions;
import io.gptree.reader.internal.Request;
import io.gptree.reader.internal.shape.Operand;
import java.time.Duration;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.locationtech.jts.geom.Geometry;

/**
 * A question to put to a {@link GpTree}. Immutable: each method that narrows it returns a copy. Threads may share one.
 * The geometry is prepared when it is first asked about, and serves for all copies and all indexes, so do not change it.
 *
 * <pre>{@code
 * Query.nearestInMetres(point, 5).where(Filter.equal("kind", "fuel")).maxDistance(2_000)
 * }</pre>
 */
public final class Query {
    final Request request;
    final QueryOptions options;

    private Query(Request request) {
        this(request, QueryOptions.NONE);
    }

    private Query(Request request, QueryOptions options) {
        this.request = request;
        this.options = options;
    }

    /** The features {@code s} with {@code s relation geometry}. */
    public static Query range(Geometry geometry, Relation relation) {
        return new Query(new Request.Range(Operand.forReuse(geometry), relation));
    }

    /** The features at most this far from the geometry, in the units of the coordinates. */
    public static Query withinDistance(Geometry geometry, double distance) {
        return new Query(new Request.Within(Operand.forReuse(geometry), distance, false));
    }

    /** The features at most this many metres from the geometry. See {@link GpTree#withinMetres}. */
    public static Query withinMetres(Geometry geometry, double metres) {
        return new Query(new Request.Within(Operand.forReuse(geometry), metres, true));
    }

    /** The k nearest features, nearest first, in the units of the coordinates. */
    public static Query nearest(Geometry geometry, int k) {
        return new Query(new Request.Nearest(Operand.forReuse(geometry), k, false));
    }

    /** The k nearest features, nearest first, in metres. See {@link GpTree#withinMetres}. */
    public static Query nearestInMetres(Geometry geometry, int k) {
        return new Query(new Request.Nearest(Operand.forReuse(geometry), k, true));
    }

    /** Only the features that pass a filter, as well as any earlier ones. The nearest are the nearest of those. */
    public Query where(Filter filter) {
        return new Query(request, options.and(filter.condition));
    }

    /** Only the features whose ids pass a test. It may be asked about any feature, and more than once. */
    public Query where(LongPredicate ids) {
        return new Query(request, options.and(Objects.requireNonNull(ids, "ids")));
    }

    /**
     * Only the features at most this far away, in the unit of this query.
     *
     * @throws IllegalStateException for a range query, which has no distance
     */
    public Query maxDistance(double distance) {
        if (request instanceof Request.Nearest nearest) {
            return new Query(
                    new Request.Nearest(
                            nearest.operand(),
                            nearest.k(),
                            nearest.metres(),
                            Math.min(distance, nearest.maxDistance())),
                    options);
        }
        Request.Within within = (Request.Within) measuring("maxDistance");
        return new Query(
                new Request.Within(within.operand(), Math.min(distance, within.distance()), within.metres()), options);
    }

    /**
     * Measures to the rings of the features' polygons, so that from inside one the distance is that to its border.
     *
     * @throws IllegalStateException for a range query, which has no distance
     */
    public Query toEdges() {
        return new Query(measuring("toEdges"), options.measuringToEdges());
    }

    /** Gives a {@link FeatureCursor} each feature's {@linkplain FeatureCursor#snap closest point}. They then come by distance and then id. */
    public Query snapped() {
        return new Query(request, options.snapping());
    }

    /** Throws {@link QueryTimeoutException} when it has run this long, counted anew each time that it is asked. */
    public Query timeout(Duration timeout) {
        return new Query(request, options.within(timeout));
    }

    private Request measuring(String method) {
        if (request instanceof Request.Range) {
            throw new IllegalStateException(method + " goes with a distance or a nearest query, not with a range");
        }
        return request;
    }
}
