package io.gptree.spark;

import io.gptree.io.query.Question;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.reader.Relation;
import io.gptree.writer.CoordinateUnit;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * What makes a pair: a relation, or a distance.
 *
 * @param distance NaN for a relation
 * @param unit that of the coordinates if the distance is in metres, and otherwise null
 */
record Pairing(Relation relation, double distance, @Nullable CoordinateUnit unit) implements Serializable {
    private static final double MARGIN = 1 + 1e-6;
    private static final double METRES_PER_DEGREE = 111_195;
    private static final Map<CoordinateUnit, Double> METRES_PER_UNIT = Map.of(
            CoordinateUnit.DEGREES,
            METRES_PER_DEGREE,
            CoordinateUnit.METRES,
            1.0,
            CoordinateUnit.FEET,
            0.3048,
            CoordinateUnit.US_SURVEY_FEET,
            1200.0 / 3937);

    Pairing {
        if (unit != null && !METRES_PER_UNIT.containsKey(unit)) {
            throw new IllegalArgumentException(
                    "a join in metres needs coordinates in degrees, metres or feet, not " + unit);
        }
    }

    Question question() {
        return Double.isNaN(distance) ? Question.range(relation.name()) : Question.within(distance, unit != null);
    }

    /** A box for a feature, such that the boxes of any pair meet. The side that is not indexed takes the distance. */
    Envelope reach(Envelope bounds, boolean indexed) {
        double grown = indexed || Double.isNaN(distance)
                ? 0
                : MARGIN * distance / (unit == null ? 1 : METRES_PER_UNIT.getOrDefault(unit, 1.0));
        if (unit != CoordinateUnit.DEGREES) {
            return new Envelope(
                    Math.nextDown(bounds.getMinX() - grown),
                    Math.nextUp(bounds.getMaxX() + grown),
                    Math.nextDown(bounds.getMinY() - grown),
                    Math.nextUp(bounds.getMaxY() + grown));
        }
        if (!new Envelope(-360, 360, -90.001, 90.001).covers(bounds)) {
            throw new BadRecordException("it is not in longitude and latitude, and inCrs() has named no other system");
        }
        double height = indexed ? 0 : grown + 1e-7;
        double latitude = Math.max(-bounds.getMinY(), bounds.getMaxY()) + height;
        double width = latitude < 89.99 ? height / Math.cos(Math.toRadians(latitude)) : 360;
        // Past the antimeridian or a pole, a neighbour may have any longitude.
        boolean wraps = bounds.getMinX() - width < -180 || bounds.getMaxX() + width > 180;
        double overPole = latitude < 89.99 ? 0 : 0.002;
        return new Envelope(
                wraps ? -720 : bounds.getMinX() - width,
                wraps ? 720 : bounds.getMaxX() + width,
                bounds.getMinY() - height - overPole,
                bounds.getMaxY() + height + overPole);
    }
}
