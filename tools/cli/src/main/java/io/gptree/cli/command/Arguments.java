package io.gptree.cli.command;

import io.gptree.io.crs.Crs;
import io.gptree.io.geometry.BoundingBox;
import io.gptree.io.geometry.Wkt;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.text.CoordinateText;
import io.gptree.io.text.Values;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** Geometries as they are typed on a command line. */
public final class Arguments {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private Arguments() {}

    public static Geometry wkt(String text) {
        try {
            return Wkt.parse(text);
        } catch (BadRecordException e) {
            throw new UsageException("--wkt: " + e.getMessage());
        }
    }

    public static Geometry point(String text) {
        double[] inDegrees = text.matches("[-+\\d.,eE\\s]*") && !text.matches("(?s).*[eE]\\s*(,.*)?")
                ? null
                : CoordinateText.pair(text, true);
        double[] xy = inDegrees != null ? inDegrees : numbers("--point", "X,Y", text);
        return FACTORY.createPoint(new Coordinate(xy[0], xy[1]));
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

    public static BoundingBox box(String text) {
        double[] sides = numbers("--bbox", "MINX,MINY,MAXX,MAXY", text);
        if (sides[1] > sides[3]) {
            throw new UsageException("--bbox has its MINY above its MAXY: '" + text + "'");
        }
        return new BoundingBox(sides[0], sides[1], sides[2], sides[3]);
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
