package io.gptree.reader.internal.relate;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.reader.internal.shape.Shape;

/**
 * Knows which blocks of the query have its area on both sides all along, as the borders do in a collection of adjacent
 * districts. No feature can escape across one. Finding out costs as much as several features' looks, so it waits until
 * that many have asked.
 */
final class BuriedEdges {
    private static final byte PATIENCE = 8;
    private static final byte BURIED = -1;
    private static final byte EXPOSED = -2;

    private final QueryRegion query;
    private final Shape shape;
    private final EdgeStar star = new EdgeStar();
    private final ExactPoint place = new ExactPoint();
    private final Box box = new Box();

    /** For each node of the query, the verdict, or how often it has been asked for. Empty until a seam is met. */
    private byte[] states = new byte[0];

    BuriedEdges(QueryRegion query) {
        this.query = query;
        this.shape = query.shape;
    }

    void clear() {
        states = states.length == 0 ? states : new byte[0];
    }

    /** A no may only mean that it is not known yet. */
    boolean isKnownBuried(int block) {
        if (states.length == 0) {
            states = new byte[shape.nodeCount()];
        }
        if (states[block] >= 0 && ++states[block] == PATIENCE) {
            states[block] = isBuried(block) ? BURIED : EXPOSED;
        }
        return states[block] == BURIED;
    }

    private boolean isBuried(int block) {
        double[] xy = shape.xy;
        for (int at = shape.firstEdge(block); at < shape.endEdge(block); at += 2) {
            box.setSegment(xy, at);
            for (int other = shape.nextBlockAlong(0, xy, at);
                    other >= 0;
                    other = shape.nextBlockAlong(other + 1, xy, at)) {
                for (int edge = shape.firstEdge(other); edge < shape.endEdge(other); edge += 2) {
                    if (Predicates.overlaps(xy, edge, box) && !isDeepWhereTheyMeet(at, edge)) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    /** An edge meets itself too, at both its ends. */
    private boolean isDeepWhereTheyMeet(int at, int edge) {
        double[] xy = shape.xy;
        for (int end = edge; end <= edge + 2; end += 2) {
            boolean ownEnd = Predicates.isSameVertex(xy, end, xy, at) || Predicates.isSameVertex(xy, end, xy, at + 2);
            if ((ownEnd ? edge == at : Predicates.onSegment(xy, at, xy[end], xy[end + 1]))
                    && !isDeep(place.setVertex(xy[end], xy[end + 1]))) {
                return false;
            }
        }
        return !Predicates.crossProperly(xy, at, xy, edge) || isDeep(place.setCrossing(xy, at, xy, edge));
    }

    private boolean isDeep(ExactPoint at) {
        star.clear();
        query.addEdgesThrough(at, star.query);
        query.addPolygonsRound(at, star.query);
        return star.isDeepInQuery();
    }
}
