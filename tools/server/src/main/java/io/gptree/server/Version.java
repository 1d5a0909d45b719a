package io.gptree.server;

import io.gptree.format.FieldType;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Cut;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.geometry.BoundingBox;
import io.gptree.io.geometry.Cutting;
import io.gptree.io.index.Placement;
import io.gptree.io.index.StoredFields;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.text.Columns;
import io.gptree.reader.Field;
import io.gptree.reader.GpTree;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpField;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** One version of a collection, as clients see it: in longitude and latitude. Threads share one. */
final class Version {
    /** A web map that is dragged round and round sends no more. */
    static final int MAX_LONGITUDE = 1080;

    /** The properties that a look-up may add. */
    private static final List<String> ADDED = List.of("query", "distance", "closest_x", "closest_y", "along");

    final String name;
    final GpTree index;
    final StoredFields stored;
    final Matches matches;
    final Map<String, Column> fields = new LinkedHashMap<>();
    private final Placement placement;
    final UnaryOperator<Geometry> toLonLat;
    final boolean isWgs84;
    final List<ClientSystem> systems;
    final Times times;

    /** Where a tile has the ids that are texts, or negative. */
    final String idProperty;

    /** It follows the file, and all else that shapes an answer. Weak, since it stands for the answer with and without gzip. */
    final HttpField entityTag;

    /**
     * A field of the index.
     *
     * @param nameBesideAdded numbered if an added property has that name
     */
    record Column(String name, @Nullable FieldType type, String nameBesideAdded) {}

    Version(String name, GpTree index, FeatureServer.Settings settings, Consumer<String> warn) {
        this.name = name;
        this.index = index;
        this.matches = new Matches(index);
        this.stored = new StoredFields(index);
        Crs system = Placement.systemOf(index);
        if (system == null) {
            throw new IllegalArgumentException(
                    name + " is not in longitude and latitude, and records no coordinate system; build it with --crs");
        }
        try {
            this.toLonLat = new Reprojection(Crs.WGS_84, warn).from(system);
            this.systems = ClientSystem.of(system, toLonLat);
        } catch (InputException e) {
            throw new IllegalArgumentException(
                    name + " cannot be served in longitude and latitude: " + e.getMessage(), e);
        }
        this.times = new Times(index, settings.timeField());
        this.idProperty = Columns.unique(Stream.concat(index.fields().stream(), Stream.of("feature_id"))
                        .toList())
                .get(index.fields().size());
        String server =
                Version.class.getPackage().getImplementationVersion() + settings.limits() + settings.timeField();
        this.entityTag = Exchange.entityTag(index.fingerprint() + "-" + Integer.toHexString(server.hashCode()));
        this.isWgs84 = Crs.WGS_84.isSameAs(system);
        this.placement = new Placement(index, warning -> {});
        List<String> unique = Columns.unique(
                Stream.concat(ADDED.stream(), index.fields().stream()).toList());
        for (String field : index.fields()) {
            fields.put(field, new Column(field, stored.column(field).type(), unique.get(ADDED.size() + fields.size())));
        }
    }

    /** Takes a list between commas. Null stands for all that each feature has. */
    @Nullable
    List<Field> fieldsNamed(@Nullable String names) {
        if (names == null || names.equals("*")) {
            return null;
        }
        return Stream.of(names.isEmpty() ? new String[0] : names.split(",", -1))
                .map(this::fieldNamed)
                .distinct()
                .toList();
    }

    private Field fieldNamed(String wanted) {
        int field = Columns.find(wanted, index.fields());
        if (field < 0) {
            throw new Refusal(
                    400,
                    "the collection has no field " + BadRecordException.quote(wanted) + "; its queryables list them");
        }
        return index.field(index.fields().get(field));
    }

    /** The one that a parameter names, or else longitude and latitude. */
    ClientSystem system(Parameters parameters, String parameter) {
        String uri = parameters.get(parameter);
        return uri == null
                ? systems.get(0)
                : systems.stream()
                        .filter(system -> system.uri().equals(uri.replaceFirst("^https:", "http:")))
                        .findFirst()
                        .orElseThrow(() -> parameters.refusal(
                                parameter,
                                systems.stream().map(ClientSystem::uri).collect(Collectors.joining(" or "))));
    }

    /** What may be a mistake is told in a header. */
    Queries asking(Question question, Exchange exchange) {
        return new Queries(stored, placement, name, question, exchange::warn);
    }

    Geometry toClient(Geometry geometry) {
        return systems.get(0).toClient(geometry);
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
            Envelope box = own.isNull()
                    ? own
                    : toClient(new BoundingBox(own.getMinX(), own.getMinY(), own.getMaxX(), own.getMaxY())
                                    .toBeTransformed(false))
                            .getEnvelopeInternal();
            return isWgs84 || box.isNull() ? box : roundedOutwards(box);
        } catch (BadRecordException offTheMap) {
            return new Envelope(-180, 180, -90, 90);
        }
    }

    /** A side bends between the vertices that stand for it, though by far less than this. */
    private static Envelope roundedOutwards(Envelope box) {
        double slack = box.maxExtent() / 10_000;
        return new Envelope(
                Math.max(-180, Math.floor((box.getMinX() - slack) * 1e6) / 1e6),
                Math.min(180, Math.ceil((box.getMaxX() + slack) * 1e6) / 1e6),
                Math.max(-90, Math.floor((box.getMinY() - slack) * 1e6) / 1e6),
                Math.min(90, Math.ceil((box.getMaxY() + slack) * 1e6) / 1e6));
    }
}
