package io.gptree.format.internal;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.storage.Region;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * What a reader needs to know before its first query.
 *
 * <pre>
 *  0 extent: min x, min y, max x, max y (8 each)   32 decimals (4)   36 SEG (4)   40 leaf capacity (4)
 * 44 flags (4)   48 unit (4)   52 zero (4)   56 empty features (8)   64 features of each geometry type (8 each)
 * </pre>
 */
public record Summary(
        Box extent,
        int decimals,
        int seg,
        int leafCapacity,
        int flags,
        int unit,
        long emptyFeatures,
        List<Long> byType) {
    public static final int BYTES = 128;

    public static final int HAS_POLYGONS = 1;
    public static final int HAS_SHARED_IDS = 2;
    /** From version 2 on. */
    public static final int COMPACT = 4;

    public static final int UNIT_UNKNOWN = 0;
    public static final int UNIT_DEGREES = 1;
    public static final int UNIT_METRES = 2;
    public static final int UNIT_OTHER = 3;
    public static final int UNIT_FEET = 4;
    public static final int UNIT_US_SURVEY_FEET = 5;
    public static final int UNIT_GRADS = 6;
    public static final int UNIT_WEB_MERCATOR = 7;

    /** How far, in degrees, real outlines are taken to pass a pole by rounding. */
    private static final double OVERSHOOT = 0.001;

    Summary withExtent(Box other) {
        return new Summary(other, decimals, seg, leafCapacity, flags, unit, emptyFeatures, byType);
    }

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Whether any feature is of a multi-part type, or a collection. */
    public boolean hasCollections() {
        for (int code = GeometryType.MULTI_POINT.code(); code <= GeometryType.GEOMETRY_COLLECTION.code(); code++) {
            if (byType.get(code) > 0) {
                return true;
            }
        }
        return false;
    }

    /** Whether x and y are longitude and latitude, as declared or, failing that, as far as the extent shows. */
    public boolean isLonLat() {
        return (unit == UNIT_DEGREES || unit == UNIT_UNKNOWN) && fitsLonLat(extent);
    }

    /** Longitudes may run to 360 either way, as they do in Pacific-centred data. */
    public static boolean fitsLonLat(Box box) {
        double pole = 90 + OVERSHOOT;
        double turn = 360 + OVERSHOOT;
        return box.minX >= -turn && box.maxX <= turn && box.minY >= -pole && box.maxY <= pole;
    }

    public void write(ByteBuffer out) {
        out.putDouble(extent.minX).putDouble(extent.minY).putDouble(extent.maxX).putDouble(extent.maxY);
        out.putInt(decimals)
                .putInt(seg)
                .putInt(leafCapacity)
                .putInt(flags)
                .putInt(unit)
                .putInt(0);
        out.putLong(emptyFeatures);
        byType.forEach(out::putLong);
    }

    static Summary read(Region region) {
        ByteBuffer in = ByteBuffer.wrap(region.getBytes(0, BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        Box extent = new Box().set(in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble());
        int decimals = in.getInt();
        if (decimals < Vertices.RAW || decimals > Vertices.MAX_DECIMALS) {
            throw region.corrupt(in.position() - Integer.BYTES, decimals + " decimals");
        }
        int seg = in.getInt();
        int leafCapacity = in.getInt();
        int flags = in.getInt();
        int unit = in.getInt();
        long emptyFeatures = in.position(in.position() + Integer.BYTES).getLong();
        List<Long> byType = new ArrayList<>();
        while (in.hasRemaining()) {
            byType.add(in.getLong());
        }
        return new Summary(extent, decimals, seg, leafCapacity, flags, unit, emptyFeatures, List.copyOf(byType));
    }
}
