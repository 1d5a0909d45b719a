package io.gptree.io.query;

import io.gptree.io.refusal.BadArgumentException;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import io.gptree.reader.Snap;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** What is asked of each query geometry: a relation, a distance, or the k nearest, perhaps within a distance. */
public record Question(Relation relation, double distance, int k, boolean metres) {
    public static final String RELATIONS =
            "intersects, within, covered-by, contains, covers, touches, crosses, overlaps or equals";
    public static final String DISTANCE_HELP =
            "A bare number is in coordinate units, or in metres with -k and --metres. 500m, 2km, 1mi and 30ft are on the ground.";

    private static final Pattern DISTANCE = Pattern.compile("(?i)([-+]?[\\d.]+(?:e[-+]?\\d+)?) ?(m|km|mi|ft)?");

    public static Question range(@Nullable String relation) {
        try {
            String name = relation == null ? "intersects" : relation.replaceFirst("(?i)covered.?by", "covered_by");
            return new Question(Relation.valueOf(name.toUpperCase(Locale.ROOT)), Double.NaN, 0, false);
        } catch (IllegalArgumentException e) {
            throw new BadArgumentException("relation", " takes " + RELATIONS + ", not '" + relation + "'");
        }
    }

    public static Question within(String text) {
        Matcher parts = DISTANCE.matcher(text.strip());
        try {
            BigDecimal number = parts.matches() ? new BigDecimal(parts.group(1)) : null;
            if (number != null && number.signum() >= 0) {
                String unit = Objects.toString(parts.group(2), "").toLowerCase(Locale.ROOT);
                String metresEach =
                        Map.of("km", "1000", "mi", "1609.344", "ft", "0.3048").getOrDefault(unit, "1");
                return new Question(
                        Relation.INTERSECTS,
                        number.multiply(new BigDecimal(metresEach)).doubleValue(),
                        0,
                        !unit.isEmpty());
            }
        } catch (NumberFormatException | ArithmeticException notANumber) {
            // Reported below.
        }
        throw new BadArgumentException(
                "within", " takes a distance of 0 or more, such as 0.03, 500m, 2km, 1mi or 30ft, not '" + text + "'");
    }

    /** With {@code metres}, a bare distance is in those too. */
    public static Question nearest(int k, boolean metres, @Nullable String within) {
        if (k < 1) {
            throw new BadArgumentException("k", " must be at least 1, not " + k);
        }
        Question limit = within == null ? range(null) : within(within);
        return new Question(Relation.INTERSECTS, limit.distance, k, metres || limit.metres);
    }

    /** With a bare distance taken as metres. */
    public Question inMetres() {
        return new Question(relation, distance, k, true);
    }

    /** The same question, with the query and the feature in each other's places. */
    public Question converse() {
        Relation other =
                switch (relation) {
                    case WITHIN -> Relation.CONTAINS;
                    case CONTAINS -> Relation.WITHIN;
                    case COVERS -> Relation.COVERED_BY;
                    case COVERED_BY -> Relation.COVERS;
                    default -> relation;
                };
        return new Question(other, distance, k, metres);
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

    /** The matches of a query, nearest first. Without {@code closest}, their closest points are not looked for, and are NaN. */
    public static List<Snap> measure(GpTree index, Query query, boolean closest) {
        return closest
                ? index.snap(query)
                : index.neighbors(query).stream()
                        .map(near -> new Snap(near.id(), near.distance(), Double.NaN, Double.NaN, Double.NaN))
                        .toList();
    }

    public Query about(Geometry geometry) {
        if (isNearest()) {
            Query nearest = metres ? Query.nearestInMetres(geometry, k) : Query.nearest(geometry, k);
            return isWithin() ? nearest.maxDistance(distance) : nearest;
        } else if (isWithin()) {
            return metres ? Query.withinMetres(geometry, distance) : Query.withinDistance(geometry, distance);
        }
        return Query.range(geometry, relation);
    }
}
