package io.gptree.io.crs;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/**
 * Where a projection makes a true map, as boxes of degrees from Greenwich. None crosses a cut of the map, or is much over half a turn
 * wide. Neighbours overlap, so that rounding leaves no gap between them.
 */
final class Sheets {
    private static final double OVERLAP = 1;

    /** Keeps a side of a sheet from being taken for the other side of the map. */
    private static final double SEAM = 1e-9;

    private static final double TRANSVERSE_REACH = 75;

    private final List<Envelope> boxes = new ArrayList<>();
    private final double meridian;

    private Sheets(double meridian) {
        this.meridian = meridian;
    }

    static List<Envelope> of(Projection projection, double primeMeridian) {
        Sheets sheets = new Sheets(projection.get(Parameter.LON_0) + primeMeridian);
        double parallel = projection.get(Parameter.LAT_0);
        double half = sheets.meridian == 0 ? 180 : 180 - SEAM;
        boolean northern = projection.get(Parameter.LAT_1) + projection.get(Parameter.LAT_2) > 0;
        switch (projection.method) {
            case MERCATOR, WEB_MERCATOR -> sheets.add(-half, half, -89.9, 89.9);
            case LAMBERT_CONIC -> sheets.add(-half, half, northern ? -85 : -90, northern ? 90 : 85);
            case TRANSVERSE_MERCATOR, TRANSVERSE_MERCATOR_SOUTH -> sheets.addTransverse();
            case STEREOGRAPHIC, LAMBERT_AZIMUTHAL ->
                sheets.addAzimuthal(parallel, projection.method == Method.STEREOGRAPHIC ? 10 : 2);
            case CASSINI -> sheets.add(SEAM - Projector.CASSINI_REACH, Projector.CASSINI_REACH - SEAM, -89, 89);
            case HOTINE_FROM_CENTRE, HOTINE_FROM_EQUATOR, DOUBLE_STEREOGRAPHIC -> sheets.addRound(parallel, 40);
            case KROVAK -> sheets.add(-25, 15, 35, 57);
            case NEW_ZEALAND -> sheets.addRound(parallel, 12);
            default -> sheets.add(-half, half, -90, 90);
        }
        return sheets.boxes;
    }

    /** Whether its map, repeated side by side, is true too. */
    static boolean repeat(Projection projection) {
        return switch (projection.method) {
            case MERCATOR, WEB_MERCATOR, CYLINDRICAL_EQUAL_AREA, EQUIDISTANT_CYLINDRICAL -> true;
            default -> false;
        };
    }

    /** All but the far half of the tropics. */
    private void addTransverse() {
        add(-TRANSVERSE_REACH, TRANSVERSE_REACH, -90, 90);
        add(TRANSVERSE_REACH - OVERLAP, 360 - TRANSVERSE_REACH + OVERLAP, 90 - TRANSVERSE_REACH, 90);
        add(TRANSVERSE_REACH - OVERLAP, 360 - TRANSVERSE_REACH + OVERLAP, -90, TRANSVERSE_REACH - 90);
    }

    /** All but a hole round the point opposite the centre. */
    private void addAzimuthal(double parallel, double hole) {
        if (Math.abs(parallel) + hole < 90) {
            add(hole - 180, 180 - hole, -90, 90);
            add(180 - hole - OVERLAP, 180 + hole + OVERLAP, hole - parallel, 90);
            add(180 - hole - OVERLAP, 180 + hole + OVERLAP, -90, -hole - parallel);
        } else {
            add(
                    -180 - OVERLAP,
                    180 + OVERLAP,
                    parallel > 0 ? hole - parallel : -90,
                    parallel > 0 ? 90 : -hole - parallel);
        }
    }

    private void addRound(double parallel, double reach) {
        add(-reach, reach, Math.max(-80, parallel - reach), Math.min(80, parallel + reach));
    }

    /** Takes longitudes from the central meridian. */
    private void add(double west, double east, double south, double north) {
        if (east - west > 180 + 2 * OVERLAP) {
            add(west, (west + east) / 2 + OVERLAP, south, north);
            add((west + east) / 2 - OVERLAP, east, south, north);
        } else {
            boxes.add(new Envelope(meridian + west, meridian + east, south, north));
        }
    }
}
