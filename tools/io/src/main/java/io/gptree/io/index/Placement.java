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

/** Brings the queries of one question to where an index has their places: into its system, and its range of longitudes. Threads may share one. */
public final class Placement {
    /** The relations that hold only if all of the query is in the feature, or that ask whether it is. */
    private static final Set<Relation> OF_THE_WHOLE =
            EnumSet.of(Relation.CONTAINS, Relation.COVERS, Relation.EQUALS, Relation.CROSSES, Relation.OVERLAPS);

    private final @Nullable Crs system;
    private final @Nullable Reprojection reprojection;
    private final @Nullable Longitudes longitudes;

    /** Whether the index is only taken to be in WGS 84, and may be of small plane coordinates. */
    private final boolean isAssumed;

    /** Stands for what was cut off a query. Null if the question does not care. */
    private final @Nullable Geometry elsewhere;

    /** A question of distance has the relation {@code INTERSECTS}. */
    public Placement(GpTree index, Relation relation, Consumer<String> warn) {
        Envelope data = index.extent();
        this.system = systemOf(index);
        this.reprojection = system == null ? null : new Reprojection(system, warn);
        this.isAssumed =
                index.isLonLat() && !index.crs().map(Crs::of).map(Crs::isKnown).orElse(false);
        boolean inGrads = !index.isLonLat() && system != null && system.unit() == CoordinateUnit.GRADS;
        boolean ofTheWhole = OF_THE_WHOLE.contains(relation);
        this.longitudes = index.isLonLat() || inGrads ? new Longitudes(data, inGrads ? 400 : 360, !ofTheWhole) : null;
        this.elsewhere =
                ofTheWhole ? Geometries.point(data.getMaxX() + Math.abs(data.getMaxX()) + 1, data.getMaxY()) : null;
    }

    /** An index of longitudes and latitudes that records no known system is taken to be in WGS 84. */
    public static @Nullable Crs systemOf(GpTree index) {
        Crs recorded = index.crs().map(Crs::of).orElse(null);
        return (recorded == null || !recorded.isKnown()) && index.isLonLat() ? Crs.WGS_84 : recorded;
    }

    public @Nullable Crs system() {
        return system;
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

    /** Takes the query's system, or null for the index's. */
    public Cut place(Geometry query, @Nullable Crs from, TimeLimit time) throws InputException {
        // With no datum recorded there is none to shift to.
        Cut cut = from == null || reprojection == null || (isAssumed && from.unit() == CoordinateUnit.DEGREES)
                ? new Cut(query, true)
                : reprojection.cut(query, from, time);
        Geometry kept = longitudes == null || leavesAlone(cut.kept().getEnvelopeInternal())
                ? cut.kept()
                : longitudes.bringIn(cut.kept(), time);
        return new Cut(
                cut.isWhole() || elsewhere == null || kept.isEmpty()
                        ? kept
                        : Cutting.together(List.of(kept, elsewhere)),
                cut.isWhole());
    }
}
