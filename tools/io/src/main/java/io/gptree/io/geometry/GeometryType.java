package io.gptree.io.geometry;

/** The types of geometry, with their codes in WKB. */
public enum GeometryType {
    POINT(1),
    LINE_STRING(2),
    POLYGON(3),
    MULTI_POINT(4),
    MULTI_LINE_STRING(5),
    MULTI_POLYGON(6),
    GEOMETRY_COLLECTION(7);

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
