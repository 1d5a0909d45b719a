package io.gptree.io.crs;

import io.gptree.writer.CoordinateUnit;
import org.jspecify.annotations.Nullable;

/**
 * The horizontal part of a coordinate system. The order of its axes is no part of it: x is the easting or the longitude.
 *
 * @param primeMeridian in degrees east of Greenwich
 * @param unit the size of the coordinates' unit: in metres if there is a projection, and otherwise in degrees
 */
record Meaning(Datum datum, double primeMeridian, @Nullable Projection projection, double unit) {
    static final Meaning WGS_84 = new Meaning(Datum.WGS_84, 0, null, 1);

    private static final double FOOT = 0.3048;
    private static final double US_SURVEY_FOOT = 1200.0 / 3937;
    private static final double GRAD = 0.9;

    /** Well below the two parts in a million between the two feet, and above the rounding in old files. */
    private static final double UNIT_TOLERANCE = 5e-8;

    boolean isSameAs(Meaning other) {
        return datum.isSameAs(other.datum)
                && Parameter.LON_0.isSame(primeMeridian, other.primeMeridian)
                && hasUnit(other.unit)
                && (projection == null || other.projection == null
                        ? projection == other.projection
                        : projection.isSameAs(other.projection));
    }

    CoordinateUnit coordinateUnit() {
        if (projection == null) {
            return hasUnit(1) ? CoordinateUnit.DEGREES : hasUnit(GRAD) ? CoordinateUnit.GRADS : CoordinateUnit.OTHER;
        }
        if (hasUnit(1)) {
            return projection.method == Method.WEB_MERCATOR
                            && projection.hasOnlyDefaults()
                            && datum.semiMajor() == Datum.WGS_84.semiMajor()
                    ? CoordinateUnit.WEB_MERCATOR
                    : CoordinateUnit.METRES;
        }
        return hasUnit(FOOT)
                ? CoordinateUnit.FEET
                : hasUnit(US_SURVEY_FOOT) ? CoordinateUnit.US_SURVEY_FEET : CoordinateUnit.OTHER;
    }

    private boolean hasUnit(double size) {
        return Math.abs(unit / size - 1) < UNIT_TOLERANCE;
    }
}
