package io.gptree.io.crs;

import java.util.Arrays;
import org.locationtech.proj4j.ProjCoordinate;

/**
 * A Helmert transformation to WGS 84, and the area that it is meant for.
 *
 * @param metres its accuracy, or {@link #UNKNOWN_ACCURACY}
 * @param move in metres
 * @param turn in radians, as a position vector
 */
record DatumShift(
        double metres, double west, double south, double east, double north, Vector move, Vector turn, double scale) {
    static final double UNKNOWN_ACCURACY = 999;

    static final double ARC_SECOND = Math.PI / 180 / 3600;

    record Vector(double x, double y, double z) {}

    /** From accuracy, west, south, east and north, and then the seven numbers of TOWGS84. */
    static DatumShift of(double[] n) {
        return new DatumShift(
                n[0],
                n[1],
                n[2],
                n[3],
                n[4],
                new Vector(n[5], n[6], n[7]),
                new Vector(n[8] * ARC_SECOND, n[9] * ARC_SECOND, n[10] * ARC_SECOND),
                1 + n[11] / 1e6);
    }

    /** From the three or seven numbers of TOWGS84. */
    static DatumShift everywhere(double[] parameters) {
        double[] all = {UNKNOWN_ACCURACY, -180, -90, 180, 90, 0, 0, 0, 0, 0, 0, 0};
        Arrays.setAll(all, i -> i >= 5 && i - 5 < parameters.length ? parameters[i - 5] + 0.0 : all[i]);
        return of(all);
    }

    boolean covers(double longitude, double latitude) {
        double past = longitude - west;
        return latitude >= south && latitude <= north && past - 360 * Math.floor(past / 360) <= width();
    }

    double area() {
        return width() * (north - south);
    }

    private double width() {
        return east - west + (east < west ? 360 : 0);
    }

    boolean movesNothing() {
        return scale == 1 && move.x == 0 && move.y == 0 && move.z == 0 && turn.x == 0 && turn.y == 0 && turn.z == 0;
    }

    /** For a point in metres from the centre of the Earth. */
    void toWgs84(ProjCoordinate point) {
        rotate(point, 1);
        point.setValue(scale * point.x + move.x, scale * point.y + move.y, scale * point.z + move.z);
    }

    void fromWgs84(ProjCoordinate point) {
        point.setValue((point.x - move.x) / scale, (point.y - move.y) / scale, (point.z - move.z) / scale);
        rotate(point, -1);
    }

    private void rotate(ProjCoordinate p, int sign) {
        p.setValue(
                p.x + sign * (turn.y * p.z - turn.z * p.y),
                p.y + sign * (turn.z * p.x - turn.x * p.z),
                p.z + sign * (turn.x * p.y - turn.y * p.x));
    }
}
