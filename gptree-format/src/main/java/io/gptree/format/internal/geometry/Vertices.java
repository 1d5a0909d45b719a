package io.gptree.format.internal.geometry;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import java.nio.MappedByteBuffer;

/**
 * The segment store: the vertices of every part, in ordinal order.
 *
 * <p>A vertex is two doubles. Where every coordinate of the file is a short decimal, it is two 32-bit integers, to be
 * divided by a power of ten. Division rounds correctly, so it gives back the very double that was written.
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

    public Vertices(Region region, int decimals) {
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

    public long count() {
        return region.length() >>> shift;
    }

    public double x(long vertex) {
        return raw ? finite(vertex, region.getDouble(vertex << 4)) : region.getInt(vertex << 3) / scale;
    }

    public double y(long vertex) {
        return raw
                ? finite(vertex, region.getDouble((vertex << 4) + Double.BYTES))
                : region.getInt((vertex << 3) + Integer.BYTES) / scale;
    }

    /** Reads at most {@link Run#MAX_SEGMENTS} + 1 vertices as x, y pairs. */
    public void read(long first, int count, double[] into, int at) {
        long offset = first << shift;
        MappedByteBuffer chunk = region.chunk(offset, count << shift);
        int index = region.indexOf(offset, count << shift);
        if (raw) {
            for (int i = 0; i < 2 * count; i++) {
                into[at + i] = finite(first, chunk.getDouble(index + i * Double.BYTES));
            }
        } else {
            for (int i = 0; i < count; i++) {
                long pair = chunk.getLong(index + i * Long.BYTES);
                into[at + 2 * i] = (int) pair / scale;
                into[at + 2 * i + 1] = (int) (pair >> 32) / scale;
            }
        }
    }

    /** As {@link #read}, less a point, and each off by a few units in its last place, which spares the divisions. */
    public void readOffsets(long first, int count, double x, double y, double[] into) {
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

    /** Brings vertices into the cache. The result means nothing, but must be used. */
    public int touch(long first, int count) {
        return region.touch(first << shift, (long) count << shift);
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
        return region.corrupt(vertex << shift, problem);
    }
}
