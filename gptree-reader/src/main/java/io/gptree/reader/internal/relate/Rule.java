package io.gptree.reader.internal.relate;

import static io.gptree.reader.internal.relate.TopologyFlags.FEATURE_ESCAPES;
import static io.gptree.reader.internal.relate.TopologyFlags.INTERIORS_MEET;
import static io.gptree.reader.internal.relate.TopologyFlags.MEET;
import static io.gptree.reader.internal.relate.TopologyFlags.QUERY_ESCAPES;
import static io.gptree.reader.internal.relate.TopologyFlags.SHARE_STRETCH;

import io.gptree.reader.Relation;

/** A relation between shapes of known dimensions, as the facts that must be proven and those that must not. */
enum Rule {
    INTERSECTS(MEET, 0),
    COVERED_BY(MEET, FEATURE_ESCAPES),
    WITHIN(INTERIORS_MEET, FEATURE_ESCAPES),
    COVERS(MEET, QUERY_ESCAPES),
    CONTAINS(INTERIORS_MEET, QUERY_ESCAPES),
    EQUALS(MEET, FEATURE_ESCAPES | QUERY_ESCAPES),
    TOUCHES(MEET, INTERIORS_MEET),
    FEATURE_CROSSES(INTERIORS_MEET | FEATURE_ESCAPES, 0),
    QUERY_CROSSES(INTERIORS_MEET | QUERY_ESCAPES, 0),
    LINES_CROSS(INTERIORS_MEET, SHARE_STRETCH),
    OVERLAPS(INTERIORS_MEET | FEATURE_ESCAPES | QUERY_ESCAPES, 0),
    LINES_OVERLAP(SHARE_STRETCH | FEATURE_ESCAPES | QUERY_ESCAPES, 0),
    NEVER(0, 0);

    private final int required;
    private final int forbidden;

    Rule(int required, int forbidden) {
        this.required = required;
        this.forbidden = forbidden;
    }

    static boolean dependsOnDimension(Relation relation) {
        return relation == Relation.CROSSES || relation == Relation.OVERLAPS;
    }

    static Rule of(Relation relation, int featureDimension, int queryDimension) {
        boolean lines = featureDimension == 1 && queryDimension == 1;
        return switch (relation) {
            case INTERSECTS -> INTERSECTS;
            case COVERED_BY -> COVERED_BY;
            case WITHIN -> WITHIN;
            case COVERS -> COVERS;
            case CONTAINS -> CONTAINS;
            case EQUALS -> EQUALS;
            case TOUCHES -> TOUCHES;
            case OVERLAPS -> lines ? LINES_OVERLAP : featureDimension == queryDimension ? OVERLAPS : NEVER;
            case CROSSES -> {
                if (featureDimension == queryDimension) {
                    yield lines ? LINES_CROSS : NEVER;
                }
                yield featureDimension < queryDimension ? FEATURE_CROSSES : QUERY_CROSSES;
            }
        };
    }

    /** For when there is nothing left to look at. */
    boolean holds(int facts) {
        return this != NEVER && (facts & (required | forbidden)) == required;
    }

    boolean forbids(int fact) {
        return (forbidden & fact) != 0;
    }

    /** The facts that could still change the answer: none, once it is settled. */
    int wanted(int facts) {
        return forbids(facts) ? 0 : forbidden | required & ~facts;
    }
}
