package io.gptree.bench.data;

import io.gptree.reader.Field;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Polygon;

/**
 * A feature of either Tokyo set, as a service would hold it: an object with plain fields. Both sets have an id, three texts and two numbers.
 * A missing number is 0.
 */
public record Whole(
        Geometry geometry,
        long id,
        @Nullable String first,
        @Nullable String second,
        @Nullable String third,
        double size,
        double other) {

    /** What is read of each hit. Every contender adds up the same number from it. */
    public enum Reading {
        TEXT,
        NUMBER,
        PROPERTIES,
        GEOMETRY,
        COORDINATES
    }

    /** Keeps the compiler from leaving out a geometry that nobody holds. */
    private static final Object[] HELD = new Object[1];

    public static List<String> texts(DataSet data) {
        return data.name().endsWith("roads")
                ? List.of("class", "brunnel", "service")
                : List.of("ward", "district", "bldg_id");
    }

    public static List<String> numbers(DataSet data) {
        return data.name().endsWith("roads") ? List.of("oneway", "ramp") : List.of("height", "roof_area");
    }

    /** Neighbours follow each other, and equal texts are one string. */
    public static List<Whole> load(DataSet data) throws IOException {
        Map<Object, Object> pool = new HashMap<>();
        try (GpTree index = GpTree.open(data.indexById(false))) {
            List<Field> texts = texts(data).stream().map(index::field).toList();
            List<Field> numbers = numbers(data).stream().map(index::field).toList();
            return index.geometries()
                    .map(entry -> index.feature(entry.getKey()))
                    .map(feature -> {
                        IntFunction<@Nullable String> text = i -> feature.isNull(texts.get(i))
                                ? null
                                : (String) pool.computeIfAbsent(feature.getString(texts.get(i)), same -> same);
                        IntToDoubleFunction number =
                                i -> feature.isNull(numbers.get(i)) ? 0 : feature.getDouble(numbers.get(i));
                        return new Whole(
                                Objects.requireNonNull(feature.geometry()),
                                feature.id(),
                                text.apply(0),
                                text.apply(1),
                                text.apply(2),
                                number.applyAsDouble(0),
                                number.applyAsDouble(1));
                    })
                    .toList();
        }
    }

    public long read(Reading reading) {
        return switch (reading) {
            case TEXT -> sum(first);
            case NUMBER -> sum(size);
            case PROPERTIES -> id + sum(first) + sum(second) + sum(third) + sum(size) + sum(other);
            case GEOMETRY, COORDINATES -> sum(geometry, reading);
        };
    }

    public static long sum(@Nullable String text) {
        return text == null ? 0 : text.length();
    }

    public static long sum(double number) {
        return Double.doubleToRawLongBits(number);
    }

    public static long sum(@Nullable Geometry geometry, Reading reading) {
        if (geometry == null || reading == Reading.GEOMETRY) {
            HELD[0] = geometry;
            return geometry == null ? 0 : geometry.getNumPoints();
        }
        long sum = 0;
        if (geometry instanceof LineString line) {
            CoordinateSequence path = line.getCoordinateSequence();
            for (int i = 0; i < path.size(); i++) {
                sum += sum(path.getX(i)) + sum(path.getY(i));
            }
        } else if (geometry instanceof Polygon polygon) {
            for (int ring = -1; ring < polygon.getNumInteriorRing(); ring++) {
                sum += sum(ring < 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(ring), reading);
            }
        } else {
            for (int member = 0; member < geometry.getNumGeometries(); member++) {
                sum += sum(geometry.getGeometryN(member), reading);
            }
        }
        return sum;
    }
}
