package io.gptree.io.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Shapes whose longitudes jump, as from 178 to -179. An edge is straight, so as it stands such a one goes the long way round. */
public final class Antimeridian {
    private static final double TURN = 360;

    /** How far real outlines miss the end of their range by rounding. */
    private static final double SLACK = 0.001;

    private Antimeridian() {}

    public static String warning(String subject) {
        return subject
                + " has an edge of over 180° of longitude, which is taken as it is; if it crosses the antimeridian, give --split-antimeridian";
    }

    public static boolean isCrossedBy(Geometry geometry) {
        Envelope box = geometry instanceof Point ? null : geometry.getEnvelopeInternal();
        boolean mayCross = box != null
                && box.getWidth() > TURN / 2
                && box.getWidth() <= TURN + 2 * SLACK
                && new Envelope(-180 - SLACK, TURN + SLACK, -90 - SLACK, 90 + SLACK).covers(box);
        return mayCross
                && Cutting.members(geometry).stream()
                        .flatMap(member -> Cutting.pathsOf(member).stream())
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
            pieces.addAll(
                    isCrossedBy(member) ? Cutting.members(Longitudes.standard(unwrapped(member))) : List.of(member));
        }
        Geometry whole = Cutting.together(pieces);
        whole.setUserData(geometry.getUserData());
        return whole;
    }

    private static Geometry unwrapped(Geometry member) {
        List<CoordinateSequence> paths = Cutting.pathsOf(member);
        if (!(member instanceof Polygon)) {
            return unwrapped(paths.get(0), 0, false).line();
        }
        LinearRing shell = unwrapped(paths.get(0), 0, true).ring();
        List<LinearRing> rings = new ArrayList<>(List.of(shell));
        for (CoordinateSequence hole : paths.subList(1, paths.size())) {
            int turns = (int) Math.ceil((shell.getEnvelopeInternal().getMinX() - hole.getX(0)) / TURN);
            rings.add(unwrapped(hole, turns, true).ring());
        }
        return Geometries.polygon(rings);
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
