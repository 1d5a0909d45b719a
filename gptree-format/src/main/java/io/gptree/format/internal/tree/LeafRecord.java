package io.gptree.format.internal.tree;

import io.gptree.format.internal.storage.Bits;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;

/**
 * A leaf's record in the lists, and its encoder. One instance is reused from leaf to leaf.
 *
 * <pre>
 * 0 link to the interior list (4)   4 least ordinal (4)
 * 8 bits 0-39 least first vertex   40-47 width of an ordinal   48-55 of a first vertex   56-63 of the rest of a run
 * 16 bits 0-9 clipped entries   10-19 whole   20-29 replicas; or else bit 31, and then those three (4 each)
 * then the first column of each box (1 each), each first row, each last column and each last row; then the entries' bits
 * </pre>
 *
 * Version 1 is the widest case: it has the three counts from byte 4, a box's four bytes together, and entries of 96 bits.
 */
public final class LeafRecord {
    private static final int HEAD_BYTES = 20;
    private static final int VERSION_1_HEAD_BYTES = 16;
    private static final int COUNT_BITS = 10;
    private static final int COUNT_MASK = (1 << COUNT_BITS) - 1;
    private static final int LONG_COUNTS = 1 << 31;
    /** Where a {@link Runs run}'s first vertex ends, and how many bits follow. */
    private static final int VERTEX_BITS = 40;

    private static final int REST_BITS = 12;

    private static final long HALVES = 0xFFFF_FFFFL;
    private static final long PAIRS = 0x0000_FFFF_0000_FFFFL;
    private static final long BYTES = 0x00FF_00FF_00FF_00FFL;

    /** The entries of a leaf, in their order. */
    public interface Entries {
        int ordinal(int index);

        long run(int index);

        /** As {@link Boxes#encode} gives it. */
        int box(int index);
    }

    int count;
    int clipped;
    int firstReplica;

    private long boxes;
    private long firstBit;
    private int leastOrdinal;
    private long leastVertex;
    private int ordinalWidth;
    private int vertexWidth;
    private int restWidth;
    private int stride;

    LeafRecord() {}

    void clear() {
        count = 0;
        clipped = 0;
        firstReplica = 0;
    }

    void read(Tree tree, long at) {
        Region lists = tree.lists;
        if (tree.isVersion1) {
            setWidths(0, (long) Integer.SIZE << 40 | (long) VERTEX_BITS << 48 | (long) REST_BITS << 56);
            stride = Integer.SIZE + Long.SIZE;
            setCounts(
                    lists,
                    lists.getInt(at + 4),
                    lists.getInt(at + 8),
                    lists.getInt(at + 12),
                    at + VERSION_1_HEAD_BYTES);
            return;
        }
        setWidths(lists.getInt(at + 4), lists.getLong(at + 8));
        int counts = lists.getInt(at + 16);
        if ((counts & LONG_COUNTS) == 0) {
            setCounts(
                    lists,
                    counts & COUNT_MASK,
                    counts >> COUNT_BITS & COUNT_MASK,
                    counts >> 2 * COUNT_BITS & COUNT_MASK,
                    at + HEAD_BYTES);
        } else {
            setCounts(lists, lists.getInt(at + 20), lists.getInt(at + 24), lists.getInt(at + 28), at + HEAD_BYTES + 12);
        }
    }

    private void setWidths(int ordinal, long word) {
        leastOrdinal = ordinal;
        leastVertex = word & Limits.MAX_VERTICES;
        ordinalWidth = (int) (word >>> 40) & 0xFF;
        vertexWidth = (int) (word >>> 48) & 0xFF;
        restWidth = (int) (word >>> 56);
        stride = ordinalWidth + vertexWidth + restWidth;
    }

    private void setCounts(Region lists, int ofClipped, int whole, int replicas, long start) {
        long all = (long) ofClipped + whole + replicas;
        if ((ofClipped
                                | whole
                                | replicas
                                | Integer.SIZE - ordinalWidth
                                | VERTEX_BITS - vertexWidth
                                | REST_BITS - restWidth)
                        < 0
                || all > Math.min(Integer.MAX_VALUE - Boxes.PAGE, (lists.length() - start) / Integer.BYTES)) {
            clear();
            throw lists.corrupt(start, "a leaf's counts or widths are out of range");
        }
        count = (int) all;
        clipped = ofClipped;
        firstReplica = ofClipped + whole;
        boxes = start;
        firstBit = (start + all * Integer.BYTES) * Byte.SIZE;
    }

