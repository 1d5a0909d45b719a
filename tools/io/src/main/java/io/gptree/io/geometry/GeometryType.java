package io.gptree.io.geometry;

import io.gptree.io.refusal.BadRecordException;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The types of geometry that an input may have, in the order of their codes in WKB. The curves are read if they hold no arc. */
public enum GeometryType {
    POINT,
    LINE_STRING,
    POLYGON,
    MULTI_POINT,
    MULTI_LINE_STRING,
    MULTI_POLYGON,
    GEOMETRY_COLLECTION,
    CIRCULAR_STRING,
    COMPOUND_CURVE,
    CURVE_POLYGON,
    MULTI_CURVE,
    MULTI_SURFACE;

    private static final GeometryType[] ALL = values();
    private static final Map<String, GeometryType> NAMED =
            Stream.of(ALL).collect(Collectors.toMap(type -> type.name().replace("_", ""), type -> type));

    /** The type with a WKB or FlatGeobuf code. */
    public static GeometryType ofCode(int code) {
        if (code < 1 || code > ALL.length) {
            throw Geometries.unsupported(String.valueOf(code));
        }
        return ALL[code - 1];
    }

    /** The type with a WKT or GeoJSON name, in any case. */
    public static GeometryType ofName(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        GeometryType type = upper.equals("LINEARRING") ? LINE_STRING : NAMED.get(upper);
        if (type == null) {
            throw Geometries.unsupported(BadRecordException.quote(name));
        }
        return type;
    }
}
