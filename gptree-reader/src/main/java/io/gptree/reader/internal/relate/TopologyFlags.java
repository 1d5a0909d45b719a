package io.gptree.reader.internal.relate;

/** What has been proven of a feature and the query, as bits. A fact, once proven, stays. */
final class TopologyFlags {
    static final int MEET = 1;
    static final int INTERIORS_MEET = 1 << 1;

    /** The interiors share more than single points. */
    static final int SHARE_STRETCH = 1 << 2;

    /** The feature has a point outside the query. */
    static final int FEATURE_ESCAPES = 1 << 3;

    /** The query has a point outside the feature. */
    static final int QUERY_ESCAPES = 1 << 4;

    /** A ring of the feature runs inside the query, with the feature's area on both sides. See {@link Seams}. */
    static final int FEATURE_SEAM = 1 << 5;

    /** The same, of a ring of the query. */
    static final int QUERY_SEAM = 1 << 6;

    /** What follows when a point of one shape has the other's area all round it. */
    static final int ENGULFED = MEET | INTERIORS_MEET;

    /** Where a point, a stretch or a face lies in one shape. */
    enum Location {
        OUTSIDE,
        BOUNDARY,
        /** On a point, or on a line away from its ends. */
        THIN_INTERIOR,
        /** With area all round. */
        AREA
    }

    private TopologyFlags() {}

    static int of(Location inFeature, Location inQuery) {
        if (inFeature == Location.OUTSIDE) {
            return inQuery == Location.OUTSIDE ? 0 : QUERY_ESCAPES;
        }
        if (inQuery == Location.OUTSIDE) {
            return FEATURE_ESCAPES;
        }
        boolean interiors = inFeature == Location.AREA
                || inQuery == Location.AREA
                || (inFeature == Location.THIN_INTERIOR && inQuery == Location.THIN_INTERIOR);
        return interiors ? MEET | INTERIORS_MEET : MEET;
    }
}
