package io.gptree.server;

import java.util.Arrays;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Keeps the smallest so many of the ids from one on, in whatever order they come. Its memory follows the page, not the matches. */
final class Page implements LongPredicate {
    private final long from;
    private final int size;
    private long[] ids = new long[8];
    private int kept;
    /** Once more than a page is known, no larger id can matter. */
    private long ceiling = Long.MAX_VALUE;

    private long matched;

    Page(long from, int size) {
        this.from = from;
        this.size = size;
    }

    @Override
    public boolean test(long id) {
        matched++;
        if (id >= from && id <= ceiling) {
            if (kept == ids.length && kept > 2L * size) {
                trim();
            }
            ids = kept == ids.length ? Arrays.copyOf(ids, 2 * kept) : ids;
            ids[kept++] = id;
        }
        return true;
    }

    /** One id more than the page is kept, to start the next. */
    private void trim() {
        Arrays.sort(ids, 0, kept);
        if (kept > size) {
            kept = size + 1;
            ceiling = ids[size];
        }
    }

    boolean overflows() {
        return kept > size;
    }

    long matched() {
        return matched;
    }

    long[] ids() {
        trim();
        return Arrays.copyOf(ids, Math.min(size, kept));
    }

    @Nullable
    Long startOfNext() {
        trim();
        return overflows() ? ceiling : null;
    }
}
