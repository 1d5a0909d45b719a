package io.gptree.io.crs;

import io.gptree.io.geometry.Cutting;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.text.Numbers;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.datum.GeocentricConverter;

/** Takes geometries from one system to another, vertex by vertex. Any number of threads may share one. */
public final class Transform {
    /** As the reader allows, for rounding. */
    private static final double MAX_LATITUDE = 90.001;

    private static final double OVERSHOOT_METRES = 100;
    private static final double MAX_LONGITUDE = 1260;
    private static final double WIDE_DEGREES = 90;
    private static final double FAR_DEGREES = 30;
    private static final double FAR_METRES = 1e6;

    private final Crs from;
    private final Crs to;
    private final Meaning source;
    private final Meaning target;
    private final boolean sameDatum;
    private final ThreadLocal<Steps> steps;

    private Transform(Crs from, Crs to, Meaning source, Meaning target) {
        this.from = from;
        this.to = to;
        this.source = source;
        this.target = target;
        this.sameDatum = source.datum().isSameAs(target.datum());
        this.steps = ThreadLocal.withInitial(() -> new Steps());
    }

    /** Throws if there is no way from one to the other. */
    public static Transform between(Crs from, Crs to) throws InputException {
        Meaning source = from.meaning();
        Meaning target = to.meaning();
        if (source == null || target == null) {
            throw noWay(from, to, "gptree does not know " + (source == null ? from : to).label());
        }
        for (String obstacle : List.of(obstacle(source, target), obstacle(target, source))) {
            if (!obstacle.isEmpty()) {
                throw noWay(from, to, obstacle);
            }
        }
        return new Transform(from, to, source, target);
    }

    private static InputException noWay(Crs from, Crs to, String obstacle) {
        return new InputException("cannot transform from " + from.label() + " to " + to.label() + ": " + obstacle
                + "; reproject with ogr2ogr -t_srs");
    }

    private static String obstacle(Meaning system, Meaning other) {
        Projection projection = system.projection();
        Datum datum = system.datum();
        if (projection != null && !Projector.supports(projection, datum)) {
            return "gptree does not have the projection " + projection.name
                    + (projection.isPlain() ? "" : " with these axes or parameters");
        }
        boolean placed = !datum.shifts().isEmpty() || datum.needsNoShift() || datum.isSameAs(other.datum());
        return placed ? "" : "no shift is known for the datum " + datum.name();
    }

    /** What to tell the user if the datums differ, or else null. */
    public @Nullable String caveat() {
        if (sameDatum) {
            return null;
        }
        double best = 0;
        double worst = 0;
        for (Datum datum : List.of(source.datum(), target.datum())) {
            if (!datum.isWgs84()) {
                best += datum.shifts().isEmpty()
                        ? DatumShift.UNKNOWN_ACCURACY
                        : datum.shifts().get(0).metres();
                worst += datum.shifts().stream()
                        .mapToDouble(DatumShift::metres)
                        .filter(metres -> metres < DatumShift.UNKNOWN_ACCURACY)
                        .max()
                        .orElse(0);
            }
        }
        long least = Math.max(1, (long) Math.ceil(best));
        long most = (long) Math.ceil(worst);
        String accuracy = best >= DatumShift.UNKNOWN_ACCURACY
                ? "its accuracy is not known"
                : "it is good to about " + least + (most > least ? " to " + most + " m, by place" : " m");
        return "the shift of datum from " + source.datum().name() + " to "
                + target.datum().name() + " is approximate: " + accuracy;
    }

    /** Returns a new geometry. Throws {@link BadRecordException} for a vertex that has no place in one of the systems, or a
     * shape that would be torn. */
    public Geometry apply(Geometry geometry) {
        Steps mine = steps.get();
        if (geometry instanceof Point point
                && !point.isEmpty()
                && point.getCoordinateSequence().getDimension() == 2) {
            ProjCoordinate moved = mine.move(
                    point.getCoordinateSequence().getX(0),
                    point.getCoordinateSequence().getY(0));
            return Geometries.point(moved.x, moved.y);
        }
        Geometry copy = Cutting.moved(geometry, mine::moveVertex);
        if (mine.tears.isRuined(geometry, copy)) {
            throw new BadRecordException("the shape crosses the edge of the map of " + to.label()
                    + ", such as the antimeridian or a pole; cut it there first, as ogr2ogr -t_srs -wrapdateline does");
        }
        copy.setSRID(0);
        copy.setUserData(null);
        return copy;
    }

    /** As {@link #apply}, but for a query: what has no place on the target's map is cut off, and what that would tear is cut in two. */
    Cut cut(Geometry geometry, TimeLimit time) {
        Steps mine = steps.get();
        if (!mine.isOnTheEarth(geometry.getEnvelopeInternal())) {
            return new Cut(apply(geometry), true);
        }
        // So wide a shape can go round a map's far side with all its vertices in place.
        boolean isWide = source.projection() == null
                && target.projection() != null
                && geometry.getEnvelopeInternal().getWidth() * source.unit() > WIDE_DEGREES;
        try {
            if (!isWide) {
                return new Cut(apply(geometry), true);
            }
        } catch (BadRecordException refusal) {
            Cut cut = geometry instanceof Point && source.projection() == null
                    ? new Cut(Cutting.together(List.of()), false)
                    : mine.cutter().cut(geometry, time);
            if (cut == null) {
                throw refusal;
            }
            return cut;
        }
        return Objects.requireNonNull(mine.cutter().cut(geometry, time));
    }

