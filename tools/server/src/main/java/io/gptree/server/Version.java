package io.gptree.server;

import io.gptree.format.FieldType;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Cut;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.geometry.BoundingBox;
import io.gptree.io.geometry.Cutting;
import io.gptree.io.geometry.Longitudes;
import io.gptree.io.index.Placement;
import io.gptree.io.index.StoredFields;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.text.Columns;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.QueryTimeoutException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** One version of a collection, as clients see it: in longitude and latitude. Threads share one. */
final class Version {
    /** A web map that is dragged round and round sends no more. */
    static final int MAX_LONGITUDE = 1080;

    /** The properties that a look-up may add. */
    private static final List<String> ADDED = List.of("query", "distance", "closest_x", "closest_y", "along");

    private static final Duration TIME_TO_SURVEY_A_FIELD = Duration.ofSeconds(1);

    final String name;
    final GpTree index;
    final StoredFields stored;
    final Matches matches;
    final Map<String, Column> fields = new LinkedHashMap<>();
    private final Placement placement;
    private final UnaryOperator<Geometry> toLonLat;
    private final boolean isWgs84;
    private final Map<String, Boolean> wideFields = new ConcurrentHashMap<>();

    /**
     * A field of the index.
     *
     * @param nameBesideAdded numbered if an added property has that name
     */
    record Column(String name, @Nullable FieldType type, String nameBesideAdded) {}

    Version(String name, GpTree index, Consumer<String> warn) {
        this.name = name;
        this.index = index;
        this.matches = new Matches(index);
        this.stored = new StoredFields(index);
        this.toLonLat = wayToLonLat(name, index, warn);
        this.isWgs84 = Crs.WGS_84.isSameAs(Objects.requireNonNull(Placement.systemOf(index)));
        this.placement = new Placement(index, warning -> {});
        List<String> unique = Columns.unique(
                Stream.concat(ADDED.stream(), index.fields().stream()).toList());
        for (String field : index.fields()) {
            fields.put(field, new Column(field, stored.column(field).type(), unique.get(ADDED.size() + fields.size())));
        }
    }

    /** Throws {@link IllegalArgumentException} if there is none. */
    private static UnaryOperator<Geometry> wayToLonLat(String name, GpTree index, Consumer<String> warn) {
        Crs system = Placement.systemOf(index);
        if (system == null) {
            throw new IllegalArgumentException(
                    name + " is not in longitude and latitude, and records no coordinate system; build it with --crs");
        }
        try {
            return new Reprojection(Crs.WGS_84, warn).from(system);
        } catch (InputException e) {
            throw new IllegalArgumentException(
                    name + " cannot be served in longitude and latitude: " + e.getMessage(), e);
        }
    }

    /** Whether a field is of integers, and not known to fit 32 bits. */
    boolean mayHaveWideIntegers(String field) {
        FieldType type = stored.column(field).type();
        return type != null
                && type.kind() == FieldType.Kind.INTEGER
                && wideFields.computeIfAbsent(field, unknown -> {
                    try {
                        Filter wide = Filter.between(field, Integer.MIN_VALUE, Integer.MAX_VALUE)
                                .negate();
                        return !index.forEachIdFrom(Long.MIN_VALUE, wide, TIME_TO_SURVEY_A_FIELD, id -> false);
                    } catch (QueryTimeoutException e) {
                        return true;
                    }
                });
    }

    /** What may be a mistake is told in a header. */
    Queries asking(Question question, Exchange exchange) {
        return new Queries(stored, placement, name, question, exchange::warn);
    }

    Geometry toClient(Geometry geometry) {
        return Longitudes.forGeoJson(toLonLat.apply(geometry));
    }

    /** An edge is straight in longitude and latitude, as GeoJSON has it. */
    Cut toIndex(Geometry query, Queries queries, TimeLimit time) throws InputException {
        Envelope box = query.getEnvelopeInternal();
        Crs named = Crs.of(query);
        if (named == null && Math.max(-box.getMinY(), box.getMaxY()) > 90) {
            throw new Refusal(400, "a latitude is beyond 90; give degrees, and longitude comes first");
        } else if (named == null && Math.max(-box.getMinX(), box.getMaxX()) > MAX_LONGITUDE) {
            throw new Refusal(400, "a longitude is beyond " + MAX_LONGITUDE);
        }
        return named != null || isWgs84
                ? queries.cut(query, named, time)
                : queries.cut(Cutting.densified(query), Crs.WGS_84, time);
    }

    Geometry toIndex(BoundingBox box, Queries queries, TimeLimit time) throws InputException {
        Crs from = isWgs84 ? null : Crs.WGS_84;
        BoundingBox onGlobe =
                new BoundingBox(box.west(), Math.max(-90, box.south()), box.east(), Math.min(90, box.north()));
        return queries.place(queries.shapeOf(onGlobe, from), from, time);
    }

    /** In longitude and latitude. All the globe, if a corner of the index's own has no place on that. */
    Envelope extent() {
        Envelope own = index.extent();
        try {
            return own.isNull()
                    ? own
                    : toClient(new BoundingBox(own.getMinX(), own.getMinY(), own.getMaxX(), own.getMaxY())
                                    .toBeTransformed(false))
                            .getEnvelopeInternal();
        } catch (BadRecordException offTheMap) {
            return new Envelope(-180, 180, -90, 90);
        }
    }
}
