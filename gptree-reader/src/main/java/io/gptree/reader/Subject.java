package io.gptree.reader;

import io.gptree.reader.internal.Request;
import io.gptree.reader.internal.SearcherPool;
import io.gptree.reader.internal.SearcherPool.Loan;
import io.gptree.reader.internal.answer.Found;
import io.gptree.reader.internal.answer.StoredFeature;
import io.gptree.reader.internal.overlap.OverlapMeasure;
import io.gptree.reader.internal.overlap.OverlapMeasure.Known;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the features of a cursor were found for, and so are measured against. The cursor keeps their index mapped. */
final class Subject {
    /** Of features that were listed, and not searched for. */
    static final Subject NONE = new Subject(null, null);

    /** Of a look-up, whose features all hold its point. */
    static final Subject POINT = new Subject(null, null);

    private final @Nullable Query query;
    private final @Nullable Supplier<OverlapMeasure> row;
    private volatile @Nullable Map<Long, Double> distances;

    private Subject(@Nullable Query query, @Nullable Supplier<OverlapMeasure> row) {
        this.query = query;
        this.row = row;
    }

    static Subject of(Query query) {
        return new Subject(query, null);
    }

    static Subject ofRow(Supplier<OverlapMeasure> row) {
        return new Subject(null, row);
    }

    /** For a feature that the search has not measured. */
    double distance(SearcherPool index, StoredFeature feature) {
        if (query == null || !(query.request instanceof Request.Within)) {
            return 0;
        }
        Map<Long, Double> byId = distances;
        if (byId == null) {
            try (Loan loan = index.borrowAgain()) {
                byId = loan.searcher.neighbors(query.request, query.options).stream()
                        .collect(Collectors.toMap(Neighbor::id, Neighbor::distance));
            }
            distances = byId;
        }
        return byId.getOrDefault(feature.id(), Double.NaN);
    }

    @SuppressWarnings("ReferenceEquality")
    double overlap(SearcherPool index, StoredFeature feature, boolean asShare) {
        if (this == POINT) {
            return 1;
        }
        return measure(index, measure -> asShare ? measure.share(feature) : measure.overlap(feature));
    }

    /** Takes a feature that it may move. */
    @SuppressWarnings("ReferenceEquality")
    Found largestOverlap(SearcherPool index, Found found, StoredFeature feature) {
        if (this == NONE) {
            throw unmeasured();
        } else if (found.size() <= 1) {
            return found;
        } else if (this == POINT) {
            return Found.of(found.sortedById(feature).stream().findFirst().orElseThrow());
        }
        long[] hits = found.stream().toArray();
        return found.picking(hits, new int[] {(int) measure(index, measure -> measure.largest(hits, feature))});
    }

    private double measure(SearcherPool index, ToDoubleFunction<OverlapMeasure> reading) {
        if (row != null) {
            return reading.applyAsDouble(row.get());
        } else if (query == null) {
            throw unmeasured();
        }
        Known known = query.request instanceof Request.Range ? Known.MEETS : Known.NOTHING;
        try (Loan loan = index.borrowAgain()) {
            return reading.applyAsDouble(loan.searcher.overlaps(query.options).of(query.request.operand(), known));
        }
    }

    private static IllegalStateException unmeasured() {
        return new IllegalStateException("only the features of a query or of a join have an overlap");
    }
}