    private final class Steps {
        private @Nullable MapCutter cutter;
        private final Projector unproject = new Projector(source);
        private final Projector project = new Projector(target);
        private final GeocentricConverter onSource = converter(source.datum());
        private final GeocentricConverter onTarget = converter(target.datum());
        private final boolean oneEllipsoid = placed(source.datum()).hasEllipsoidOf(placed(target.datum()));
        private final ProjCoordinate point = new ProjCoordinate();

        private final Tears tears =
                new Tears(this::moved, target.projection() == null ? FAR_DEGREES : FAR_METRES / target.unit());

        MapCutter cutter() {
            if (cutter == null) {
                cutter = new MapCutter(
                        source,
                        target,
                        new MapCutter.Steps(
                                this::toDegrees,
                                degrees -> step(degrees, () -> project.fromDegrees(point)),
                                degrees -> step(degrees, () -> unproject.fromDegrees(point))));
            }
            return cutter;
        }

        /** No only if a box of longitudes and latitudes shows that it is not. */
        boolean isOnTheEarth(Envelope box) {
            return source.projection() != null
                    || (Math.max(-box.getMinY(), box.getMaxY()) * source.unit() <= MAX_LATITUDE
                            && Math.max(-box.getMinX(), box.getMaxX()) * source.unit() <= MAX_LONGITUDE);
        }

        private Coordinate toDegrees(Coordinate vertex) {
            return step(vertex, () -> {
                unproject.toDegrees(point);
                toTargetDatum();
            });
        }

        private Coordinate step(Coordinate vertex, Runnable change) {
            point.setValue(vertex.x, vertex.y);
            try {
                change.run();
            } catch (Proj4jException | IllegalStateException outside) {
                point.setValue(Double.NaN, Double.NaN);
            }
            if (!Double.isFinite(point.x) || !Double.isFinite(point.y)) {
                throw new BadRecordException("the shape cannot be cut to the maps of " + from.label() + " and "
                        + to.label() + " at " + Numbers.brief(vertex.x) + "," + Numbers.brief(vertex.y));
            }
            return new Coordinate(point.x, point.y);
        }

        private void toTargetDatum() {
            point.y = Math.max(-90, Math.min(90, point.y));
            if (!sameDatum) {
                shift();
            }
        }

        private Coordinate moved(Coordinate vertex) {
            move(vertex.x, vertex.y);
            return new Coordinate(point.x, point.y);
        }

        /** The formulas stop a point at 180 degrees if it lies beyond the side of their map. */
        private boolean isOffTheSide(double x, double y) {
            if (source.projection() == null || Math.abs(Math.abs(point.x) - 180) > 1e-9) {
                return false;
            }
            ProjCoordinate back = new ProjCoordinate(point.x, point.y);
            unproject.fromDegrees(back);
            return Math.abs(Math.abs(back.x) - Math.abs(x)) + Math.abs(back.y - y) > OVERSHOOT_METRES / source.unit();
        }

        ProjCoordinate move(double x, double y) {
            point.setValue(x, y);
            try {
                unproject.toDegrees(point);
                if (!(Math.abs(point.y) <= MAX_LATITUDE && Math.abs(point.x) <= MAX_LONGITUDE)) {
                    throw refusal(x, y, "is not on the Earth");
                }
                if (isOffTheSide(x, y)) {
                    throw refusal(x, y, "lies beyond the side of its map");
                }
                toTargetDatum();
                project.fromDegrees(point);
            } catch (Proj4jException | IllegalStateException outside) {
                point.setValue(Double.NaN, Double.NaN);
            }
            if (!Double.isFinite(point.x) || !Double.isFinite(point.y)) {
                throw refusal(x, y, "has no place in " + to.label());
            }
            return point;
        }

        /** By way of WGS 84, in metres from the centre of the Earth. */
        private void shift() {
            DatumShift first =
                    source.datum().shifts().isEmpty() ? null : source.datum().shiftAt(point.x, point.y);
            DatumShift second =
                    target.datum().shifts().isEmpty() ? null : target.datum().shiftAt(point.x, point.y);
            if (oneEllipsoid && (first == null || first.movesNothing()) && (second == null || second.movesNothing())) {
                return;
            }
            double longitude = point.x;
            point.setValue(Math.toRadians(Projector.wrap(longitude)), Math.toRadians(point.y), 0);
            onSource.convertGeodeticToGeocentric(point);
            if (first != null) {
                first.toWgs84(point);
            }
            if (second != null) {
                second.fromWgs84(point);
            }
            onTarget.convertGeocentricToGeodetic(point);
            // A longitude stays on its side of the antimeridian.
            point.setValue(longitude + Projector.wrap(Math.toDegrees(point.x) - longitude), Math.toDegrees(point.y));
        }

        private BadRecordException refusal(double x, double y, String reason) {
            return new BadRecordException(
                    "the point " + Numbers.brief(x) + "," + Numbers.brief(y) + " of " + from.label() + " " + reason);
        }

        void moveVertex(CoordinateSequence path, int i) {
            move(path.getX(i), path.getY(i));
            path.setOrdinate(i, CoordinateSequence.X, point.x);
            path.setOrdinate(i, CoordinateSequence.Y, point.y);
        }
    }

    /** A datum that needs no shift counts as WGS 84 itself, also if it is a sphere. */
    private static Datum placed(Datum datum) {
        return datum.shifts().isEmpty() ? Datum.WGS_84 : datum;
    }

    private static GeocentricConverter converter(Datum datum) {
        Datum placed = placed(datum);
        return new GeocentricConverter(placed.semiMajor(), placed.semiMinor(), Math.pow(placed.eccentricity(), 2));
    }
}
