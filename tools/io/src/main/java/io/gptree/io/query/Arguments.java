package io.gptree.io.query;

import io.gptree.io.crs.Crs;
import io.gptree.io.geometry.BoundingBox;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.geometry.Wkt;
import io.gptree.io.refusal.BadArgumentException;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.text.CoordinateText;
import io.gptree.io.text.Values;
import io.gptree.reader.Filter;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Geometries, systems and times as they are typed. */
public final class Arguments {

    private static final Pattern TIME = Pattern.compile("(\\d{1,9}(?:\\.\\d+)?) ?(ms|s)");

    private Arguments() {}

    public static Duration duration(String name, String text) {
        Matcher time = TIME.matcher(text.strip());
        if (!time.matches()) {
            throw new BadArgumentException(name, " takes a time such as 50ms or 2s, not '" + text + "'");
        }
        return Duration.ofNanos(
                Math.round(Double.parseDouble(time.group(1)) * (time.group(2).equals("s") ? 1e9 : 1e6)));
    }

    /** Null if none was given. */
    public static @Nullable Filter filter(String name, @Nullable String text) {
        try {
            return text == null ? null : Filter.parse(text);
        } catch (IllegalArgumentException e) {
            throw new BadArgumentException(name, ": " + e.getMessage());
        }
    }

    public static Geometry wkt(String text) {
        try {
            return Wkt.parse(text);
        } catch (BadRecordException e) {
            throw new BadArgumentException("wkt", ": " + e.getMessage());
        }
    }

    public static Geometry point(String text) {
        double[] inDegrees = isPlain(text) ? null : CoordinateText.pair(text, true);
        double[] xy = inDegrees != null ? inDegrees : numbers("point", "X,Y", text);
        return Geometries.point(xy[0], xy[1]);
    }

    /** Only numbers, and no E that could be a compass letter. */
    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean isExponent =
                    (c == 'e' || c == 'E') && i + 1 < text.length() && "+-0123456789".indexOf(text.charAt(i + 1)) >= 0;
            if (!((c >= '0' && c <= '9') || ".,-+ \t".indexOf(c) >= 0 || isExponent)) {
                return false;
            }
        }
        return true;
    }

    /** Null if none was given. */
    public static @Nullable Crs crs(String name, @Nullable String text) {
        Crs crs = text == null ? null : Crs.of(text);
        if (crs != null && !crs.isKnown()) {
            throw new BadArgumentException(
                    name, " takes a known code such as EPSG:25832, WKT or PROJJSON, not '" + crs.label() + "'");
        }
        return crs;
    }

    public static BoundingBox box(String text) {
        double[] sides = numbers("bbox", "MINX,MINY,MAXX,MAXY", text);
        if (sides[1] > sides[3]) {
            throw new BadArgumentException("bbox", " has its MINY above its MAXY: '" + text + "'");
        }
        return new BoundingBox(sides[0], sides[1], sides[2], sides[3]);
    }

    private static double[] numbers(String name, String form, String text) {
        String[] parts = text.split(",", -1);
        if (parts.length != form.split(",", -1).length) {
            throw new BadArgumentException(name, " takes " + form + ", not '" + text + "'");
        }
        try {
            double[] numbers = new double[parts.length];
            for (int i = 0; i < parts.length; i++) {
                String part = parts[i].strip();
                numbers[i] = Values.coordinate(part, 0, part.length());
            }
            return numbers;
        } catch (BadRecordException e) {
            throw new BadArgumentException(name, ": " + e.getMessage());
        }
    }
}
