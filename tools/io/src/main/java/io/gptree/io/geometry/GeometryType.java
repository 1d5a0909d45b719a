package io.gptree.io.geometry;

/** The types of geometry that an input may have, with their codes in WKB. The curves are read if they hold no arc. */
public enum GeometryType {
    POINT(1),
    LINE_STRING(2),
    POLYGON(3),
    MULTI_POINT(4),
    MULTI_LINE_STRING(5),
    MULTI_POLYGON(6),
    GEOMETRY_COLLECTION(7),
    CIRCULAR_STRING(8),
    COMPOUND_CURVE(9),
    CURVE_POLYGON(10),
    MULTI_CURVE(11),
    MULTI_SURFACE(12);

    private static final GeometryType[] ALL = values();
    private final int code;

    GeometryType(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    static GeometryType ofCode(int code) {
        return ALL[code - POINT.code];
    }
}
