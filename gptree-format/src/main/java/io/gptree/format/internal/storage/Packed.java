package io.gptree.format.internal.storage;

import io.gptree.format.CorruptIndexException;
import java.io.IOException;
import java.nio.MappedByteBuffer;
import java.util.function.LongUnaryOperator;

/**
 * An array of integers, any of which is read with one load, a shift and a mask. Value {@code i} is its block's base, plus {@code i}
 * times the array's step, plus as few {@link Bits} as the block needs. A block has 64 values, or else all of them.
 *
 * <pre>
 * array  0 count (8)   8 step (8)   16 length of all this (8)   24 1 if in blocks of 64 (8)   32 the blocks, then their bits
 * block  0 base (8)    8 width (1)   9 offset of its bits from the start of the array (7)
 * </pre>
 */
public final class Packed {
    private static final int BLOCK_SHIFT = 6;
    private static final int BLOCK = 1 << BLOCK_SHIFT;
    private static final int HEAD_BYTES = 32;
    private static final int BLOCK_BYTES = 16;
    /** Blocks cost each read another load, so they must save this share of the bytes. */
    private static final double WORTH_BLOCKS = 0.4;

    private final Region region;
    private final long start;
    private final long end;
    private final long count;
    private final long step;
    private final boolean inBlocks;
    /** Of the one block, unless there are many. */
    private final long base;

    private final long firstBit;
    private final int width;
    private final int stride;

    /** The array at an offset. */
    public Packed(Region region, long start) {
        this.region = region;
        this.start = start;
        this.count = region.getLong(start);
        this.step = region.getLong(start + 8);
        this.end = start + region.getLong(start + 16);
        this.inBlocks = region.getLong(start + 24) != 0;
        long place = inBlocks ? 0 : region.getLong(start + HEAD_BYTES + Long.BYTES);
        this.base = inBlocks ? 0 : region.getLong(start + HEAD_BYTES);
        this.firstBit = (start + (place >>> 8)) * Byte.SIZE;
        this.width = (int) place & 0xFF;
        this.stride = width;
        region.require(start, end - start);
        double leastBytes = inBlocks ? (double) count / BLOCK * BLOCK_BYTES : (double) count * width / Byte.SIZE;
        if (count < 0 || width > Long.SIZE || leastBytes > end - start) {
            throw region.corrupt(start, "an array of " + count + " numbers of " + width + " bits does not fit");
        }
    }

    private Packed(Region region, long count, long step, int firstBit, int width, int stride) {
        this.region = region;
        this.start = 0;
        this.end = region.length();
        this.count = count;
        this.step = step;
        this.inBlocks = false;
        this.base = 0;
        this.firstBit = firstBit;
        this.width = width;
        this.stride = stride;
    }

    /** Some bits of each record of a section, as version 1 has them. */
    public static Packed field(Region records, int recordBytes, int firstBit, int width) {
        return new Packed(records, records.length() / recordBytes, 0, firstBit, width, Byte.SIZE * recordBytes);
    }

    /** A section of plain 64-bit numbers. */
    public static Packed longs(Region records) {
        return field(records, Long.BYTES, 0, Long.SIZE);
    }

    /** The first multiples of a step, which take no bytes. The region is for errors. */
    public static Packed multiples(Region region, long count, long step) {
        return new Packed(region, count, step, 0, 0, 0);
    }

    /** Of a {@link #field}. */
    public Packed withoutLast() {
        return new Packed(region, count - 1, step, (int) firstBit, width, stride);
    }

    /** The array that follows this one. */
    public Packed next() {
        return new Packed(region, end);
    }

    /** The offset after it. */
    public long end() {
        return end;
    }

    public long count() {
        return count;
    }

    /** Checks the count, which nothing else need bound: an array of equal values takes no room. */
    public Packed requireCount(long least, long most) {
        if (count < least || count > most) {
            throw region.corrupt(
                    start,
                    "an array has " + count + " numbers, not " + (least == most ? "" : "from " + least + " to ")
                            + most);
        }
        return this;
    }

    public long get(long index) {
        if (index < 0 || index >= count) {
            throw missing(index);
        } else if (!inBlocks) {
            return base + index * step + (width == 0 ? 0 : Bits.read(region, firstBit + index * stride, width));
        }
        long block = blockOf(index);
        long place = region.getLong(block + Long.BYTES);
        return region.getLong(block) + index * step + Bits.read(region, bitOf(index, place), (int) place & 0xFF);
    }

    private long blockOf(long index) {
        return start + HEAD_BYTES + (index >>> BLOCK_SHIFT) * BLOCK_BYTES;
    }

    private long bitOf(long index, long place) {
        return (start + (place >>> 8)) * Byte.SIZE + (index & BLOCK - 1) * (place & 0xFF);
    }

