package io.gptree.server.tile;

import org.locationtech.jts.geom.Envelope;

/** A square of Web Mercator. Its own coordinates run from 0 to {@link #EXTENT}, eastwards and southwards. */
public record Tile(int z, int x, int y) {
    public static final int MAX_ZOOM = 24;
    static final int EXTENT = 4096;

    /** What lies so near is included, so that a symbol or a wide line does not end at the side. */
    static final int MARGIN = 64;

    public Tile {
        if (z < 0 || z > MAX_ZOOM || x < 0 || y < 0 || Math.max(x, y) >= 1 << z) {
            throw new IllegalArgumentException("z takes 0 to " + MAX_ZOOM + ", and x and y from 0 to below 2^z");
        }
    }

    /** The width of the world. */
    double world() {
        return (double) EXTENT * (1 << z);
    }

    double xOf(double longitude) {
        return (longitude / 360 + 0.5) * world() - (double) x * EXTENT;
    }

    /** A pole is given a place well off the map. */
    double yOf(double latitude) {
        double sine = Math.max(-0.9999, Math.min(0.9999, Math.sin(Math.toRadians(latitude))));
        return (0.5 - Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI)) * world() - (double) y * EXTENT;
    }

    /** In longitude and latitude. */
    Envelope box(int margin) {
        return new Envelope(
                longitudeAt(-margin), longitudeAt(EXTENT + margin), latitudeAt(EXTENT + margin), latitudeAt(-margin));
    }

    /** Of latitude, at the side that is nearer to a pole. */
    double leastDegreesAUnit() {
        return 360 / world() * Math.cos(Math.toRadians(Math.max(latitudeAt(-MARGIN), -latitudeAt(EXTENT + MARGIN))));
    }

    private double longitudeAt(double across) {
        return ((across + (double) x * EXTENT) / world() - 0.5) * 360;
    }

    private double latitudeAt(double down) {
        return Math.toDegrees(Math.atan(Math.sinh(Math.PI * (1 - 2 * (down + (double) y * EXTENT) / world()))));
    }

    /** An edge that is straight on another map bends by well under a unit here, if it is no longer than this. */
    double straightLength() {
        return Math.sqrt(world() / (2 * Math.PI));
    }
}
