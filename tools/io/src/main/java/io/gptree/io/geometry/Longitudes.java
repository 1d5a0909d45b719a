package io.gptree.io.geometry;

import io.gptree.format.value.DoubleText;
import io.gptree.io.refusal.TimeLimit;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Brings geometries into the range of longitudes that some data uses, such as -180 to 180 or 0 to 360. Threads may share one. */
public final class Longitudes {
    /** How far real outlines miss the end of their range by rounding. */
    static final double SLACK = 0.001;

    /** The turns to try, nearest first. A web map sends no more, and a larger x is no longitude. */
    private static final int[] TURNS = {0, -1, 1, -2, 2, -3, 3};

    private static final Longitudes STANDARD = new Longitudes(new Envelope(-180, 180, -90, 90), 360, false);

    private final double turn;
    private final double west;
    private final double east;
    private final boolean isDataStandard;

    /** Whether some places are in the range twice. */
    private final boolean overlaps;

    /**
     * @param turn 360, or 400 for grads
     * @param everyCopy whether a place that the data may hold twice, as 185 and -175, is wanted twice
     */
    public Longitudes(Envelope data, double turn, boolean everyCopy) {
        double centre = data.isNull() ? 0 : Math.max(-turn / 2, Math.min(turn / 2, data.centre().x));
        this.turn = turn;
        this.overlaps = everyCopy && data.getWidth() > turn + 2 * SLACK;
        this.west = overlaps ? data.getMinX() : centre - turn / 2;
        this.east = overlaps ? data.getMaxX() : centre + turn / 2;
        this.isDataStandard = data.isNull() || isStandard(data);
    }

    /** Within ±180, cut at the antimeridian where it crosses that, as RFC 7946 asks. */
    public static Geometry standard(Geometry geometry) {
        Geometry moved = STANDARD.bringIn(geometry, TimeLimit.NONE);
        Envelope box = moved.getEnvelopeInternal();
        boolean overshoots = STANDARD.isStandard(box) && (box.getMinX() < -180 || box.getMaxX() > 180);
        return overshoots ? Cutting.withX(moved, x -> Math.max(-180, Math.min(180, x))) : moved;
    }

    /** As RFC 7946 asks: with {@link #standard} longitudes, and rings by the right-hand rule. */
    public static Geometry forGeoJson(Geometry lonLat) {
        return Geometries.withRightHandRule(standard(lonLat));
    }

    private boolean isStandard(Envelope box) {
        return Math.max(-box.getMinX(), box.getMaxX()) <= turn / 2 + SLACK;
    }

    /** Whether nothing in this box would be moved. */
    public boolean leavesAlone(Envelope box) {
        return box.isNull()
                || (isDataStandard && isStandard(box))
                || (holds(box, 0) && !(overlaps && (meets(box, -1) || meets(box, 1))))
                || !(Math.max(-box.getMinX(), box.getMaxX()) <= TURNS.length * turn / 2);
    }

    /** The same places, moved by whole turns, and cut where they cross the end of the range. */
    public Geometry bringIn(Geometry geometry, TimeLimit time) {
        if (leavesAlone(geometry.getEnvelopeInternal())) {
            return geometry;
        }
        List<Geometry> pieces = new ArrayList<>();
        Cutting.members(geometry).forEach(member -> bringIn(member, pieces, time));
        return Cutting.together(pieces);
    }

    private void bringIn(Geometry member, List<Geometry> pieces, TimeLimit time) {
        Envelope box = Cutting.boundsOf(member);
        for (int turns : TURNS) {
            if (!overlaps && holds(box, turns)) {
                pieces.add(turned(member, turns));
                return;
            }
        }
        Envelope range = new Envelope(west, east, box.getMinY() - 1, box.getMaxY() + 1);
        for (int turns : TURNS) {
            if (meets(box, turns)) {
                pieces.addAll(Cutting.within(range, turned(member, turns), time));
            }
        }
    }

    private boolean holds(Envelope box, int turns) {
        return box.getMinX() + turns * turn >= west - SLACK && box.getMaxX() + turns * turn <= east + SLACK;
    }

    private boolean meets(Envelope box, int turns) {
        return box.getMaxX() + turns * turn >= west - SLACK && box.getMinX() + turns * turn <= east + SLACK;
    }

    private Geometry turned(Geometry member, int turns) {
        return Cutting.withX(member, x -> turned(x, turns * turn));
    }

    /** In decimals, so that 355.1 becomes the very double that -4.9 is. */
    static double turned(double x, double move) {
        int decimals = move == 0 ? -1 : DoubleText.shortestDecimals(x);
        double scale = Math.pow(10, decimals);
        return decimals < 0 || decimals > 12 ? x + move : Math.rint((x + move) * scale) / scale;
    }
}