    /** Copies some of the 64 values from a multiple of 64 on: those whose bits are set. */
    public void gather(long first, long picked, long[] into, int at) {
        int last = BLOCK - 1 - Long.numberOfLeadingZeros(picked);
        if (first < 0 || first + last >= count) {
            throw missing(first + last);
        }
        long place = inBlocks ? region.getLong(blockOf(first) + Long.BYTES) : width;
        int bits = (int) place & 0xFF;
        int to = at;
        if (bits == 0 || (bits > Bits.ONE_LOAD && bits != Long.SIZE)) {
            for (long left = picked; left != 0; left &= left - 1) {
                into[to++] = get(first + Long.numberOfTrailingZeros(left));
            }
            return;
        }
        long bit = inBlocks ? bitOf(first, place) : firstBit + first * stride;
        long firstBase = (inBlocks ? region.getLong(blockOf(first)) : base) + first * step;
        int apart = inBlocks ? bits : stride;
        int bytes = (((int) bit & 7) + last * apart >> 3) + Long.BYTES;
        MappedByteBuffer chunk = region.chunk(bit >> 3, bytes);
        int index = region.indexOf(bit >> 3, bytes);
        long mask = -1L >>> -bits;
        if (picked == -1L && step == 0 && 2 * apart <= Bits.ONE_LOAD) {
            // A large answer is mostly whole words of narrow values, of which one load holds two.
            for (int i = 0, shift = (int) bit & 7; i < BLOCK; i += 2, shift += 2 * apart) {
                long two = chunk.getLong(index + (shift >> 3)) >>> (shift & 7);
                into[at + i] = firstBase + (two & mask);
                into[at + i + 1] = firstBase + (two >>> apart & mask);
            }
            return;
        }
        for (long left = picked; left != 0; left &= left - 1) {
            int i = Long.numberOfTrailingZeros(left);
            int shift = ((int) bit & 7) + i * apart;
            into[to++] = firstBase + i * step + (chunk.getLong(index + (shift >> 3)) >>> (shift & 7) & mask);
        }
    }

    /** Yes only if the 64 values from a multiple of 64 on are all equal. */
    public boolean isUniform(long first) {
        return step == 0 && (inBlocks ? region.getByte(blockOf(first) + Long.BYTES) : width) == 0;
    }

    /** How many values are at most this one, in an array whose values each exceed the last by at least the step. */
    public long countUpTo(long value) {
        long low = 0;
        long high = count;
        // A block's first value is its base, so the bits of only one need be read.
        while (inBlocks && high - low > BLOCK) {
            long middle = (low + high + BLOCK) / 2 & -BLOCK;
            if (region.getLong(blockOf(middle)) + middle * step <= value) {
                low = middle;
            } else {
                high = middle;
            }
        }
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (get(middle) <= value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Brings a value into the cache, if there is such a one. The result means nothing, but must be used. */
    public int touch(long index) {
        long place = inBlocks && index < count ? region.getLong(blockOf(index) + Long.BYTES) : 0;
        return region.touch((inBlocks ? bitOf(index, place) : firstBit + index * stride) >> 3);
    }

    private CorruptIndexException missing(long index) {
        return corrupt("an array of " + count + " numbers has no number " + index);
    }

    /** Whether an ascending array has a value. */
    public boolean contains(long value) {
        long upTo = countUpTo(value);
        return upTo > 0 && get(upTo - 1) == value;
    }

    public CorruptIndexException corrupt(String problem) {
        return region.corrupt(start, problem);
    }

    /** Writes an array. It asks for each value three times, in order, and holds none. */
    public static void write(Sink out, long count, long step, LongUnaryOperator values) throws IOException {
        Span span = new Span(values, step);
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        long blockedBytes = 0;
        for (long first = 0; first < count; first += BLOCK) {
            blockedBytes += BLOCK_BYTES + span.read(first, count).bytes();
            least = Math.min(least, span.least);
            greatest = Math.max(greatest, span.greatest);
        }
        int width = count == 0 ? 0 : Bits.widthOf(greatest - least);
        long flatBytes = BLOCK_BYTES + (count * width + 7) / Byte.SIZE;
        boolean inBlocks = count > BLOCK && blockedBytes < (1 - WORTH_BLOCKS) * flatBytes;
        long length = HEAD_BYTES + (inBlocks ? blockedBytes : flatBytes) + 2 * Long.BYTES - 1 & -Long.BYTES;
        long end = out.position() + length;
        out.reserve(HEAD_BYTES).putLong(count).putLong(step).putLong(length).putLong(inBlocks ? 1 : 0);
        if (inBlocks) {
            long offset = HEAD_BYTES + (count + BLOCK - 1) / BLOCK * BLOCK_BYTES;
            for (long first = 0; first < count; first += BLOCK, offset += span.bytes()) {
                out.reserve(BLOCK_BYTES).putLong(span.read(first, count).least).putLong(offset << 8 | span.width());
            }
        } else {
            out.reserve(BLOCK_BYTES)
                    .putLong(count == 0 ? 0 : least)
                    .putLong((long) (HEAD_BYTES + BLOCK_BYTES) << 8 | width);
        }
        Bits bits = new Bits(out);
        for (long first = 0; first < count && (inBlocks || width > 0); first += BLOCK) {
            span.read(first, count);
            for (int i = 0; i < span.length; i++) {
                bits.put(span.residues[i] - (inBlocks ? span.least : least), inBlocks ? span.width() : width);
            }
        }
        bits.flush();
        out.put(new byte[2 * Long.BYTES], 0, (int) (end - out.position()));
    }

    /** The values of one block, less their steps. */
    private static final class Span {
        final long[] residues = new long[BLOCK];
        final LongUnaryOperator values;
        final long step;
        int length;
        long least;
        long greatest;

        Span(LongUnaryOperator values, long step) {
            this.values = values;
            this.step = step;
        }

        Span read(long first, long count) {
            length = (int) Math.min(BLOCK, count - first);
            least = Long.MAX_VALUE;
            greatest = Long.MIN_VALUE;
            for (int i = 0; i < length; i++) {
                residues[i] = values.applyAsLong(first + i) - (first + i) * step;
                least = Math.min(least, residues[i]);
                greatest = Math.max(greatest, residues[i]);
            }
            return this;
        }

        int width() {
            return Bits.widthOf(greatest - least);
        }

        int bytes() {
            return (length * width() + 7) / Byte.SIZE;
        }
    }
}
