package io.gptree.format.internal.geometry;

/** The type of a feature's geometry, or of a member of it. The codes are those of WKB. */
public enum GeometryType {
    MISSING(0),
    POINT(1),
    LINE_STRING(2),
    POLYGON(3),
    MULTI_POINT(4),
    MULTI_LINE_STRING(5),
    MULTI_POLYGON(6),
    GEOMETRY_COLLECTION(7);

    private static final GeometryType[] BY_CODE = values();

    private final int code;

    GeometryType(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    public boolean hasMembers() {
        return code >= MULTI_POINT.code;
    }

    /** Whether a geometry of this type can have such a member. */
    public boolean admits(GeometryType member) {
        return this == GEOMETRY_COLLECTION ? member != MISSING : member.code == code - 3;
    }

    /** The type of the low three bits. */
    public static GeometryType ofCode(int code) {
        return BY_CODE[code & 7];
    }
}
