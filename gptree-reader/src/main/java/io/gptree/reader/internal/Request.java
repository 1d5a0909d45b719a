package io.gptree.reader.internal;

import io.gptree.reader.Relation;
import java.util.Objects;
import org.locationtech.jts.geom.Geometry;

/** A query whose arguments have been checked. */
public sealed interface Request {
    Geometry geometry();

    private static void requireDistance(double distance) {
        if (!(distance >= 0)) {
            throw new IllegalArgumentException("the distance must be 0 or more, not " + distance);
        }
    }

    record Range(Geometry geometry, Relation relation) implements Request {
        public Range {
            Objects.requireNonNull(geometry, "geometry");
            Objects.requireNonNull(relation, "relation");
        }
    }

    record Within(Geometry geometry, double distance, boolean metres) implements Request {
        public Within {
            Objects.requireNonNull(geometry, "geometry");
            requireDistance(distance);
        }
    }

    record Nearest(Geometry geometry, int k, boolean metres, double maxDistance) implements Request {
        public Nearest(Geometry geometry, int k, boolean metres) {
            this(geometry, k, metres, Double.POSITIVE_INFINITY);
        }

        public Nearest {
            Objects.requireNonNull(geometry, "geometry");
            requireDistance(maxDistance);
            if (k < 1) {
                throw new IllegalArgumentException("k must be at least 1, not " + k);
            }
        }
    }
}
