package io.gptree.io.geometry;

import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Budget;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Parses WKB in its ISO and PostGIS forms. No count is believed until there are bytes enough for it. */
public final class Wkb {
    private static final int HAS_Z = 0x8000_0000;
    private static final int HAS_M = 0x4000_0000;
    private static final int HAS_SRID = 0x2000_0000;

    private final ByteBuffer in;
    private final Budget budget = new Budget();

    private Wkb(ByteBuffer in) {
        this.in = in;
    }

    static Geometry parseHex(String text) {
        int start = text.startsWith("\\x") || text.startsWith("0x") ? 2 : 0;
        try {
            return parse(ByteBuffer.wrap(HexFormat.of().parseHex(text, start, text.length())));
        } catch (IllegalArgumentException notHex) {
            throw new BadRecordException(BadRecordException.quote(text) + " is neither WKT nor hexadecimal WKB");
        }
    }

    public static Geometry parse(ByteBuffer bytes) {
        try {
            Geometry geometry = new Wkb(bytes).geometry(0);
            if (bytes.hasRemaining()) {
                throw new BadRecordException("bad WKB: " + bytes.remaining() + " bytes are left over");
            }
            return geometry;
        } catch (BufferUnderflowException e) {
            throw new BadRecordException("bad WKB: it is cut short");
        }
    }

    private Geometry geometry(int depth) {
        Geometries.checkDepth(depth);
        byte order = in.get();
        if (order != 0 && order != 1) {
            throw new BadRecordException("bad WKB: the byte order is " + order);
        }
        int word = in.order(order == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
                .getInt();
        int srid = (word & HAS_SRID) != 0 ? in.getInt() : 0;
        int code = word & ~(HAS_Z | HAS_M | HAS_SRID);
        GeometryType type = GeometryType.ofCode(code < 4000 ? code % 1000 : code);
        int extra = Math.max(Integer.bitCount(word & (HAS_Z | HAS_M)), Integer.bitCount(code / 1000));
        Geometry geometry =
                switch (type) {
                    case POINT -> point(extra);
                    case LINE_STRING -> path(count(2 + extra), extra).line();
                    case CIRCULAR_STRING ->
                        Curves.straight(path(count(2 + extra), extra).line());
                    case POLYGON ->
                        Geometries.polygon(
                                list(() -> path(count(2 + extra), extra).ring()));
                    default -> Geometries.collection(type, list(() -> geometry(depth + 1)));
                };
        geometry.setSRID(srid);
        return geometry;
    }

    /** An empty point is written as NaN, NaN. */
    private Point point(int extra) {
        Point point = path(1, extra).point();
        return Double.isNaN(point.getX()) && Double.isNaN(point.getY()) ? Geometries.FACTORY.createPoint() : point;
    }

    private Geometries.PathBuilder path(int count, int extra) {
        Geometries.PathBuilder path = new Geometries.PathBuilder(count);
        for (int i = 0; i < count; i++) {
            path.add(in.getDouble(), in.getDouble(), extra > 0);
            for (int skipped = 0; skipped < extra; skipped++) {
                in.getDouble();
            }
        }
        return path;
    }

    private <T> List<T> list(Supplier<T> member) {
        List<T> members = new ArrayList<>();
        for (int left = count(0); left > 0; left--) {
            budget.addMember();
            members.add(member.get());
        }
        return members;
    }

    private int count(int doublesEach) {
        long count = Integer.toUnsignedLong(in.getInt());
        if (count * Math.max(Integer.BYTES, doublesEach * Double.BYTES) > in.remaining()) {
            throw new BadRecordException("bad WKB: a count of " + count + " with " + in.remaining() + " bytes left");
        }
        return (int) count;
    }
}
