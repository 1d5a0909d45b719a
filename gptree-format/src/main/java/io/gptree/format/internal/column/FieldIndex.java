package io.gptree.format.internal.column;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One indexed field. Its <em>categories</em> are its different values, in order, and a category's place is its <em>rank</em>. Each
 * part has the rank of its value, and each category has the {@link Marks} of its parts, ascending.
 *
 * <pre>
 * field  0 field number (4)   4 bytes a rank (4)   8 offsets of the marks, the categories and the ranks (8 each)
 *        32 for each kind of value, the rank after its last (4 each)   60 zero (4)
 * category    0 handle of the value among the properties, or -1 for null (8)   8 index of its first mark (8)
 * </pre>
 *
 * The records of the fields end the section, followed by their count (8).
 */
public final class FieldIndex {
    public static final int BYTES = 64;
    public static final int CATEGORY_BYTES = 16;

    private static final int KINDS = Scalar.Kind.values().length;

    public final int field;
    private final Region region;
    private final int rankBytes;
    private final int rankMask;
    private final long marks;
    private final long categories;
    private final long ranks;
    private final int[] kindEnds = new int[KINDS];

    private FieldIndex(Region region, long at) {
        this.region = region;
        this.field = region.getInt(at);
        this.rankBytes = region.getInt(at + 4);
        this.rankMask = -1 >>> -Byte.SIZE * rankBytes;
        this.marks = region.getLong(at + 8);
        this.categories = region.getLong(at + 16);
        this.ranks = region.getLong(at + 24);
        for (int kind = 0; kind < KINDS; kind++) {
            kindEnds[kind] = region.getInt(at + 32 + (long) kind * Integer.BYTES);
            if (kindEnds[kind] < (kind == 0 ? 0 : kindEnds[kind - 1])) {
                throw region.corrupt(at, "the kinds of value are out of order");
            }
        }
        region.require(categories, (categoryCount() + 1L) * CATEGORY_BYTES);
        if (field < 0 || rankBytes != rankBytes(categoryCount())) {
            throw region.corrupt(at, "the field or the width of its ranks is wrong");
        }
    }

    public static List<FieldIndex> readAll(Region region) {
        long count = region.getLong(region.length() - Long.BYTES);
        if (count < 0 || count > Limits.MAX_FIELDS) {
            throw region.corrupt(0, count + " fields");
        }
        List<FieldIndex> all = new ArrayList<>();
        for (long left = count; left > 0; left--) {
            all.add(new FieldIndex(region, region.length() - Long.BYTES - left * BYTES));
        }
        return List.copyOf(all);
    }

    public static void write(ByteBuffer out, int field, long marks, long categories, long ranks, int[] kindEnds) {
        out.putInt(field)
                .putInt(rankBytes(kindEnds[KINDS - 1]))
                .putLong(marks)
                .putLong(categories)
                .putLong(ranks);
        Arrays.stream(kindEnds).forEach(out::putInt);
        out.putInt(0);
    }

    public static int rankBytes(int categoryCount) {
        return categoryCount <= 1 << 8 ? 1 : categoryCount <= 1 << 16 ? 2 : 4;
    }

    public int categoryCount() {
        return kindEnds[KINDS - 1];
    }

    public int firstRank(Scalar.Kind kind) {
        return kind == Scalar.Kind.NULL ? 0 : kindEnds[kind.code - 1];
    }

    public int endRank(Scalar.Kind kind) {
        return kindEnds[kind.code];
    }

    /** More always follows the ranks, so four bytes can be read at any of them. */
    public int rankOf(int ordinal) {
        return region.getInt(ranks + (long) ordinal * rankBytes) & rankMask;
    }

    /** Reads the category of a rank. */
    public Scalar readCategory(int rank, PropertyCursor cursor, Scalar into) {
        return cursor.moveToHandle(region.getLong(categories + (long) rank * CATEGORY_BYTES), field)
                .read(into);
    }

    /** Also answers for the rank after the last. */
    public long firstMark(int rank) {
        long index = region.getLong(categories + (long) rank * CATEGORY_BYTES + Long.BYTES);
        if (index < 0 || index > region.length() / Integer.BYTES) {
            throw region.corrupt(categories + (long) rank * CATEGORY_BYTES, "the marks lie outside the section");
        }
        return index;
    }

    public long mark(long index) {
        return Integer.toUnsignedLong(region.getInt(marks + index * Integer.BYTES));
    }

    /** The index of the first of some ascending marks that is not below one, or their end. */
    public long search(long from, long to, long least) {
        long low = from;
        long high = to;
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (mark(middle) < least) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    public CorruptIndexException corrupt(String problem) {
        return region.corrupt(categories, "field " + field + ": " + problem);
    }
}
