package io.gptree.cli;

import io.gptree.io.geometry.Wkt;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.text.Values;
import io.gptree.reader.GpTree;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** Geometries as they are typed on a command line. */
final class Arguments {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private Arguments() {}

    static Geometry wkt(String text) {
        try {
            return Wkt.parse(text);
        } catch (BadRecordException e) {
            throw new UsageException("--wkt: " + e.getMessage());
        }
    }

    static Geometry point(String text) {
        double[] xy = numbers("--point", "X,Y", text);
        return FACTORY.createPoint(new Coordinate(xy[0], xy[1]));
    }

    /** A box as given: its west edge may be east of its east edge. */
    record Sides(double west, double south, double east, double north, String text) {
        /** In two parts if it crosses the antimeridian. */
        Geometry toQuery(GpTree index) {
            if (west <= east) {
                return between(west, east);
            }
            if (!index.isLonLat() || west > 180 || east < -180) {
                throw new UsageException(
                        "--bbox has its MINX above its MAXX, which only longitudes from -180 to 180 can have: '" + text
                                + "'");
            }
            // Each part stops at 180 degrees, unless the data itself runs on past there.
            Envelope data = index.extent();
            return FACTORY.buildGeometry(List.of(
                    between(west, Math.min(east + 360, Math.max(180, data.getMaxX()))),
                    between(Math.max(west - 360, Math.min(-180, data.getMinX())), east)));
        }

        private Geometry between(double minX, double maxX) {
            return FACTORY.toGeometry(new Envelope(minX, maxX, south, north));
        }
    }

    static Sides box(String text) {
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
