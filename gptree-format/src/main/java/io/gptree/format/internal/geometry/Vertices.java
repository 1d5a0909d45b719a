package io.gptree.format.internal.geometry;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The segment store: the vertices of every part, in ordinal order.
 *
 * <p>A vertex is two doubles. Where every coordinate of the file is a short decimal, it is two 32-bit integers, to be
 * divided by a power of ten. Division rounds correctly, so it gives back the very double that was written. A compact
 * file packs either into {@link VertexBlocks}.
 */
public final class Vertices {
    /** In place of a number of decimals: the coordinates are stored as doubles. */
    public static final int RAW = -1;

    public static final int MAX_DECIMALS = 9;

    private final Region region;
    private final boolean raw;
    private final int shift;
    private final double scale;
    private final double unit;

    private final @Nullable VertexBlocks blocks;

    public Vertices(Region region, int decimals, boolean compact) {
        this.blocks = compact ? new VertexBlocks(region, decimals == RAW) : null;
        this.region = region;
        this.raw = decimals == RAW;
        this.shift = raw ? 4 : 3;
        this.scale = scale(decimals);
        this.unit = 1 / scale;
    }

    public static double scale(int decimals) {
        double scale = 1;
        for (int i = 0; i < decimals; i++) {
            scale *= 10;
        }
        return scale;
    }

    /** The integer that stands for a coordinate, given the {@link #scale}. */
    public static int encode(double coordinate, double scale) {
        return (int) Math.rint(coordinate * scale);
    }

    /** Writes a vertex of a plain section. The scale is 0 for doubles. */
    public static void write(ByteBuffer out, double x, double y, double scale) {
        if (scale == 0) {
            out.putDouble(x).putDouble(y);
        } else {
            out.putInt(encode(x, scale)).putInt(encode(y, scale));
        }
    }

    public long count() {
        return blocks != null ? blocks.count : region.length() >>> shift;
    }

    boolean isRaw() {
        return raw;
    }

    public double x(long vertex) {
        return coordinate(vertex, 0);
    }

    public double y(long vertex) {
        return coordinate(vertex, 1);
    }

    private double coordinate(long vertex, int axis) {
        long stored = stored(vertex, axis);
        return raw ? finite(vertex, Double.longBitsToDouble(stored)) : (int) stored / scale;
    }

    /** A coordinate's integer, or the bits of its double. */
    long stored(long vertex, int axis) {
        if (blocks != null) {
            return blocks.get(vertex, axis);
        }
        return raw ? region.getLong(2 * vertex + axis << 3) : region.getInt(2 * vertex + axis << 2);
    }

    /** Reads at most {@link Run#MAX_SEGMENTS} + 1 vertices as x, y pairs. */
    public void read(long first, int count, double[] into, int at) {
        if (blocks != null) {
            blocks.read(first, count, into, at);
            for (int i = at; i < at + 2 * count; i++) {
                into[i] = raw ? finite(first, into[i]) : into[i] / scale;
            }
            return;
        }
        long offset = first << shift;
        MappedByteBuffer chunk = region.chunk(offset, count << shift);
        int index = region.indexOf(offset, count << shift);
        // Most runs are of a segment or two. For those the compiler's unrolling of a counted loop costs more than it
        // saves.
        int end = at + 2 * count;
        for (int i = at; i != end; i += 2, index += 1 << shift) {
            if (raw) {
                into[i] = finite(first, chunk.getDouble(index));
                into[i + 1] = finite(first, chunk.getDouble(index + Double.BYTES));
            } else {
                long pair = chunk.getLong(index);
                into[i] = (int) pair / scale;
                into[i + 1] = (int) (pair >> 32) / scale;
            }
        }
    }

    /** As {@link #read}, less a point, and each off by a few units in its last place, which spares the divisions. */
    public void readOffsets(long first, int count, double x, double y, double[] into) {
        if (blocks != null) {
            blocks.read(first, count, into, 0);
            for (int i = 0; i < 2 * count; i += 2) {
                into[i] = finite(first, into[i]) * unit - x;
                into[i + 1] = finite(first, into[i + 1]) * unit - y;
            }
            return;
        }
        long offset = first << shift;
        MappedByteBuffer chunk = region.chunk(offset, count << shift);
        int index = region.indexOf(offset, count << shift);
        if (raw) {
            for (int i = 0; i < count; i++) {
                into[2 * i] = finite(first, chunk.getDouble(index + 2 * i * Double.BYTES)) - x;
                into[2 * i + 1] = finite(first, chunk.getDouble(index + (2 * i + 1) * Double.BYTES)) - y;
            }
        } else {
            for (int i = 0; i < count; i++) {
                long pair = chunk.getLong(index + i * Long.BYTES);
                into[2 * i] = (int) pair * unit - x;
                into[2 * i + 1] = (int) (pair >> 32) * unit - y;
            }
        }
    }

    /** Brings a vertex into the cache. The result means nothing, but must be used. */
    public int touch(long vertex) {
        return blocks != null ? blocks.touch(vertex) : region.touch(vertex << shift);
    }

    /** The x, y pairs of a whole line or ring. */
    public double[] readAll(long first, long end) {
        if (end <= first || end > count() || end - first > Limits.MAX_FEATURE_VERTICES) {
            throw region.corrupt(first << shift, "a path of " + (end - first) + " vertices");
        }
        int count = (int) (end - first);
        double[] xy = new double[2 * count];
        for (int done = 0; done < count; done += Run.MAX_SEGMENTS) {
            read(first + done, Math.min(Run.MAX_SEGMENTS, count - done), xy, 2 * done);
        }
        return xy;
    }

    /** Exact arithmetic is defined for finite values only, so damage must stop here. */
    private double finite(long vertex, double coordinate) {
        if (Math.abs(coordinate) <= Limits.MAX_COORDINATE) {
            return coordinate;
        }
        throw corrupt(vertex, "a coordinate is out of range");
    }

    public CorruptIndexException corrupt(long vertex, String problem) {
        return region.corrupt(blocks != null ? 0 : vertex << shift, problem);
    }
}
