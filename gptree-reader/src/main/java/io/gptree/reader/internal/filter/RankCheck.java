package io.gptree.reader.internal.filter;

import io.gptree.format.internal.column.FieldIndex;
import io.gptree.format.internal.tree.Marks;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tests an indexed field by its ranks. A few categories are followed in the file's own lists. The marks of many are merged into
 * one list, once the searches have done as much work without it as that will take.
 */
final class RankCheck implements Check {
    private static final int MAX_LISTS = 8;
    static final int MAX_MERGED = 1 << 16;

    /** A cell that is opened in vain costs about as much as merging so many marks. */
    private static final int MARKS_PER_CELL = 4;

    private final FieldIndex index;
    private final Ranks ranks;
    private final long markCount;
    private final double density;
    private final boolean mergeable;
    private MarkList @Nullable [] lists;
    private long asked;

    /** Takes how many marks it may hold on the heap. */
    RankCheck(FieldIndex index, Ranks ranks, long room) {
        this.index = index;
        this.ranks = ranks;
        long marks = 0;
        long categories = 0;
        for (int range = 0; range < ranks.rangeCount(); range++) {
            marks += Math.max(0, index.firstMark(ranks.end(range)) - index.firstMark(ranks.first(range)));
            categories += ranks.end(range) - ranks.first(range);
        }
        this.markCount = marks;
        this.mergeable = categories > 1 && marks <= room;
        this.density =
                categories > MAX_LISTS && !mergeable ? 1 : marks / (1.0 + index.firstMark(index.categoryCount()));
        if (categories <= MAX_LISTS) {
            lists = IntStream.range(0, ranks.rangeCount())
                    .flatMap(range -> IntStream.range(ranks.first(range), ranks.end(range)))
                    .mapToObj(rank -> new MarkList(index::mark, index.firstMark(rank), index.firstMark(rank + 1)))
                    .toArray(MarkList[]::new);
        }
    }

    /** How many marks it may come to hold. */
    long roomTaken() {
        return mergeable ? markCount : 0;
    }

    @Override
    public boolean passes(int ordinal, FeatureValues values) {
        return ranks.contains(index.rankOf(ordinal));
    }

    @Override
    public long nextMark(long mark) {
        if (mergeable && asked++ == markCount / MARKS_PER_CELL) {
            lists = new MarkList[] {merge()};
        }
        if (lists == null) {
            return mark;
        }
        long next = Marks.NONE;
        for (MarkList list : lists) {
            next = Math.min(next, list.next(mark));
        }
        return next;
    }

    private MarkList merge() {
        // With the top bit turned over, they sort as unsigned.
        int[] marks = new int[(int) markCount];
        int count = 0;
        for (int range = 0; range < ranks.rangeCount(); range++) {
            for (long i = index.firstMark(ranks.first(range)), end = index.firstMark(ranks.end(range)); i < end; i++) {
                marks[count++] = (int) index.mark(i) ^ Integer.MIN_VALUE;
            }
        }
        Arrays.sort(marks);
        return new MarkList(i -> (long) marks[(int) i] - Integer.MIN_VALUE, 0, count);
    }

    @Override
    public double density() {
        return density;
    }

    @Override
    public boolean isQuick() {
        return true;
    }
}
