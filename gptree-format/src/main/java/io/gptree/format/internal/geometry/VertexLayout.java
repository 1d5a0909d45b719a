package io.gptree.format.internal.geometry;

import io.gptree.format.internal.storage.Bits;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * How a vertex lies in a section that is not compact: as two doubles, or as two scaled integers in the fewest bytes that the file's
 * extent needs. To 7 decimals a city takes six bytes, and the globe eight.
 *
 * <pre>
 * integers  0 origin of x (4)   4 of y (4)   8 bytes of a vertex (4)   12 width of x (4)   16 the vertices, and zeros up to a word
 * </pre>
 */
public final class VertexLayout {
    static final int HEAD_BYTES = 16;
    static final VertexLayout DOUBLES = new VertexLayout(0, 0, 0, 2 * Double.BYTES, 0);

    final int bytes;
    private final double scale;
    private final int originX;
    private final int originY;
    private final int widthX;
    private final long maskX;
    private final long mask;

    private VertexLayout(double scale, int originX, int originY, int bytes, int widthX) {
        this.scale = scale;
        this.originX = originX;
        this.originY = originY;
        this.bytes = bytes;
        this.widthX = widthX;
        this.maskX = (1L << widthX) - 1;
        this.mask = -1L >>> -Byte.SIZE * bytes;
    }

    /** The narrowest for the vertices within an extent. */
    public static VertexLayout fitting(Box extent, int decimals) {
        if (decimals == Vertices.RAW) {
            return DOUBLES;
        }
        double scale = Vertices.scale(decimals);
        Box box = extent.isEmpty() ? new Box().set(0, 0, 0, 0) : extent;
        int west = Vertices.encode(box.minX, scale);
        int south = Vertices.encode(box.minY, scale);
        int widthX = Bits.widthOf((long) Vertices.encode(box.maxX, scale) - west);
        int widthY = Bits.widthOf((long) Vertices.encode(box.maxY, scale) - south);
        return new VertexLayout(scale, west, south, Math.max(1, (widthX + widthY + 7) / Byte.SIZE), widthX);
    }

    /** Two plain 32-bit integers, as version 1 has them, with no head. */
    static VertexLayout widest(double scale) {
        return new VertexLayout(scale, 0, 0, Long.BYTES, Integer.SIZE);
    }

    static VertexLayout read(Region section, double scale) {
        int bytes = section.getInt(8);
        int widthX = section.getInt(12);
        if (bytes < 1 || bytes > Long.BYTES || widthX < 0 || widthX > Integer.SIZE) {
            throw section.corrupt(8, "a vertex of " + bytes + " bytes, with " + widthX + " bits for x");
        }
        return new VertexLayout(scale, section.getInt(0), section.getInt(4), bytes, widthX);
    }

    public void writeHead(Sink out) throws IOException {
        if (scale != 0) {
            out.reserve(HEAD_BYTES)
                    .putInt(originX)
                    .putInt(originY)
                    .putInt(bytes)
                    .putInt(widthX);
        }
    }

    public void write(Sink out, double x, double y) throws IOException {
        ByteBuffer room = out.reserve(2 * Double.BYTES);
        if (scale == 0) {
            room.putDouble(x).putDouble(y);
            return;
        }
        long east = (long) Vertices.encode(x, scale) - originX;
        long north = (long) Vertices.encode(y, scale) - originY;
        room.putLong(room.position(), east | north << widthX).position(room.position() + bytes);
    }

    public void writeEnd(Sink out) throws IOException {
        out.put(new byte[Long.BYTES], 0, padding());
    }

    /** Lets the last vertex be read as a whole word. */
    int padding() {
        return Math.max(0, Long.BYTES - bytes);
    }

    /** See {@link Vertices#within}. The fields are copied, since a read of the file makes the compiler load them again. */
    long within(ByteBuffer chunk, int start, int count, long west, long south, long east, long north) {
        int step = bytes;
        int left = originX;
        int bottom = originY;
        int shift = widthX;
        long ofX = maskX;
        int ofY = (int) (mask >>> widthX);
        long beyond = 0;
        for (int at = start + (count - 1) * step; at >= start; at -= step) {
            long word = chunk.getLong(at);
            int x = left + (int) (word & ofX);
            int y = bottom + ((int) (word >>> shift) & ofY);
            beyond = 2 * beyond + ((x - west | east - x | y - south | north - y) >>> 63);
        }
        return ~beyond & -1L >>> -count;
    }

    /** The integer of x, from the word that starts at a vertex. */
    int x(long word) {
        return originX + (int) (word & maskX);
    }

    int y(long word) {
        return originY + (int) ((word & mask) >>> widthX);
    }
}
