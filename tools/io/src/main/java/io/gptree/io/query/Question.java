package io.gptree.io.query;

import io.gptree.io.refusal.BadArgumentException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Numbers;
import io.gptree.reader.Filter;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** What is asked of each query geometry: a relation, a distance, or the k nearest, perhaps within a distance; and of which features. */
public record Question(
        Relation relation,
        double distance,
        int k,
        boolean metres,
        @Nullable Filter filter,
        boolean toEdges) {
    public static final String RELATIONS =
            "intersects, within, covered-by, contains, covers, touches, crosses, overlaps or equals";

    private static final Pattern DISTANCE = Pattern.compile("(?i)([-+]?[\\d.]+(?:e[-+]?\\d+)?) ?(m|km|mi|ft)?");

    public static Question range(@Nullable String relation) {
        try {
            String name = relation == null ? "INTERSECTS" : relation.toUpperCase(Locale.ROOT);
            return new Question(
                    Relation.valueOf(name.startsWith("COVERED") ? name.replaceFirst("D.?B", "D_B") : name),
                    Double.NaN,
                    0,
                    false,
                    null,
                    false);
        } catch (IllegalArgumentException e) {
            throw new BadArgumentException("relation", " takes " + RELATIONS + ", not '" + relation + "'");
        }
    }

    public static Question within(double distance, boolean metres) {
        if (!(distance >= 0)) {
            throw badDistance(Numbers.brief(distance));
        }
        return new Question(Relation.INTERSECTS, distance, 0, metres, null, false);
    }

    /** With a unit, or else in those of the coordinates, or in metres if so asked. */
    public static Question within(String text, boolean metres) {
        Matcher parts = DISTANCE.matcher(text.strip());
        try {
            BigDecimal number = parts.matches() ? new BigDecimal(parts.group(1)) : null;
            if (number != null && number.signum() >= 0) {
                String unit = Objects.toString(parts.group(2), "").toLowerCase(Locale.ROOT);
                String metresEach =
                        Map.of("km", "1000", "mi", "1609.344", "ft", "0.3048").getOrDefault(unit, "1");
                return within(number.multiply(new BigDecimal(metresEach)).doubleValue(), metres || !unit.isEmpty());
            }
        } catch (NumberFormatException | ArithmeticException notANumber) {
            // Reported below.
        }
        throw badDistance(text);
    }

    private static BadArgumentException badDistance(String text) {
        return new BadArgumentException(
                "within", " takes a distance of 0 or more, such as 0.03, 500m, 2km, 1mi or 30ft, not '" + text + "'");
    }

    /** With {@code metres}, a bare distance is in those too. */
    public static Question nearest(int k, boolean metres, @Nullable String within) {
        if (k < 1) {
            throw new BadArgumentException("k", " must be at least 1, not " + k);
        }
        Question limit = within == null ? range(null) : within(within, metres);
        return new Question(Relation.INTERSECTS, limit.distance, k, metres || limit.metres, null, false);
    }

    /** Of the features that pass a filter, as well as any earlier one. */
    public Question where(@Nullable Filter more) {
        return new Question(
                relation,
                distance,
                k,
                metres,
                filter == null ? more : more == null ? filter : filter.and(more),
                toEdges);
    }

    public Question toEdges(boolean wanted) {
        if (wanted && !measures()) {
            throw new BadArgumentException("to-edges", " goes with a distance or with " + new Setting<>("k"));
        }
        return new Question(relation, distance, k, metres, filter, wanted);
    }

    /** With no filter, the same question, with the query and the feature in each other's places. */
    public Question converse() {
        Relation other =
                switch (relation) {
                    case WITHIN -> Relation.CONTAINS;
                    case CONTAINS -> Relation.WITHIN;
                    case COVERS -> Relation.COVERED_BY;
                    case COVERED_BY -> Relation.COVERS;
                    default -> relation;
                };
        return new Question(other, distance, k, metres, null, false);
    }

    /** All that are within a distance are the nearest up to that. */
    Question nearestFirst() {
        return new Question(relation, distance, Integer.MAX_VALUE, metres, filter, toEdges);
    }

    public boolean isNearest() {
        return k > 0;
    }

    public boolean isIntersects() {
        return relation == Relation.INTERSECTS && !measures();
    }

    public boolean measures() {
        return isNearest() || isWithin();
    }

    public boolean isWithin() {
        return !Double.isNaN(distance);
    }

    public Query about(Geometry geometry) {
        Query query = filter == null ? bare(geometry) : bare(geometry).where(filter);
        return toEdges ? query.toEdges() : query;
    }

    private Query bare(Geometry geometry) {
        if (isNearest()) {
            Query nearest = metres ? Query.nearestInMetres(geometry, k) : Query.nearest(geometry, k);
            return isWithin() ? nearest.maxDistance(distance) : nearest;
        } else if (isWithin()) {
            return metres ? Query.withinMetres(geometry, distance) : Query.withinDistance(geometry, distance);
        }
        return Query.range(geometry, relation);
    }
}
