package io.gptree.io.query;

import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Cut;
import io.gptree.io.geometry.Antimeridian;
import io.gptree.io.geometry.BoundingBox;
import io.gptree.io.index.Placement;
import io.gptree.io.index.StoredFields;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.stream.InputSystem;
import io.gptree.io.text.Numbers;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.writer.CoordinateUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/**
 * One {@link Question} put to one index. It brings each geometry to the index's coordinates and asks about it, and warns once of each
 * thing that may be a mistake. The command, the server and Spark all ask through this. Threads may share one.
 */
public final class Queries {
    /** With room for rounding, and for longitudes that run on to 360. */
    private static final Envelope GLOBE = new Envelope(-360, 360, -90.001, 90.001);

    public final GpTree index;
    public final StoredFields stored;
    public final Question question;
    private final String name;
    private final Placement placement;
    private final @Nullable Crs system;
    private final Consumer<String> warn;

    /** Where bare coordinates raise no suspicion. Null if that is everywhere. */
    private final @Nullable Envelope plausible;

    private final AtomicBoolean warned = new AtomicBoolean();
    private final LongAdder placeless = new LongAdder();
    private final LongAdder trimmed = new LongAdder();

    /** The name is what warnings call the index. Throws {@link IllegalArgumentException} if it cannot answer such a question. */
    public Queries(GpTree index, String name, Question question, Consumer<String> warn) {
        this(new StoredFields(index), new Placement(index, warn), name, question, warn);
    }

    /** For a caller that keeps what is known of the index from one question to the next. */
    public Queries(StoredFields stored, Placement placement, String name, Question question, Consumer<String> warn) {
        this.index = stored.index;
        this.stored = stored;
        this.placement = placement;
        this.name = name;
        this.question = question;
        this.warn = warn;
        this.system = placement.system();
        Envelope near = placement.extent();
        near.expandBy(1000);
        this.plausible = placement.isLonLat() || near.isNull() ? null : near;
        if (question.filter() != null) {
            stored.check(question.filter(), warn);
        }
        if (question.metres() && !placement.isLonLat()) {
            index.count(question.about(new GeometryFactory().createPoint()));
        } else if (placement.isLonLat() && !question.metres() && question.distance() > 1) {
            String distance = Numbers.brief(question.distance());
            warn.accept(new Setting<>("within") + " " + distance + " is in degrees, as " + name
                    + " is; for metres write " + distance + "m");
        }
    }

    /** Refuses before the first query, if there is no way from the system that the user gave. */
    public void requireWayFrom(@Nullable Crs given) throws InputException {
        if (given != null && system == null) {
            throw new InputException(
                    name + " records no coordinate system to transform into; build it with " + Setting.CRS);
        } else if (given != null) {
            placement.check(given);
        }
    }

    /** Whether queries in the index's own system are asked as they are, if they lie in this box. */
    public boolean leavesAlone(Envelope box) {
        return placement.leavesAlone(box);
    }

    /** Takes the box's system, or null for the index's. */
    public Geometry shapeOf(BoundingBox box, @Nullable Crs from) {
        boolean lonLat = from == null ? placement.isLonLat() : from.unit() == CoordinateUnit.DEGREES;
        box.requireSense(lonLat);
        // Small plane coordinates also fit longitude and latitude. A box that passes a pole is meant for those.
        boolean isOnGlobe =
                lonLat && (box.isInverted() || !placement.isAssumed() || (box.south() >= -90 && box.north() <= 90));
        return from != null ? box.toBeTransformed(lonLat) : isOnGlobe ? box.onGlobe(placement.extent()) : box.onPlane();
    }

    /** Cuts a shape that crosses the antimeridian, or else warns of it. The reader of an input sees to its own. */
    public Geometry acrossAntimeridian(Geometry geometry, @Nullable Crs from, boolean splits) {
        if (!Antimeridian.isCrossedBy(geometry)
                || !(from == null ? placement.isLonLat() : from.unit() == CoordinateUnit.DEGREES)) {
            return geometry;
        } else if (!splits) {
            warnOnce(Antimeridian.warning("a query"));
        }
        return splits ? Antimeridian.split(geometry) : geometry;
    }

