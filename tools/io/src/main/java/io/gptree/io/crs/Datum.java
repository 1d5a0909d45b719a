package io.gptree.io.crs;

import java.util.List;

/**
 * An ellipsoid, and where it sits.
 *
 * @param key the same for the same datum: a code or, for one that is not registered, its name
 * @param shifts the ways to WGS 84, best first
 */
record Datum(String key, String name, double semiMajor, double inverseFlattening, List<DatumShift> shifts) {
    static final Datum WGS_84 = new Datum("EPSG:6326", "WGS 84", 6_378_137, 298.257223563, List.of());

    /** How far two ellipsoids' axes may differ and be one, rounded differently. */
    private static final double METRES = 0.02;

    double semiMinor() {
        return inverseFlattening == 0 ? semiMajor : semiMajor * (1 - 1 / inverseFlattening);
    }

    double eccentricity() {
        return Math.sqrt(1 - Math.pow(semiMinor() / semiMajor, 2));
    }

    boolean hasEllipsoidOf(Datum other) {
        return Math.abs(semiMajor - other.semiMajor) < METRES && Math.abs(semiMinor() - other.semiMinor()) < METRES;
    }

    /** A name that is not registered may be "unknown", and says little, so there the shifts must agree as well. */
    boolean isSameAs(Datum other) {
        return key.equals(other.key) && hasEllipsoidOf(other) && (isRegistered() || shifts.equals(other.shifts));
    }

    boolean isRegistered() {
        return key.indexOf(':') >= 0;
    }

    boolean isWgs84() {
        return key.equals(WGS_84.key);
    }

    /** Modern datums share the Earth's centre and an ellipsoid with WGS 84, and a sphere is a stand-in for one of those. */
    boolean needsNoShift() {
        return shifts.isEmpty()
                && (hasEllipsoidOf(WGS_84) || (inverseFlattening == 0 && Math.abs(semiMajor - 6.37e6) < 2e4));
    }

    /** The best for a place or, outside all their areas, the one for the largest. */
    DatumShift shiftAt(double longitude, double latitude) {
        DatumShift widest = shifts.get(0);
        for (DatumShift shift : shifts) {
            if (shift.covers(longitude, latitude)) {
                return shift;
            }
            widest = shift.area() > widest.area() ? shift : widest;
        }
        return widest;
    }
}
