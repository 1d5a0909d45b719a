package io.gptree.io.geometry;

import static io.gptree.io.geometry.Longitudes.SLACK;

import io.gptree.io.refusal.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Shapes whose longitudes jump, as from 178 to -179. An edge is straight, so as it stands such a one goes the long way round. */
public final class Antimeridian {
    private static final double TURN = 360;

    private Antimeridian() {}

    public static String warning(String subject) {
        return subject
                + " has an edge of over 180° of longitude, which is taken as it is; if it crosses the antimeridian, give "
                + Setting.SPLIT_ANTIMERIDIAN;
    }

    public static boolean isCrossedBy(Geometry geometry) {
        Envelope box = geometry instanceof Point ? null : geometry.getEnvelopeInternal();
        boolean mayCross = box != null
                && box.getWidth() > TURN / 2
                && box.getWidth() <= TURN + 2 * SLACK
                && new Envelope(-180 - SLACK, TURN + SLACK, -90 - SLACK, 90 + SLACK).covers(box);
        return mayCross
                && Cutting.pathsOf(geometry).stream()
                        .anyMatch(path -> IntStream.range(1, path.size()).anyMatch(i -> turnsAt(path, i) != 0));
    }

    /** An edge from one side of the map to the other, as Antarctica and a box of the world have, is meant as it is. */
    private static int turnsAt(CoordinateSequence path, int end) {
        double step = path.getX(end) - path.getX(end - 1);
        return Math.abs(step) <= TURN / 2 || Math.abs(step) >= TURN - 2 * SLACK ? 0 : step < 0 ? 1 : -1;
    }

    /** With each edge the short way round, and cut at ±180. A ring that goes round the globe holds the nearer pole. */
    public static Geometry split(Geometry geometry) {
        List<Geometry> pieces = new ArrayList<>();
        for (Geometry member : Cutting.members(geometry)) {
            pieces.addAll(isCrossedBy(member) ? piecesOf(member) : List.of(member));
        }
        Geometry whole = Cutting.together(pieces);
        whole.setUserData(geometry.getUserData());
        return whole;
    }

    private static List<Geometry> piecesOf(Geometry member) {
        List<CoordinateSequence> paths = Cutting.pathsOf(member);
        if (!(member instanceof Polygon polygon)) {
            return cut(unwrapped(paths.get(0), 0, false).line());
        }
        LinearRing shell = isCrossedBy(polygon.getExteriorRing())
                ? unwrapped(paths.get(0), 0, true).ring()
                : polygon.getExteriorRing();
        Envelope box = shell.getEnvelopeInternal();
        List<LinearRing> rings = new ArrayList<>(List.of(shell));
        List<Geometry> overhanging = new ArrayList<>();
        for (CoordinateSequence path : paths.subList(1, paths.size())) {
            LinearRing hole = unwrapped(path, (int) Math.ceil((box.getMinX() - path.getX(0)) / TURN), true)
                    .ring();
            if (box.covers(hole.getEnvelopeInternal())) {
                rings.add(hole);
            } else {
                overhanging.addAll(cut(Geometries.polygon(List.of(hole))));
            }
        }
        // A shell that goes round the globe has a seam, and a hole may lie across that.
        List<Geometry> pieces = cut(Geometries.polygon(rings));
        for (Geometry hole : overhanging) {
            pieces = pieces.stream()
                    .map(piece -> OverlayNGRobust.overlay(
                            GeometryFixer.fix(piece), GeometryFixer.fix(hole), OverlayNG.DIFFERENCE))
                    .flatMap(rest -> Cutting.members(rest).stream())
                    .toList();
        }
        return pieces;
    }

    private static List<Geometry> cut(Geometry unwrapped) {
        return Cutting.members(Longitudes.standard(unwrapped));
    }

    private static Geometries.PathBuilder unwrapped(CoordinateSequence path, int firstTurns, boolean isRing) {
        Geometries.PathBuilder out = new Geometries.PathBuilder(path.size());
        int turns = firstTurns;
        double latitudes = 0;
        for (int i = 0; i < path.size(); i++) {
            // In a path that jumps, one from 180 to -180 is a jump too.
            turns += i == 0 ? 0 : (int) Math.rint((path.getX(i - 1) - path.getX(i)) / TURN);
            out.add(Longitudes.turned(path.getX(i), turns * TURN), path.getY(i), false);
            latitudes += path.getY(i);
        }
        if (isRing && turns != firstTurns) {
            double pole = Math.copySign(90, latitudes);
            out.add(Longitudes.turned(path.getX(0), turns * TURN), pole, false)
                    .add(Longitudes.turned(path.getX(0), firstTurns * TURN), pole, false);
        }
        return out;
    }
}
