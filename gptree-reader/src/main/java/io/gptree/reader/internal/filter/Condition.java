package io.gptree.reader.internal.filter;

import java.util.stream.Stream;

/**
 * A filter, immutable. It holds no NOT: a negation is pushed down into the terms, each of which fails for null either way
 * round. That gives SQL's three-valued answers with two values. Its text parses back to it.
 */
public sealed interface Condition permits Junction, Term {
    int MAX_DEPTH = 64;
    int MAX_VALUES = 10_000;

    Condition negate();

    /** The one that each term tests. */
    Stream<String> fields();

    /** The same, in the form that is quickest to test. */
    default Condition simplified() {
        return this;
    }

    /** How many values it compares with. */
    int size();

    /** How many junctions lie within each other. */
    default int depth() {
        return 0;
    }

    /** Throws {@link IllegalArgumentException} if past the limits. */
    default Condition checked() {
        if (size() > MAX_VALUES || depth() > MAX_DEPTH) {
            throw new IllegalArgumentException(
                    "a filter may have at most " + MAX_VALUES + " values, and nest " + MAX_DEPTH + " deep");
        }
        return this;
    }
}
