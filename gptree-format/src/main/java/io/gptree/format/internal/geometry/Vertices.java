package io.gptree.format.internal.geometry;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import java.nio.MappedByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The segment store: the vertices of every part, in ordinal order.
 *
 * <p>A vertex is two doubles. Where every coordinate of the file is a short decimal, it is two integers, to be
 * divided by a power of ten. Division rounds correctly, so it gives back the very double that was written. Either kind lies in a
 * {@link VertexLayout}, or in a compact file in {@link VertexBlocks}.
 */
public final class Vertices {
    /** In place of a number of decimals: the coordinates are stored as doubles. */
    public static final int RAW = -1;

    public static final int MAX_DECIMALS = 9;

    private final Region region;
    private final boolean raw;
    private final VertexLayout layout;
    private final double scale;
    private final double unit;
    private final long total;

    private final @Nullable VertexBlocks blocks;

    private Vertices(Region region, int decimals, VertexLayout layout, @Nullable VertexBlocks blocks) {
        this.region = region;
        this.raw = decimals == RAW;
        this.layout = raw ? VertexLayout.DOUBLES : layout;
        this.blocks = blocks;
        this.scale = scale(decimals);
        this.unit = 1 / scale;
        this.total = blocks != null
                ? blocks.count
                : Math.max(0, region.length() - this.layout.padding()) / this.layout.bytes;
    }

    public static Vertices read(Region section, int decimals, boolean compact) {
        if (compact || decimals == RAW) {
            return new Vertices(
                    section,
                    decimals,
                    VertexLayout.DOUBLES,
                    compact ? new VertexBlocks(section, decimals == RAW) : null);
        }
        return new Vertices(
                section.from(VertexLayout.HEAD_BYTES), decimals, VertexLayout.read(section, scale(decimals)), null);
    }

    public static Vertices readVersion1(Region section, int decimals) {
        return new Vertices(section, decimals, VertexLayout.widest(scale(decimals)), null);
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

    public long count() {
        return total;
    }

    /** How they are stored, in words. */
    public String encoding() {
        if (blocks != null) {
            return "packed blocks";
        }
        return raw ? "doubles" : "integers, " + layout.bytes + (layout.bytes == 1 ? " byte" : " bytes") + " a vertex";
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
        if (raw) {
            return region.getLong(2 * vertex + axis << 3);
        }
        long word = region.getLong(vertex * layout.bytes);
        return axis == 0 ? layout.x(word) : layout.y(word);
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
        long offset = first * layout.bytes;
        int length = count * layout.bytes + layout.padding();
        MappedByteBuffer chunk = region.chunk(offset, length);
        int index = region.indexOf(offset, length);
        // Most runs are of a segment or two. For those the compiler's unrolling of a counted loop costs more than it
        // saves.
        int end = at + 2 * count;
        int i = at;
        if (count > 1) {
            decode(chunk, index, into, i);
            decode(chunk, index + layout.bytes, into, i + 2);
            i += 4;
            index += 2 * layout.bytes;
        }
        for (; i != end; i += 2, index += layout.bytes) {
            decode(chunk, index, into, i);
        }
    }

    private void decode(MappedByteBuffer chunk, int index, double[] into, int at) {
        if (raw) {
            into[at] = finite(0, chunk.getDouble(index));
            into[at + 1] = finite(0, chunk.getDouble(index + Double.BYTES));
        } else {
            long word = chunk.getLong(index);
            into[at] = layout.x(word) / scale;
            into[at + 1] = layout.y(word) / scale;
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
        long offset = first * layout.bytes;
        int length = count * layout.bytes + layout.padding();
        MappedByteBuffer chunk = region.chunk(offset, length);
        int index = region.indexOf(offset, length);
        if (raw) {
            for (int i = 0; i < count; i++) {
                into[2 * i] = finite(first, chunk.getDouble(index + 2 * i * Double.BYTES)) - x;
                into[2 * i + 1] = finite(first, chunk.getDouble(index + (2 * i + 1) * Double.BYTES)) - y;
            }
        } else {
            for (int i = 0; i < count; i++) {
                long word = chunk.getLong(index + i * layout.bytes);
                into[2 * i] = layout.x(word) * unit - x;
                into[2 * i + 1] = layout.y(word) * unit - y;
            }
        }
    }

    /** Whether {@link #within} can be used. */
    public boolean arePlainIntegers() {
        return !raw && blocks == null;
    }

    /** The least integer whose coordinate is not below a bound. Division rises with the integer, so it can be stepped to. */
    public long firstNotBelow(double bound) {
        long guess = (long) Math.max(-0x1p32, Math.min(0x1p32, bound * scale)) - 1;
        for (int step = 0; step < 3 && guess / scale < bound; step++) {
            guess++;
        }
        return guess;
    }

    /** A bit for each of up to 64 vertices whose integers lie in a box of those. */
    public long within(long first, int count, long west, long south, long east, long north) {
        int length = count * layout.bytes + layout.padding();
        long offset = first * layout.bytes;
        return layout.within(
                region.chunk(offset, length), region.indexOf(offset, length), count, west, south, east, north);
    }

    /** Brings a vertex into the cache. The result means nothing, but must be used. */
    public int touch(long vertex) {
        return blocks != null ? blocks.touch(vertex) : region.touch(vertex * layout.bytes);
    }

    public void requirePath(long first, long end) {
        if (end <= first || end > total || end - first > Limits.MAX_FEATURE_VERTICES) {
            throw corrupt(first, "a path of " + (end - first) + " vertices");
        }
    }

    /** The x, y pairs of a whole line or ring. */
    public double[] readAll(long first, long end) {
        requirePath(first, end);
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
        return region.corrupt(blocks != null ? 0 : vertex * layout.bytes, problem);
    }
}
