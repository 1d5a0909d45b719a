package io.gptree.reader.internal;

import io.gptree.reader.Relation;
import io.gptree.reader.internal.shape.Operand;
import java.util.Objects;

/** A query whose arguments have been checked. */
public sealed interface Request {
    Operand operand();

    /** What is within a distance is the nearest up to that, and what is related is among those at distance 0. */
    default Nearest measuring() {
        if (this instanceof Within within) {
            return new Nearest(operand(), Integer.MAX_VALUE, within.metres(), within.distance());
        }
        return this instanceof Nearest nearest ? nearest : new Nearest(operand(), Integer.MAX_VALUE, false, 0);
    }

    static void requireK(int k) {
        if (k < 1) {
            throw new IllegalArgumentException("k must be at least 1, not " + k);
        }
    }

    private static void requireDistance(double distance) {
        if (!(distance >= 0)) {
            throw new IllegalArgumentException("the distance must be 0 or more, not " + distance);
        }
    }

    record Range(Operand operand, Relation relation) implements Request {
        public Range {
            Objects.requireNonNull(relation, "relation");
        }
    }

    record Within(Operand operand, double distance, boolean metres) implements Request {
        public Within {
            requireDistance(distance);
        }
    }

    record Nearest(Operand operand, int k, boolean metres, double maxDistance) implements Request {
        public Nearest(Operand operand, int k, boolean metres) {
            this(operand, k, metres, Double.POSITIVE_INFINITY);
        }

        public Nearest {
            requireDistance(maxDistance);
            requireK(k);
        }
    }
}
