package io.gptree.io.parquet;

import io.gptree.format.value.ValueBytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.agrona.collections.Long2LongHashMap;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/**
 * Makes the pages of one column in one row group: codes of a dictionary for as long as that pays, and otherwise plain values. The library's
 * own column writers take several times as long.
 */
final class ChunkEncoder {
    /** Each page is compressed on its own, and geometries repeat each other from far back. */
    private static final int PAGE_BYTES = (int) Math.min(4 << 20, RowGroups.BYTES / 4);

    private static final int PAGE_ROWS = 1 << 16;
    private static final int MOST_WORDS = 1 << 15;

    /** With no repeat among so many values, the dictionary is given up at once. */
    private static final int PATIENCE = 1 << 11;

    private final PrimitiveType type;
    private final PageWriter out;
    private final ValueBytes plain = new ValueBytes();
    private final ValueBytes words = new ValueBytes();
    private final Long2LongHashMap codesOfNumbers = new Long2LongHashMap(-1);
    private final Map<Binary, Integer> codesOfBytes = new HashMap<>();
    private boolean hasDictionary;
    private int wordCount;
    private int wordsUsed;

    // Those of the page that is being filled.
    private final BitSet nulls = new BitSet();
    private int[] codes = new int[16];
    private int rows;
    private int values;
    private long least;
    private long greatest;

    ChunkEncoder(PrimitiveType type, PageWriter out) {
        this.type = type;
        this.out = out;
        this.hasDictionary = !is(PrimitiveTypeName.BOOLEAN) && !is(PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY);
    }

    private boolean is(PrimitiveTypeName name) {
        return type.getPrimitiveTypeName() == name;
    }

    void addNull() throws IOException {
        nulls.set(rows);
        endRow();
    }

    /** A boolean is 0 or 1, and a double its bits. */
    void add(long number) throws IOException {
        long ordered = is(PrimitiveTypeName.DOUBLE) ? inOrder(number) : number;
        least = values == 0 ? ordered : Math.min(least, ordered);
        greatest = values == 0 ? ordered : Math.max(greatest, ordered);
        put(number, plain);
        long code = hasDictionary ? codesOfNumbers.get(number) : is(PrimitiveTypeName.BOOLEAN) ? number : 0;
        if (code < 0) {
            code = wordCount++;
            codesOfNumbers.put(number, code);
            put(number, words);
        }
        endValue((int) code);
    }

    /** Turns the bits of a double into a number that sorts as it does, and back. */
    private static long inOrder(long bits) {
        return bits ^ bits >> 63 >>> 1;
    }

    private void put(long number, ValueBytes into) {
        if (is(PrimitiveTypeName.INT32)) {
            into.reserve(Integer.BYTES).putInt((int) number);
        } else {
            into.reserve(Long.BYTES).putLong(number);
        }
    }

    void add(byte[] bytes, int from, int length) throws IOException {
        put(bytes, from, length, plain);
        Integer code = hasDictionary
                ? codesOfBytes.get(Binary.fromConstantByteArray(bytes, from, length))
                : Integer.valueOf(0);
        if (code == null) {
            code = wordCount++;
            codesOfBytes.put(Binary.fromConstantByteArray(Arrays.copyOfRange(bytes, from, from + length)), code);
            put(bytes, from, length, words);
        }
        endValue(code);
    }

    private void put(byte[] bytes, int from, int length, ValueBytes into) {
        ByteBuffer room = into.reserve((long) Integer.BYTES + length);
        (is(PrimitiveTypeName.BINARY) ? room.putInt(length) : room).put(bytes, from, length);
    }

    private void endValue(int code) throws IOException {
        codes = values < codes.length ? codes : Arrays.copyOf(codes, 2 * values);
        codes[values++] = code;
        hasDictionary = hasDictionary
                && wordCount <= MOST_WORDS
                && words.reserve(0).position() <= PAGE_BYTES / 4
                && (values != PATIENCE || wordsUsed > 0 || wordCount < PATIENCE);
        endRow();
    }

    private void endRow() throws IOException {
        if (++rows == PAGE_ROWS || plain.reserve(0).position() >= PAGE_BYTES) {
            writePage();
        }
    }

    @SuppressWarnings("deprecation") // These are the encodings of version 1 pages, which every reader has.
    private void writePage() throws IOException {
        hasDictionary &= wordsUsed > 0 || 4L * wordCount <= 3L * values;
        boolean isCoded = hasDictionary && values > 0;
        int width = Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(wordCount - 1));
        BytesInput levels = runs(1, rows, row -> nulls.get(row) ? 0 : 1);
        BytesInput body = isCoded
                ? BytesInput.concat(
                        BytesInput.from(new byte[] {(byte) width}), runs(width, values, value -> codes[value]))
                : is(PrimitiveTypeName.BOOLEAN) ? bits() : bytesOf(plain);
        out.writePage(
                BytesInput.concat(BytesInput.fromInt((int) levels.size()), levels, body),
                rows,
                rows,
                statistics(),
                Encoding.RLE,
                Encoding.RLE,
                isCoded ? Encoding.PLAIN_DICTIONARY : Encoding.PLAIN);
        wordsUsed = isCoded ? wordCount : wordsUsed;
        plain.reserve(0).clear();
        nulls.clear();
        rows = 0;
        values = 0;
    }

    private static BytesInput runs(int width, int count, IntUnaryOperator values) throws IOException {
        RunLengthBitPackingHybridEncoder runs =
                new RunLengthBitPackingHybridEncoder(width, 1 << 10, PAGE_BYTES, HeapByteBufferAllocator.getInstance());
        for (int i = 0; i < count; i++) {
            runs.writeInt(values.applyAsInt(i));
        }
        return runs.toBytes();
    }

    private BytesInput bits() {
        byte[] bits = new byte[(values + 7) / Byte.SIZE];
        IntStream.range(0, values).forEach(i -> bits[i / Byte.SIZE] |= (byte) (codes[i] << i % Byte.SIZE));
        return BytesInput.from(bits);
    }

    private static BytesInput bytesOf(ValueBytes bytes) {
        return BytesInput.from(bytes.reserve(0).array(), 0, bytes.reserve(0).position());
    }

    /** Only numbers have them. A NaN lies beyond the infinities, and spoils them. */
    private Statistics<?> statistics() {
        Statistics<?> range = Statistics.createStats(type);
        boolean isDouble = is(PrimitiveTypeName.DOUBLE);
        if (!isDouble && !is(PrimitiveTypeName.INT64) && !is(PrimitiveTypeName.INT32)) {
            return Statistics.getBuilderForReading(type).build();
        }
        for (long end : values == 0 ? new long[0] : new long[] {least, greatest}) {
            if (isDouble && Double.isNaN(Double.longBitsToDouble(inOrder(end)))) {
                return Statistics.getBuilderForReading(type).build();
            } else if (isDouble) {
                range.updateStats(Double.longBitsToDouble(inOrder(end)));
            } else if (is(PrimitiveTypeName.INT64)) {
                range.updateStats(end);
            } else {
                range.updateStats((int) end);
            }
        }
        range.incrementNumNulls((long) rows - values);
        return range;
    }

    @SuppressWarnings("deprecation") // As in writePage.
    void finish() throws IOException {
        if (rows > 0) {
            writePage();
        }
        if (wordsUsed > 0) {
            out.writeDictionaryPage(new DictionaryPage(bytesOf(words), wordCount, Encoding.PLAIN_DICTIONARY));
        }
    }
}
