package io.gptree.cli.command;

import io.gptree.io.crs.Crs;
import io.gptree.io.geometry.Wkt;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.text.Values;
import io.gptree.reader.GpTree;
import io.gptree.writer.CoordinateUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** Geometries as they are typed on a command line. */
public final class Arguments {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private static final int PIECES_PER_SIDE = 256;

    private Arguments() {}

    public static Geometry wkt(String text) {
        try {
            return Wkt.parse(text);
        } catch (BadRecordException e) {
            throw new UsageException("--wkt: " + e.getMessage());
        }
    }

    public static Geometry point(String text) {
        double[] xy = numbers("--point", "X,Y", text);
        return FACTORY.createPoint(new Coordinate(xy[0], xy[1]));
    }

    /** A box as given: its west edge may be east of its east edge. */
    public record Sides(double west, double south, double east, double north, String text) {
        /** On longitude and latitude, the box wraps round the globe. */
        public Geometry toQuery(GpTree index) {
            return toQuery(index.isLonLat(), index.extent(), index.crs().isPresent());
        }

        /**
         * For a box in another system. Its sides will bend, so they are given more vertices. Far from its own area a projection
         * folds over, so the box is first cut down to its part near the data, where that is known.
         */
        public Geometry toQueryIn(Crs system, Envelope data) {
            Geometry whole = toQuery(system.unit() == CoordinateUnit.DEGREES, new Envelope(), true);
            Geometry box = data.isNull() ? whole : near(data, whole);
            double longest = Math.max(
                    box.getEnvelopeInternal().getWidth(),
                    box.getEnvelopeInternal().getHeight());
            Densifier densifier = new Densifier(box);
            densifier.setValidate(false);
            densifier.setDistanceTolerance(Math.max(Double.MIN_NORMAL, longest / PIECES_PER_SIDE));
            return densifier.getResultGeometry();
        }

        private static Geometry near(Envelope data, Geometry boxes) {
            List<Envelope> parts = IntStream.range(0, boxes.getNumGeometries())
                    .mapToObj(i -> boxes.getGeometryN(i).getEnvelopeInternal())
                    .toList();
            Envelope reach = data.copy();
            reach.expandBy(
                    1.5 * parts.stream().mapToDouble(data::distance).min().orElse(0));
            return FACTORY.buildGeometry(parts.stream()
                    .filter(reach::intersects)
                    .map(part -> FACTORY.toGeometry(reach.intersection(part)))
                    .toList());
        }

        private Geometry toQuery(boolean lonLat, Envelope data, boolean recorded) {
            // Small plane coordinates also fit longitude and latitude. A box that passes a pole is meant for those.
            boolean runsOn = lonLat && (west < -180 || east > 180) && (recorded || (south >= -90 && north <= 90));
            if (west <= east && !runsOn) {
                return between(west, east);
            }
            if (west > east && (!lonLat || west > 180 || east < -180)) {
                throw new UsageException(
                        "--bbox has its MINX above its MAXX, which only longitudes from -180 to 180 can have: '" + text
                                + "'");
            }
            // Each part stops at 180 degrees, unless the data itself runs on past there.
            double least = data.isNull() ? -180 : Math.min(-180, data.getMinX());
            double most = data.isNull() ? 180 : Math.max(180, data.getMaxX());
            double width = east - west + (west > east ? 360 : 0);
            if (width >= 360) {
                return between(least, most);
            }
            List<Geometry> parts = new ArrayList<>();
            for (int turn = -2; turn <= 1; turn++) {
                double shift = 360 * (turn - Math.floor(west / 360));
                double from = Math.max(least, west + shift);
                double to = Math.min(most, east + (shift + (west > east ? 360 : 0)));
                if (from <= to) {
                    parts.add(between(from, to));
                }
            }
            return FACTORY.buildGeometry(parts);
        }

        private Geometry between(double minX, double maxX) {
            return FACTORY.toGeometry(new Envelope(minX, maxX, south, north));
        }
    }

    /** Null if the flag was not given. */
    public static @Nullable Crs crs(String flag, @Nullable String text) {
        Crs crs = text == null ? null : Crs.of(text);
        if (crs != null && !crs.isKnown()) {
            throw new UsageException(
                    flag + " takes a known code such as EPSG:25832, WKT or PROJJSON, not '" + crs.label() + "'");
        }
        return crs;
    }

    public static Sides box(String text) {
        double[] sides = numbers("--bbox", "MINX,MINY,MAXX,MAXY", text);
        if (sides[1] > sides[3]) {
            throw new UsageException("--bbox has its MINY above its MAXY: '" + text + "'");
        }
        return new Sides(sides[0], sides[1], sides[2], sides[3], text);
    }

    private static double[] numbers(String flag, String form, String text) {
        String[] parts = text.split(",", -1);
        if (parts.length != form.split(",", -1).length) {
            throw new UsageException(flag + " takes " + form + ", not '" + text + "'");
        }
        try {
            return Arrays.stream(parts)
                    .map(String::strip)
                    .mapToDouble(part -> Values.coordinate(part, 0, part.length()))
                    .toArray();
        } catch (BadRecordException e) {
            throw new UsageException(flag + ": " + e.getMessage());
        }
    }
}
