package io.gptree.reader.internal.metric;

/** Trigonometry in degrees, by polynomials that are several times faster than the library's on their short range. */
final class Sphere {
    static final double RADIUS_METRES = 6_371_008.8;
    static final double RADIANS = Math.PI / 180;

    private Sphere() {}

    /** An angle brought into -180 to 180. */
    static double wrap(double degrees) {
        return degrees - 360 * Math.rint(degrees * (1.0 / 360));
    }

    /** For -90 to 90 degrees, to within a few units in the last place. */
    static double sin(double degrees) {
        double x = degrees * RADIANS;
        double s = x * x;
        double low = 1 + s * (-1.0 / 6 + s * (1.0 / 120 + s * (-1.0 / 5040)));
        if (s < 1e-3) {
            return x * low;
        }
        double ss = s * s;
        double high = (1.0 / 362880 - s * (1.0 / 39916800))
                + ss * (1.0 / 6227020800.0 - s * (1.0 / 1307674368000.0))
                + ss
                        * ss
                        * (1.0 / 355687428096000.0
                                - s * (1.0 / 121645100408832000.0)
                                + ss * (1.0 / 51090942171709440000.0));
        return x * (low + ss * ss * high);
    }

    /** For a latitude, or anything from -180 to 180 degrees. */
    static double cos(double degrees) {
        return sin(90 - Math.abs(degrees));
    }

    /** For -180 to 180 degrees. */
    static double wideSin(double degrees) {
        return sin(Math.abs(degrees) <= 90 ? degrees : Math.copySign(180, degrees) - degrees);
    }

    /** For 0 to 90 degrees. The series alternates, so stopping after a negative term falls short. */
    static double sinAtMost(double degrees) {
        double x = degrees * RADIANS;
        double s = x * x;
        return x * (1 + s * (-1.0 / 6 + s * (1.0 / 120 + s * (-1.0 / 5040))));
    }

    /** For 0 to 90 degrees. Stopping after a positive term overshoots. */
    static double sinAtLeast(double degrees) {
        double x = degrees * RADIANS;
        double s = x * x;
        return x * (1 + s * (-1.0 / 6 + s * (1.0 / 120 + s * (-1.0 / 5040 + s * (1.0 / 362880)))));
    }

    /** Half the chord between two points of the unit sphere: the sine of half their angle. */
    static double halfChord(double lon1, double lat1, double lon2, double lat2) {
        double north = sin((lat2 - lat1) / 2);
        double east = sin(wrap(lon2 - lon1) / 2);
        // Just beyond a pole a cosine is negative, and rounding could make the sum so too.
        return Math.sqrt(Math.abs(north * north + cos(lat1) * cos(lat2) * east * east));
    }
}
