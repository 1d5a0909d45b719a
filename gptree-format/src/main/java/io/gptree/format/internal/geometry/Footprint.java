package io.gptree.format.internal.geometry;

import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.util.function.IntPredicate;

/**
 * Where a patch may have anything: a hashed bit for each square of a grid that the box of a part meets. One load tells most point
 * look-ups that the patch's tree can be left alone.
 *
 * <pre>
 * 0 squares to a unit (8)   8 the exponent of the number of bits (8)   16 the bits
 * </pre>
 */
public final class Footprint {
    private static final int HEAD_BYTES = 16;
    private static final int MIN_EXPONENT = 6;
    private static final int MAX_EXPONENT = 28;

    /** The squares are so small that a box meets about this many, on average. */
    private static final double SQUARES_PER_PART = 8;

    /** What a file may have on average, which bounds the time to check it. The writer stays under a third of that. */
    private static final double MAX_SQUARES_PER_PART = 64;

    private static final long BITS_PER_PART = 64;

    /** No grid is finer than this many squares from zero to the farthest coordinate, or to a tiny one. */
    private static final double FINEST = 1 << 30;

    private static final double TINY = 1e-100;

    private final Region bits;
    private final Grid grid;

    private record Grid(double scale, int exponent) {
        /** It never falls as the coordinate rises, which is all that is needed of it. */
        int square(double coordinate) {
            return (int) (coordinate * scale);
        }

        int bit(int column, int row) {
            return (int) ((((long) column << Integer.SIZE) + row) * 0x9E3779B97F4A7C15L >>> -exponent);
        }

        double squaresOf(Box box) {
            return (1.0 + square(box.maxX) - square(box.minX)) * (1.0 + square(box.maxY) - square(box.minY));
        }

        boolean allBits(Box box, IntPredicate test) {
            for (long column = square(box.minX); column <= square(box.maxX); column++) {
                for (long row = square(box.minY); row <= square(box.maxY); row++) {
                    if (!test.test(bit((int) column, (int) row))) {
                        return false;
                    }
                }
            }
            return true;
        }
    }

    public Footprint(Region region) {
        double scale = region.getDouble(0);
        long exponent = region.getLong(Long.BYTES);
        if (!(scale >= 0 && scale <= Double.MAX_VALUE) || exponent < MIN_EXPONENT || exponent > MAX_EXPONENT) {
            throw region.corrupt(0, "a footprint of 2^" + exponent + " bits, at the scale " + scale);
        }
        this.grid = new Grid(scale, (int) exponent);
        this.bits = region.from(HEAD_BYTES);
    }

    public long length() {
        return HEAD_BYTES + (1L << grid.exponent) / Byte.SIZE;
    }

    /** No only if no part holds or touches a point. */
    public boolean mayHold(double x, double y) {
        return isSet(grid.bit(grid.square(x), grid.square(y)));
    }

    private boolean isSet(int bit) {
        return (bits.getLong((long) (bit >>> 6) * Long.BYTES) >>> bit & 1) != 0;
    }

    /** Whether every part's squares have their bits, and are few enough. */
    public boolean covers(Parts parts, Vertices vertices) {
        Box box = new Box();
        double allowed = MAX_SQUARES_PER_PART * parts.count();
        for (int ordinal = 0; ordinal < parts.count(); ordinal++) {
            allowed -= grid.squaresOf(parts.bounds(ordinal, vertices, box));
            if (allowed < 0 || !grid.allBits(box, this::isSet)) {
                return false;
            }
        }
        return true;
    }

    public static void write(Sink out, Parts parts, Vertices vertices) throws IOException {
        int exponent = Long.SIZE - Long.numberOfLeadingZeros(BITS_PER_PART * Math.max(1, parts.count()) - 1);
        Grid grid = new Grid(scaleFor(parts, vertices), Math.min(MAX_EXPONENT, exponent));
        long[] words = new long[(1 << grid.exponent) / Long.SIZE];
        Box box = new Box();
        for (int ordinal = 0; ordinal < parts.count(); ordinal++) {
            grid.allBits(parts.bounds(ordinal, vertices, box), bit -> (words[bit >>> 6] |= 1L << bit) != 0);
        }
        out.reserve(HEAD_BYTES).putDouble(grid.scale).putLong(grid.exponent);
        for (long word : words) {
            out.reserve(Long.BYTES).putLong(word);
        }
    }

    /** At a scale s, a box of w by h meets (ws + 1)(hs + 1) squares on average. This solves the sum of those for s. */
    private static double scaleFor(Parts parts, Vertices vertices) {
        double areas = 0;
        double sides = 0;
        double magnitude = TINY;
        Box box = new Box();
        for (int ordinal = 0; ordinal < parts.count(); ordinal++) {
            parts.bounds(ordinal, vertices, box);
            areas += (box.maxX - box.minX) * (box.maxY - box.minY);
            sides += box.maxX - box.minX + (box.maxY - box.minY);
            magnitude = Math.max(magnitude, box.magnitude());
        }
        double spare = (SQUARES_PER_PART - 1) * Math.max(1, parts.count());
        return Math.min(FINEST / magnitude, 2 * spare / (sides + Math.sqrt(sides * sides + 4 * areas * spare)));
    }
}