    /** A mere suggestion of WGS 84 is not enough to refuse an index in a system of the user's own. */
    public @Nullable Crs systemOf(Geometry geometry, InputSystem input) {
        return system != null && !system.isKnown() && input.isImplied(geometry) ? null : input.of(geometry);
    }

    /** In the index's coordinates. Takes the geometry's system, or null for the index's. */
    public Geometry place(Geometry geometry, @Nullable Crs from, TimeLimit time) throws InputException {
        Cut cut = cut(geometry, from, time);
        if (!cut.isWhole()) {
            (cut.kept().isEmpty() ? placeless : trimmed).increment();
        }
        return cut.kept();
    }

    /** As {@link #place}, but leaves what is cut off to the caller. */
    public Cut cut(Geometry geometry, @Nullable Crs from, TimeLimit time) throws InputException {
        if (plausible != null
                && (from == null || system == null)
                && InputSystem.fitsLonLat(geometry.getEnvelopeInternal())
                && !plausible.intersects(geometry.getEnvelopeInternal())) {
            warnOnce("a query looks like longitude and latitude, and lies far outside " + name
                    + (system == null || !system.isKnown()
                            ? ", which records no known coordinate system; build it with " + Setting.CRS
                            : ", which is in " + system.label() + "; give " + Setting.QUERY_CRS + " EPSG:4326"));
        }
        // Small plane coordinates also fit longitude and latitude, and what is nearest on a plane must stay so.
        boolean mayBePlane = from == null && placement.isAssumed() && question.isNearest() && !question.metres();
        Cut cut = mayBePlane ? new Cut(geometry, true) : placement.place(geometry, from, question.relation(), time);
        Envelope box = cut.kept().getEnvelopeInternal();
        if (placement.isLonLat() && !box.isNull() && !GLOBE.intersects(box)) {
            warnOnce(
                    GLOBE.intersects(box.getMinY(), box.getMinX())
                            ? "a query's y is beyond latitude 90; longitude comes first"
                            : "a query is not in longitude and latitude, as " + name + " is; give "
                                    + Setting.QUERY_CRS);
        }
        return cut;
    }

    private void warnOnce(String message) {
        if (warned.compareAndSet(false, true)) {
            warn.accept(message);
        }
    }

    /** The matches of a placed geometry, but for one. If measured, they come nearest first. */
    public FeatureCursor find(
            Geometry placed, @Nullable Long except, TimeLimit time, boolean measured, boolean closest) {
        if (placed instanceof Point point
                && !point.isEmpty()
                && question.isIntersects()
                && question.filter() == null
                && except == null
                && time.isEndless()
                && !closest) {
            return index.featuresAt(
                    point.getCoordinateSequence().getX(0),
                    point.getCoordinateSequence().getY(0));
        }
        Query query = measured && question.isWithin() && !question.isNearest()
                ? question.nearestFirst().about(placed)
                : question.about(placed);
        Query narrowed = except == null ? query : query.where(id -> id != except);
        return time.run(closest ? narrowed.snapped() : narrowed, index::features);
    }

    public FeatureCursor find(Geometry placed, @Nullable Long except, TimeLimit time) {
        return find(placed, except, time, false, false);
    }

    /** All the features that could match, in order of id. */
    public void forEachId(LongConsumer action) {
        index.forEachIdFrom(Long.MIN_VALUE, question.filter(), TimeLimit.NONE.left(), id -> {
            action.accept(id);
            return true;
        });
    }

    /** To be called after the last query, with their input if they had one. */
    public void finish(@Nullable InputSystem input) throws InputException {
        if (input != null) {
            input.requireNoLateName(system, Setting.QUERY_CRS);
        }
        tell(placeless.sum(), " had no place on the map of %s, and matched nothing");
        tell(trimmed.sum(), " ran off the map of %s, and matched only by what is on it");
    }

    private void tell(long queries, String fate) {
        if (queries > 0 && system != null) {
            warn.accept(Numbers.count(queries)
                    + (queries == 1 ? " query" : " queries")
                    + fate.replace("%s", system.label()));
        }
    }
}
