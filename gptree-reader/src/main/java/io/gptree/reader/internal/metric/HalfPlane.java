package io.gptree.reader.internal.metric;

import io.gptree.format.internal.geometry.Box;
import io.gptree.reader.internal.shape.Shape;

/**
 * A half-plane in which everything is beyond a distance from a query, on the plane. Where that distance is large, the rim is nearly
 * straight within a leaf, so this rules out most of what lies outside with no search among the edges.
 */
final class HalfPlane {
    /** Far above the error of a few products, relative to their operands. */
    private static final double SLACK = 1e-9;

    private final Shape query;
    private double originX;
    private double originY;
    private double east;
    private double north;
    private double threshold = Double.POSITIVE_INFINITY;

    HalfPlane(Shape query) {
        this.query = query;
    }

    void clear() {
        threshold = Double.POSITIVE_INFINITY;
    }

    /** Turns to face a box, as seen from a vertex of the query. Returns the vertex that lies farthest that way. */
    int face(Box box, double x, double y, double distance) {
        double dx = box.minX / 2 + box.maxX / 2 - x;
        double dy = box.minY / 2 + box.maxY / 2 - y;
        double length = Math.sqrt(dx * dx + dy * dy);
        clear();
        if (length > 1e-100 && length + query.bounds.extent() < 1e100) {
            originX = x;
            originY = y;
            east = dx / length;
            north = dy / length;
            int vertex = farthest();
            threshold = along(query.xy[vertex], query.xy[vertex + 1])
                    + distance
                    + SLACK * (distance + query.bounds.extent());
            return vertex;
        }
        return 0;
    }

    private int farthest() {
        double farthest = -SLACK * query.bounds.extent();
        int vertex = 0;
        for (int node = 0; node < query.nodeCount(); node++) {
            query.deadline.tick();
            if (along(east > 0 ? query.maxX(node) : query.minX(node), north > 0 ? query.maxY(node) : query.minY(node))
                    <= farthest) {
                node = query.skip(node) - 1;
            } else if (query.isBlock(node)) {
                for (int at = query.firstEdge(node); at <= query.endEdge(node); at += 2) {
                    if (along(query.xy[at], query.xy[at + 1]) > farthest) {
                        farthest = along(query.xy[at], query.xy[at + 1]);
                        vertex = at;
                    }
                }
            }
        }
        return vertex;
    }

    private double along(double x, double y) {
        return (x - originX) * east + (y - originY) * north;
    }

    /** Rounding that the slack does not cover needs a box so far to the side that it is beyond the distance anyway. */
    boolean holds(Box box) {
        return along(east > 0 ? box.minX : box.maxX, north > 0 ? box.minY : box.maxY) > threshold;
    }
}
