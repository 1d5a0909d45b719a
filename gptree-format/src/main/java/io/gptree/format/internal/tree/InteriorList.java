package io.gptree.format.internal.tree;

import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

/**
 * The polygons that cover a leaf, as a chain of blocks in the lists. Leaves share the blocks of their ancestors. A leaf's record starts
 * with a link, as a block does. A link counts 4-byte words backwards, and is 0 for none.
 * It is the paper's IL.
 *
 * <pre>
 * 0 link to the rest (4)   4 count (4)   8 ordinals (4 each)
 * </pre>
 */
public final class InteriorList {
    public static final long NONE = -1;

    private static final int COUNT_OFFSET = Integer.BYTES;
    private static final int ORDINALS_OFFSET = COUNT_OFFSET + Integer.BYTES;

    private InteriorList() {}

    /** The link from the record or block at one offset to the block at another, or to {@link #NONE}. */
    public static int link(long from, long block) {
        return block == NONE ? 0 : Math.toIntExact((from - block) / Integer.BYTES);
    }

    public static void writeBlock(Sink out, int link, int count, IntUnaryOperator ordinals) throws IOException {
        out.reserve(ORDINALS_OFFSET).putInt(link).putInt(count);
        for (int i = 0; i < count; i++) {
            out.reserve(Integer.BYTES).putInt(ordinals.applyAsInt(i));
        }
    }

    static boolean isEmpty(Region lists, long leaf) {
        return lists.getInt(leaf) == 0;
    }

    static void forEach(Region lists, long leaf, IntConsumer receiver) {
        long block = leaf;
        for (int back = lists.getInt(block); back != 0; back = lists.getInt(block)) {
            block -= Integer.toUnsignedLong(back) * Integer.BYTES;
            for (int i = 0, count = lists.getInt(block + COUNT_OFFSET); i < count; i++) {
                receiver.accept(lists.getInt(block + ORDINALS_OFFSET + (long) i * Integer.BYTES) & Integer.MAX_VALUE);
            }
        }
    }
}
