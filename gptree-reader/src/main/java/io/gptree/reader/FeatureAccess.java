package io.gptree.reader;

import io.gptree.reader.internal.Request;
import io.gptree.reader.internal.Searcher;
import io.gptree.reader.internal.SearcherPool;
import io.gptree.reader.internal.SearcherPool.Loan;
import io.gptree.reader.internal.answer.Found;
import io.gptree.reader.internal.answer.HitBatch;
import io.gptree.reader.internal.answer.StoredFeature;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How {@link GpTree} gives whole features: as cursors, as copies, and by id. */
final class FeatureAccess {

    private final SearcherPool searchers;

    /** Made on first use. Its members are final, so a race only makes two. */
    private @Nullable Fields fields;

    FeatureAccess(SearcherPool searchers) {
        this.searchers = searchers;
    }

    /** The caller keeps the index mapped. */
    Fields fields() {
        Fields known = fields;
        if (known == null) {
            try (Loan loan = searchers.borrowAgain()) {
                known = new Fields(loan.searcher.index().top);
            }
            fields = known;
        }
        return known;
    }

    FeatureCursor open(@Nullable Query query, Function<Searcher, Found> search) {
        try (Loan loan = searchers.borrow()) {
            Query unmeasured = query != null && query.request instanceof Request.Within ? query : null;
            FeatureCursor cursor =
                    new FeatureCursor(this, search.apply(loan.searcher), loan.searcher.takeBatch(), unmeasured, true);
            searchers.hold();
            return cursor;
        }
    }

    void release(HitBatch batch) {
        try (Loan loan = searchers.borrowAgain()) {
            loan.searcher.giveBack(batch);
        } finally {
            searchers.release();
        }
    }

    FeatureCursor withIds(long[] ids) {
        return open(null, searcher -> {
            long[] hits = new long[ids.length];
            Arrays.setAll(hits, i -> searcher.feature().moveToId(ids[i]).hit());
            return Found.of(hits);
        });
    }

    /** It holds the index only while it copies a feature, so one that is dropped half read pins nothing. */
    Stream<Feature> stream(Query query) {
        Found found;
        try (Loan loan = searchers.borrow()) {
            // A feature has its distance, so a query within one is asked as a search that measures.
            found = loan.searcher.find(
                    query.request instanceof Request.Within ? query.request.measuring() : query.request, query.options);
        }
        double[] distances = found.distances();
        if (distances == null) {
            return found.stream().mapToObj(hit -> copy(hit, 0));
        }
        long[] hits = found.stream().toArray();
        return IntStream.range(0, hits.length).mapToObj(place -> copy(hits[place], distances[place]));
    }

    private Feature copy(long hit, double distance) {
        try (Loan loan = searchers.borrow()) {
            return new Feature(fields(), loan.searcher.feature().moveTo(hit), distance);
        }
    }

    <T extends @Nullable Object> T byId(long id, Function<StoredFeature, T> reading) {
        try (Loan loan = searchers.borrow()) {
            return reading.apply(loan.searcher.feature().moveToId(id));
        }
    }

    <T> BiFunction<StoredFeature, StoredFeature, T> pairedWith(
            FeatureAccess rows, BiFunction<FeatureCursor, FeatureCursor, T> reading) {
        return (row, match) -> {
            try (FeatureCursor left = FeatureCursor.lend(rows, row);
                    FeatureCursor right = FeatureCursor.lend(this, match)) {
                return Objects.requireNonNull(reading.apply(left, right), "what is read of a pair");
            }
        };
    }

    /** By id. The caller keeps the index mapped. */
    Map<Long, Double> distancesOf(Query query) {
        try (Loan loan = searchers.borrowAgain()) {
            return loan.searcher.neighbors(query.request, query.options).stream()
                    .collect(Collectors.toMap(Neighbor::id, Neighbor::distance));
        }
    }
}
