package io.gptree.io.shapefile;

import io.gptree.io.geometry.Geometries;
import io.gptree.io.geometry.GeometryType;
import io.gptree.io.refusal.BadRecordException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Decodes the geometry of one shapefile record. */
public final class ShapeRecord {
    private static final int BOX_BYTES = 4 * Double.BYTES;

    private ShapeRecord() {}

    public static @Nullable Geometry decode(ByteBuffer in) {
        try {
            int type = in.getInt();
            // Types from 11 have Z, and from 21 have M, after the same x and y.
            boolean extra = type > 10;
            return switch (type) {
                case 0 -> null;
                case 1, 11, 21 -> path(in, 1, extra).point();
                case 8, 18, 28 ->
                    path(in, in.position(in.position() + BOX_BYTES).getInt(), extra)
                            .multiPoint();
                case 3, 13, 23 ->
                    oneOrMany(
                            GeometryType.MULTI_LINE_STRING,
                            parts(in, extra).stream()
                                    .map(Geometries.PathBuilder::line)
                                    .toList());
                case 5, 15, 25 ->
                    oneOrMany(
                            GeometryType.MULTI_POLYGON,
                            Rings.toPolygons(parts(in, extra).stream()
                                    .map(Geometries.PathBuilder::ring)
                                    .toList()));
                default -> throw Geometries.unsupported(type == 31 ? "MultiPatch" : String.valueOf(type));
            };
        } catch (BufferUnderflowException | IllegalArgumentException e) {
            throw damaged();
        }
    }

    private static Geometry oneOrMany(GeometryType many, List<? extends Geometry> members) {
        return members.size() == 1 ? members.get(0) : Geometries.collection(many, members);
    }

    private static List<Geometries.PathBuilder> parts(ByteBuffer in, boolean extra) {
        int partCount = in.position(in.position() + BOX_BYTES).getInt();
        int pointCount = in.getInt();
        if (partCount < 0 || partCount > in.remaining() / Integer.BYTES) {
            throw damaged();
        }
        int[] starts = new int[partCount + 1];
        Arrays.setAll(starts, i -> i < partCount ? in.getInt() : pointCount);
        if (starts[0] != 0) {
            throw damaged();
        }
        List<Geometries.PathBuilder> parts = new ArrayList<>();
        for (int i = 0; i < partCount; i++) {
            parts.add(path(in, starts[i + 1] - starts[i], extra));
        }
        return parts;
    }

    private static Geometries.PathBuilder path(ByteBuffer in, int count, boolean extra) {
        if (count < 0 || count > in.remaining() / (2 * Double.BYTES)) {
            throw damaged();
        }
        Geometries.PathBuilder path = new Geometries.PathBuilder(count);
        for (int i = 0; i < count; i++) {
            double x = in.getDouble();
            double y = in.getDouble();
            Geometries.requireFinite(x, y);
            path.add(x, y, extra);
        }
        return path;
    }

    private static BadRecordException damaged() {
        return new BadRecordException("the shape is damaged: its counts do not fit its record");
    }
}
