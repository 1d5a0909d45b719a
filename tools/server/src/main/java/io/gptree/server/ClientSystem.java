package io.gptree.server;

import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.geometry.Cutting;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.geometry.Longitudes;
import io.gptree.io.refusal.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;

/**
 * A coordinate system that a client may ask in, and get answers in.
 *
 * @param isNorthFirst the standard has a system's axes in the order of its definition
 * @param fromIndex to this system, with x first
 */
record ClientSystem(String uri, Crs crs, boolean isNorthFirst, UnaryOperator<Geometry> fromIndex) {
    private static final String EPSG = "http://www.opengis.net/def/crs/EPSG/0/";
    private static final Crs WEB_MERCATOR = Crs.of("EPSG:3857");

    /** The poles have no place in Web Mercator. This is well off its square. */
    private static final double MAX_LATITUDE = 89.9;

    /** Longitude and latitude come first. Then come Web Mercator and the index's own, if it has a code. */
    static List<ClientSystem> of(Crs own, UnaryOperator<Geometry> toLonLat) throws InputException {
        UnaryOperator<Geometry> standard = geometry -> Longitudes.forGeoJson(toLonLat.apply(geometry));
        List<ClientSystem> systems =
                new ArrayList<>(List.of(new ClientSystem(Parameters.CRS84, Crs.WGS_84, false, standard)));
        if (!own.isSameAs(WEB_MERCATOR)) {
            UnaryOperator<Geometry> project = new Reprojection(WEB_MERCATOR, warning -> {}).from(Crs.WGS_84);
            systems.add(new ClientSystem(
                    EPSG + "3857",
                    WEB_MERCATOR,
                    false,
                    geometry -> project.apply(Cutting.with(
                            standard.apply(geometry),
                            x -> x,
                            y -> Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, y))))));
        }
        String code = own.isSameAs(WEB_MERCATOR) ? "3857" : own.text().replaceFirst("^EPSG:", "");
        if (code.matches("\\d+")) {
            systems.add(new ClientSystem(
                    EPSG + code,
                    own,
                    own.isNorthFirst(),
                    own.isSameAs(Crs.WGS_84) ? standard : Geometries::withRightHandRule));
        }
        return systems;
    }

    Geometry toClient(Geometry stored) {
        Geometry moved = fromIndex.apply(stored);
        return isNorthFirst ? new AffineTransformation(0, 1, 0, 1, 0, 0).transform(moved) : moved;
    }
}
