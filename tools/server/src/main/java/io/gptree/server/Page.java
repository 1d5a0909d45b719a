package io.gptree.server;

import java.util.Arrays;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Some of the ids that answer a query, ascending.
 *
 * @param startOfNext null on the last page
 * @param matched how many there are on all pages, or -1 if they were not counted
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
record Page(long[] ids, @Nullable Long startOfNext, long matched) {
    /** Keeps the smallest so many of the ids from one on, in whatever order they come. Its memory follows the page, not the matches. */
    static final class Collector implements LongPredicate {
        private final long from;
        private final int size;
        private long[] ids = new long[8];
        private int kept;

        /** Once more than a page is known, no larger id can matter. */
        private long ceiling = Long.MAX_VALUE;

        private long matched;

        Collector(long from, int size) {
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

        Page finish() {
            trim();
            return new Page(Arrays.copyOf(ids, Math.min(size, kept)), overflows() ? ceiling : null, matched);
        }
    }

    Page withMatched(long count) {
        return new Page(ids, startOfNext, count);
    }

    /** A shorter page out of this one, from an id that is not before its start. Null if that would run past its end. */
    @Nullable
    Page part(long from, int size) {
        int found = Arrays.binarySearch(ids, from);
        int first = found >= 0 ? found : ~found;
        int end = (int) Math.min(ids.length, (long) first + size);
        return end - first < size && startOfNext != null
                ? null
                : new Page(
                        Arrays.copyOfRange(ids, first, end),
                        end < ids.length ? Long.valueOf(ids[end]) : startOfNext,
                        matched);
    }
}
