package io.gptree.io.index;

import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Cut;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.geometry.Cutting;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.geometry.Longitudes;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.reader.GpTree;
import io.gptree.reader.Relation;
import io.gptree.writer.CoordinateUnit;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Brings queries to where an index has their places: into its system, and its range of longitudes. Threads may share one. */
public final class Placement {
    /** The relations that hold only if all of the query is in the feature, or that ask whether it is. */
    private static final Set<Relation> OF_THE_WHOLE =
            EnumSet.of(Relation.CONTAINS, Relation.COVERS, Relation.EQUALS, Relation.CROSSES, Relation.OVERLAPS);

    private final @Nullable Crs system;
    private final @Nullable Reprojection reprojection;
    private final Envelope extent;
    private final boolean isLonLat;

    /** Each is null unless x is a longitude. The second gives every copy of a place that the data may hold twice. */
    private final @Nullable Longitudes ofWhole;

    private final @Nullable Longitudes longitudes;

    /** Whether the index is only taken to be in WGS 84, and may be of small plane coordinates. */
    private final boolean isAssumed;

    public Placement(GpTree index, Consumer<String> warn) {
        this.extent = index.extent();
        this.isLonLat = index.isLonLat();
        this.system = systemOf(index);
        this.reprojection = system == null ? null : new Reprojection(system, warn);
        this.isAssumed = isLonLat && !index.crs().map(Crs::of).map(Crs::isKnown).orElse(false);
        double turn = isLonLat ? 360 : system != null && system.unit() == CoordinateUnit.GRADS ? 400 : 0;
        this.ofWhole = turn == 0 ? null : new Longitudes(extent, turn, false);
        this.longitudes = turn == 0 ? null : new Longitudes(extent, turn, true);
    }

    /** An index of longitudes and latitudes that records no known system is taken to be in WGS 84. */
    public static @Nullable Crs systemOf(GpTree index) {
        Crs recorded = index.crs().map(Crs::of).orElse(null);
        return (recorded == null || !recorded.isKnown()) && index.isLonLat() ? Crs.WGS_84 : recorded;
    }

    public @Nullable Crs system() {
        return system;
    }

    public Envelope extent() {
        return extent.copy();
    }

    public boolean isLonLat() {
        return isLonLat;
    }

    public boolean isAssumed() {
        return isAssumed;
    }

    /** Throws if there is no way from a system to the index's. */
    public void check(Crs from) throws InputException {
        Objects.requireNonNull(reprojection).from(from);
    }

    /** Whether a query in the index's own system is asked as it is, if it lies in this box. */
    public boolean leavesAlone(Envelope box) {
        return longitudes == null
                || longitudes.leavesAlone(box)
                || (isAssumed && Math.max(-box.getMinY(), box.getMaxY()) > 90.001);
    }

    /** Takes the query's system, or null for the index's. A question of distance has the relation {@code INTERSECTS}. */
    public Cut place(Geometry query, @Nullable Crs from, Relation relation, TimeLimit time) throws InputException {
        // With no datum recorded there is none to shift to.
        Cut cut = from == null || reprojection == null || (isAssumed && from.unit() == CoordinateUnit.DEGREES)
                ? new Cut(query, true)
                : reprojection.cut(query, from, time);
        boolean isOfWhole = OF_THE_WHOLE.contains(relation);
        Longitudes range = isOfWhole ? ofWhole : longitudes;
        Geometry kept = range == null || leavesAlone(cut.kept().getEnvelopeInternal())
                ? cut.kept()
                : range.bringIn(cut.kept(), time);
        if (!cut.isWhole() && isOfWhole && !kept.isEmpty()) {
            // A point beside the data stands for what was cut off.
            kept = Cutting.together(List.of(
                    kept, Geometries.point(extent.getMaxX() + Math.abs(extent.getMaxX()) + 1, extent.getMaxY())));
        }
        return new Cut(kept, cut.isWhole());
    }
}
