package io.gptree.reader.internal.relate;

import io.gptree.format.internal.geometry.Predicates;
import io.gptree.reader.internal.relate.TopologyFlags.Location;
import io.gptree.reader.internal.shape.Shape;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * The edges of both shapes that leave one place, as spokes. Going round them anticlockwise from just above due east, each
 * ring that is passed takes its polygon from inside to outside or back. That locates every spoke and every face between.
 *
 * <pre>
 *      f   q        Two polygons that touch at a corner. The faces are, in turn, in the query, in neither,
 *       \ /         in the feature and in neither. So each escapes the other, and the interiors do not meet.
 *   f -- * -- q
 * </pre>
 */
final class EdgeStar {
    final Side feature = new Side();
    final Side query = new Side();

    private Spoke[] spokes = new Spoke[0];
    private int spokeCount;

    /** What one shape has at the place. */
    final class Side {
        /** The polygons that hold the current face: at first, those that hold the place nudged. */
        private final IntArrayList polygons = new IntArrayList();

        private boolean touched;
        private boolean oddLineEnds;
        private int ringSpokes;
        private int ringsAlong;
        private int linesAlong;
        private boolean areaInEveryFace;

        /** Takes an edge that passes through the place. Its owner is as in {@link Shape}. */
        void addEdge(double[] xy, int at, int owner, ExactPoint place) {
            touched = true;
            if (!place.isAt(xy, at + 2)) {
                addSpoke(this, xy, at, at + 2, owner);
            }
            if (!place.isAt(xy, at)) {
                addSpoke(this, xy, at + 2, at, owner);
            }
        }

        void addPoint() {
            touched = true;
        }

        void addLineEnd() {
            oddLineEnds = !oddLineEnds;
        }

        /** Takes a polygon that holds the place nudged. */
        void addPolygon(int owner) {
            polygons.addInt(owner);
        }

        boolean engulfsPlace() {
            return !touched && !polygons.isEmpty();
        }

        private void clear() {
            polygons.clear();
            touched = false;
            oddLineEnds = false;
            ringSpokes = 0;
        }

        private Location face() {
            return polygons.isEmpty() ? Location.OUTSIDE : Location.AREA;
        }

        private void startStretch() {
            ringsAlong = 0;
            linesAlong = 0;
        }

        private void pass(int owner) {
            if (owner < 0) {
                linesAlong++;
                return;
            }
            ringsAlong++;
            if (!polygons.fastUnorderedRemoveInt(owner)) {
                polygons.addInt(owner);
            }
        }

        /** Of the spokes just passed. Polygons come before lines: a line along a polygon's boundary is boundary. */
        private Location stretch(Location faceBefore) {
            if (faceBefore == Location.AREA && face() == Location.AREA) {
                return Location.AREA;
            }
            areaInEveryFace = false;
            return ringsAlong > 0 ? Location.BOUNDARY : linesAlong > 0 ? Location.THIN_INTERIOR : Location.OUTSIDE;
        }

        private boolean isAloneAlongRing(Side other) {
            return ringsAlong > 0 && other.ringsAlong + other.linesAlong == 0;
        }

        /** Of the place itself, after going round. The boundary of lines is where an odd number of them end. */
        private Location centre() {
            if (areaInEveryFace) {
                return Location.AREA;
            }
            return ringSpokes > 0 || oddLineEnds
                    ? Location.BOUNDARY
                    : touched ? Location.THIN_INTERIOR : Location.OUTSIDE;
        }
    }

    /** The way from the place along an edge. That has the direction of the whole edge, whose ends are doubles. */
    private static final class Spoke implements Comparable<Spoke> {
        final double[] edge = new double[4];
        Side side;
        int owner;

        Spoke(Side side) {
            this.side = side;
        }

        /** Whether its angle is above 0, and at most half a turn. */
        boolean isUpper() {
            return edge[3] > edge[1] || (edge[3] == edge[1] && edge[2] < edge[0]);
        }

        @Override
        public int compareTo(Spoke other) {
            if (isUpper() != other.isUpper()) {
                return isUpper() ? -1 : 1;
            }
            return -Predicates.orientation(edge, 0, other.edge[2], other.edge[3]);
        }
    }

    void clear() {
        feature.clear();
        query.clear();
        spokeCount = 0;
    }

    int spokeCount() {
        return spokeCount;
    }

    /** Whether each shape has one path here, and the two run on together. Nothing then changes at this place. */
    boolean isPassedThrough() {
        if (spokeCount != 4) {
            return false;
        }
        Arrays.sort(spokes, 0, spokeCount);
        return areTwins(0) && areTwins(2) && spokes[1].compareTo(spokes[2]) != 0;
    }

    private boolean areTwins(int first) {
        return spokes[first].side != spokes[first + 1].side && spokes[first].compareTo(spokes[first + 1]) == 0;
    }

    /** Goes round, and tells whether the query has area on every side. */
    boolean isDeepInQuery() {
        facts();
        return query.centre() == Location.AREA;
    }

    /** Goes round, and returns all that this proves. */
    int facts() {
        Arrays.sort(spokes, 0, spokeCount);
        feature.areaInEveryFace = feature.face() == Location.AREA;
        query.areaInEveryFace = query.face() == Location.AREA;
        int facts = 0;
        int next = 0;
        while (next < spokeCount) {
            Location featureFace = feature.face();
            Location queryFace = query.face();
            next = passSpokesAlong(next);
            facts |= TopologyFlags.of(featureFace, queryFace)
                    | ofStretch(feature.stretch(featureFace), query.stretch(queryFace));
        }
        return facts | TopologyFlags.of(feature.centre(), query.centre());
    }

    /** Passes all the spokes that point the same way as one, and returns the next. */
    private int passSpokesAlong(int first) {
        feature.startStretch();
        query.startStretch();
        int next = first;
        do {
            spokes[next].side.pass(spokes[next].owner);
        } while (++next < spokeCount && spokes[next].compareTo(spokes[first]) == 0);
        return next;
    }

    private int ofStretch(Location inFeature, Location inQuery) {
        int facts = TopologyFlags.of(inFeature, inQuery);
        facts |= (facts & TopologyFlags.INTERIORS_MEET) != 0 ? TopologyFlags.SHARE_STRETCH : 0;
        if (inFeature == Location.AREA && inQuery == Location.AREA) {
            facts |= feature.isAloneAlongRing(query) ? TopologyFlags.FEATURE_SEAM : 0;
            facts |= query.isAloneAlongRing(feature) ? TopologyFlags.QUERY_SEAM : 0;
        }
        return facts;
    }

    private void addSpoke(Side side, double[] xy, int from, int to, int owner) {
        if (spokeCount == spokes.length) {
            spokes = Arrays.copyOf(spokes, 2 * spokeCount + 4);
            for (int i = spokeCount; i < spokes.length; i++) {
                spokes[i] = new Spoke(side);
            }
        }
        Spoke spoke = spokes[spokeCount++];
        System.arraycopy(xy, from, spoke.edge, 0, 2);
        System.arraycopy(xy, to, spoke.edge, 2, 2);
        spoke.side = side;
        spoke.owner = owner;
        side.ringSpokes += owner >= 0 ? 1 : 0;
    }
}
