package io.gptree.format.internal.tree;

import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;

/**
 * The parts of a base that a patch has deleted or replaced, as a bit for each ordinal, less the words that are all zero.
 *
 * <pre>
 * first   a packed array of the dead nodes, ascending: those below which only such parts are listed
 * groups  for each 4,096 ordinals: 0 a bit for each of its words that is there (8)   8 the words before those (8)
 * words   8 bytes each
 * </pre>
 */
public final class Tombstones {
    private static final int WORD_SHIFT = 6;
    private static final int GROUP_SHIFT = 12;
    private static final int GROUP_BYTES = 16;

    private final Packed deadNodes;
    private final Region groups;
    private final Region words;

    public Tombstones(Region region, int partCount) {
        this.deadNodes = new Packed(region, 0);
        this.groups = region.from(deadNodes.end());
        this.words = groups.from((long) groupCount(partCount) * GROUP_BYTES);
    }

    /** One more word than the parts need can be asked for. */
    private static int groupCount(int partCount) {
        return (partCount + Long.SIZE >>> GROUP_SHIFT) + 1;
    }

    /** Both arrays ascend. */
    public static void write(Sink out, long[] deadNodes, Packed ordinals, int partCount) throws IOException {
        Packed.write(out, deadNodes.length, 1, i -> deadNodes[(int) i]);
        long before = 0;
        for (int group = 0, i = 0; group < groupCount(partCount); group++) {
            long present = 0;
            for (; i < ordinals.count() && ordinals.get(i) >>> GROUP_SHIFT == group; i++) {
                present |= 1L << (ordinals.get(i) >>> WORD_SHIFT);
            }
            out.reserve(GROUP_BYTES).putLong(present).putLong(before);
            before += Long.bitCount(present);
        }
        long word = 0;
        for (int i = 0; i < ordinals.count(); i++) {
            word |= 1L << ordinals.get(i);
            if (i + 1 == ordinals.count() || ordinals.get(i + 1) >>> WORD_SHIFT != ordinals.get(i) >>> WORD_SHIFT) {
                out.reserve(Long.BYTES).putLong(word);
                word = 0;
            }
        }
    }

    public boolean contains(int ordinal) {
        return (wordOf(ordinal) >>> ordinal & 1) != 0;
    }

    /** A bit for each of the 64 parts from an ordinal on. */
    public long from(int first) {
        return wordOf(first) >>> first | ((first & Long.SIZE - 1) == 0 ? 0 : wordOf(first + Long.SIZE) << -first);
    }

    private long wordOf(int ordinal) {
        long group = (long) (ordinal >>> GROUP_SHIFT) * GROUP_BYTES;
        long present = groups.getLong(group);
        long bit = 1L << (ordinal >>> WORD_SHIFT);
        return (present & bit) == 0
                ? 0
                : words.getLong((groups.getLong(group + Long.BYTES) + Long.bitCount(present & bit - 1)) * Long.BYTES);
    }

    /** Yes only if all that is listed in or below a cell is gone, but for the polygons that cover it. */
    public boolean isDead(Cursor cell) {
        return deadNodes.count() > 0
                && cell.firstHome() < cell.endHome()
                && contains(cell.firstHome())
                && deadNodes.contains(cell.node());
    }
}