    void readBoxes(Tree tree, int base, Boxes into) {
        into.count = Math.min(Boxes.PAGE, count - base);
        if (tree.isVersion1) {
            transposeBoxes(tree.lists, base, into);
            return;
        }
        if (into.count == Boxes.PAGE) {
            for (int side = 0; side < 4; side++) {
                long row = boxes + base + (long) side * count;
                MappedByteBuffer chunk = tree.lists.chunk(row, Boxes.PAGE);
                int index = tree.lists.indexOf(row, Boxes.PAGE);
                for (int word = 0; word < Boxes.PAGE / Long.BYTES; word++) {
                    into.sides[4 * word + side] = chunk.getLong(index + word * Long.BYTES);
                }
            }
            return;
        }
        for (int at = 0; 2 * at < into.count; at += 4) {
            long columns = boxes + base + 2L * at;
            into.sides[at] = tree.lists.getLong(columns);
            into.sides[at + 1] = tree.lists.getLong(columns + count);
            into.sides[at + 2] = tree.lists.getLong(columns + 2L * count);
            into.sides[at + 3] = tree.lists.getLong(columns + 3L * count);
        }
    }

    /** Turns each eight boxes of four bytes into four words of eight. */
    private void transposeBoxes(Region lists, int base, Boxes into) {
        long at = boxes + (long) base * Integer.BYTES;
        long last = firstBit / Byte.SIZE;
        for (int side = 0; 2 * side < into.count; side += 4, at += 8 * Integer.BYTES) {
            long a = lists.getLong(at);
            long b = lists.getLong(Math.min(last, at + 8));
            long c = lists.getLong(Math.min(last, at + 16));
            long d = lists.getLong(Math.min(last, at + 24));
            long evenLow = lows(lows(a, c, 32, HALVES), lows(b, d, 32, HALVES), 16, PAIRS);
            long evenHigh = highs(lows(a, c, 32, HALVES), lows(b, d, 32, HALVES), 16, PAIRS);
            long oddLow = lows(highs(a, c, 32, HALVES), highs(b, d, 32, HALVES), 16, PAIRS);
            long oddHigh = highs(highs(a, c, 32, HALVES), highs(b, d, 32, HALVES), 16, PAIRS);
            into.sides[side] = lows(evenLow, oddLow, 8, BYTES);
            into.sides[side + 1] = highs(evenLow, oddLow, 8, BYTES);
            into.sides[side + 2] = lows(evenHigh, oddHigh, 8, BYTES);
            into.sides[side + 3] = highs(evenHigh, oddHigh, 8, BYTES);
        }
    }

    /** The even lanes of two words, interleaved. */
    private static long lows(long a, long b, int width, long even) {
        return a & even | (b & even) << width;
    }

    private static long highs(long a, long b, int width, long even) {
        return a >>> width & even | b & ~even;
    }

    int ordinal(Region lists, int index) {
        long bit = firstBit + (long) index * stride;
        return leastOrdinal + (int) (lists.getLong(bit >> 3) >>> (bit & 7) & (1L << ordinalWidth) - 1)
                & Integer.MAX_VALUE;
    }

    /** A bit for the ordinal of each of some entries of a page, counted from an ordinal that is at most 63 less than all. */
    long ordinalBits(Region lists, int base, long entries, int from) {
        long bit = firstBit + (long) base * stride;
        int bytes = (((int) bit & 7) + (Long.SIZE - 1 - Long.numberOfLeadingZeros(entries)) * stride >> 3) + Long.BYTES;
        MappedByteBuffer chunk = lists.chunk(bit >> 3, bytes);
        int index = lists.indexOf(bit >> 3, bytes);
        long bits = 0;
        for (long left = entries; left != 0; left &= left - 1) {
            int shift = ((int) bit & 7) + Long.numberOfTrailingZeros(left) * stride;
            bits |= 1L << (chunk.getLong(index + (shift >> 3)) >>> (shift & 7) & (1L << ordinalWidth) - 1);
        }
        return Long.rotateLeft(bits, leastOrdinal - from);
    }

