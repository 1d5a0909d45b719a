package io.gptree.server;

import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The sorted answers of the queries that clients are paging through. A search finds ids in no order, so without this each page would
 * repeat all of it. The ids of all collections share one bound, and an answer too long for that is kept a stretch at a time.
 */
final class Matches {
    private static final long MOST_IDS = Math.min(1 << 24, Runtime.getRuntime().maxMemory() / 16 / Long.BYTES);
    private static final int MOST_QUERIES = 256;

    /** With fewer pages than this, searching again is as cheap. */
    private static final int MIN_PAGES = 4;

    private static final Map<Key, Stretch> KEPT = new LinkedHashMap<>(16, 0.75f, true);

    /** Sorting a stretch takes several times its memory, so one request does that at a time, and the others do without. */
    private static final Semaphore SORTING = new Semaphore(1);

    private static long held;

    private record Key(Matches owner, String query) {}

    private record Stretch(long from, Page page) {}

    interface Search {
        FeatureCursor find() throws IOException;
    }

    /** As a {@link Page}, with its features. The caller closes those. */
    record Shown(FeatureCursor features, @Nullable Long startOfNext, long matched) {}

    private final GpTree index;

    Matches(GpTree index) {
        this.index = index;
    }

    Shown show(Page page) {
        return new Shown(index.features(page.ids()), page.startOfNext(), page.matched());
    }

    /** Takes a text that only this query has. */
    Shown page(Supplier<String> query, long from, int size, Search search) throws IOException {
        if (from != Long.MIN_VALUE) {
            return show(laterPage(new Key(this, query.get()), from, size, search));
        }
        // Most clients want only the first page, and most answers have no other.
        FeatureCursor found = search.find();
        long matched = found.size().orElseThrow();
        return matched <= size ? new Shown(found.sortById(), null, matched) : show(collect(from, size, () -> found));
    }

    private static Page laterPage(Key key, long from, int size, Search search) throws IOException {
        Stretch known = find(key);
        Page page = known == null || known.from > from ? null : known.page.part(from, size);
        if (page != null) {
            return page;
        } else if (size > MOST_IDS / 2 / MIN_PAGES || !SORTING.tryAcquire()) {
            return collect(from, size, search);
        }
        try {
            int most = (int) MOST_IDS / 2;
            Stretch stretch = known != null && known.page.matched() > most
                    ? null
                    : new Stretch(Long.MIN_VALUE, collect(Long.MIN_VALUE, most, search));
            if (stretch == null || stretch.page.part(from, size) == null) {
                stretch = new Stretch(from, collect(from, most, search));
            }
            if (stretch.page.ids().length >= (long) MIN_PAGES * size) {
                keep(key, stretch);
            }
            return Objects.requireNonNull(stretch.page.part(from, size));
        } finally {
            SORTING.release();
        }
    }

    private static Page collect(long from, int size, Search search) throws IOException {
        Page.Collector collector = new Page.Collector(from, size);
        try (FeatureCursor found = search.find()) {
            while (found.next()) {
                collector.test(found.id());
            }
        }
        return collector.finish();
    }

    private static synchronized @Nullable Stretch find(Key key) {
        return KEPT.get(key);
    }

    private static synchronized void keep(Key key, Stretch stretch) {
        Stretch old = KEPT.put(key, stretch);
        held += stretch.page.ids().length - (old == null ? 0 : old.page.ids().length);
        for (Iterator<Stretch> oldest = KEPT.values().iterator();
                held > MOST_IDS || KEPT.size() > MOST_QUERIES;
                oldest.remove()) {
            held -= oldest.next().page.ids().length;
        }
    }
}