    void readEntry(Region lists, int index, Entry into) {
        long bit = firstBit + (long) index * stride;
        long bits = lists.getLong(bit >> 3) >>> (bit & 7);
        into.ordinal = leastOrdinal + (int) (bits & (1L << ordinalWidth) - 1) & Integer.MAX_VALUE;
        bit += ordinalWidth;
        bits = stride <= Bits.ONE_LOAD ? bits >>> ordinalWidth : lists.getLong(bit >> 3) >>> (bit & 7);
        into.run = leastVertex + (bits & (1L << vertexWidth) - 1) & Limits.MAX_VERTICES
                | (bits >>> vertexWidth & (1L << restWidth) - 1) << VERTEX_BITS;
    }

    /** Which of the first so many entries of a page have a flag of a {@link Runs run}. */
    long flagged(Region lists, int base, int entries, long flag) {
        int place = Long.numberOfTrailingZeros(flag) - VERTEX_BITS;
        if (place >= restWidth || entries <= 0) {
            return 0;
        }
        long bit = firstBit + (long) base * stride + ordinalWidth + vertexWidth + place;
        int bytes = (((int) bit & 7) + (entries - 1) * stride >> 3) + 1;
        MappedByteBuffer chunk = lists.chunk(bit >> 3, bytes);
        int index = lists.indexOf(bit >> 3, bytes);
        long bits = 0;
        for (int i = 0, shift = (int) bit & 7; i < entries; i++, shift += stride) {
            bits |= (chunk.get(index + (shift >> 3)) >> (shift & 7) & 1L) << i;
        }
        return bits;
    }

    /** Writes a record, to a multiple of four bytes. The section must end in eight bytes more. */
    public static void write(Sink out, int interiorLink, int clipped, int whole, int replicas, Entries entries)
            throws IOException {
        int count = clipped + whole + replicas;
        int leastOrdinal = count == 0 ? 0 : Integer.MAX_VALUE;
        int greatestOrdinal = 0;
        long leastVertex = count == 0 ? 0 : Limits.MAX_VERTICES;
        long greatestVertex = 0;
        long rests = 0;
        for (int i = 0; i < count; i++) {
            leastOrdinal = Math.min(leastOrdinal, entries.ordinal(i));
            greatestOrdinal = Math.max(greatestOrdinal, entries.ordinal(i));
            leastVertex = Math.min(leastVertex, Runs.firstVertex(entries.run(i)));
            greatestVertex = Math.max(greatestVertex, Runs.firstVertex(entries.run(i)));
            rests |= entries.run(i) >>> VERTEX_BITS;
        }
        int ordinalWidth = Bits.widthOf((long) greatestOrdinal - leastOrdinal);
        int vertexWidth = Bits.widthOf(greatestVertex - leastVertex);
        int restWidth = Bits.widthOf(rests);
        long start = out.position();
        ByteBuffer head =
                out.reserve(HEAD_BYTES + 3 * Integer.BYTES).putInt(interiorLink).putInt(leastOrdinal);
        head.putLong(leastVertex | (long) ordinalWidth << 40 | (long) vertexWidth << 48 | (long) restWidth << 56);
        if ((clipped | whole | replicas) <= COUNT_MASK) {
            head.putInt(clipped | whole << COUNT_BITS | replicas << 2 * COUNT_BITS);
        } else {
            head.putInt(LONG_COUNTS).putInt(clipped).putInt(whole).putInt(replicas);
        }
        Bits bits = new Bits(out);
        for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
            for (int i = 0; i < count; i++) {
                bits.put(entries.box(i) >>> shift & 0xFF, Byte.SIZE);
            }
        }
        for (int i = 0; i < count; i++) {
            bits.put((long) entries.ordinal(i) - leastOrdinal, ordinalWidth);
            bits.put(
                    Runs.firstVertex(entries.run(i)) - leastVertex | entries.run(i) >>> VERTEX_BITS << vertexWidth,
                    vertexWidth + restWidth);
        }
        bits.flush();
        out.put(new byte[Integer.BYTES], 0, (int) (start - out.position()) & Integer.BYTES - 1);
    }
}
