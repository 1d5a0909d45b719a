package io.gptree.reader.internal;

import io.gptree.format.internal.IndexFile;
import io.gptree.reader.Pair;
import io.gptree.reader.Relation;
import io.gptree.reader.internal.SearcherPool.Loan;
import io.gptree.reader.internal.join.JoinProbe;
import io.gptree.reader.internal.shape.Operand;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Spliterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * The join of two indexes by a relation, for a range of the rows' parts. A probe settles most rows, and only the rest become
 * geometries and queries. Its size is estimated as the number of parts, so it splits evenly.
 */
public final class RelatedPairs implements Spliterator<Pair> {
    /** Between these the files are let go, so that closing one stops the join. */
    private static final int PARTS_AT_ONCE = 256;

    private final SearcherPool index;
    private final SearcherPool rows;
    private final Relation relation;
    private final int end;
    private final Queue<Pair> ofLastRow = new ArrayDeque<>();
    private int next;
    private @Nullable JoinProbe probe;

    public RelatedPairs(SearcherPool index, SearcherPool rows, Relation relation, int first, int end) {
        this.index = index;
        this.rows = rows;
        this.relation = relation;
        this.next = first;
        this.end = end;
    }

    @Override
    public boolean tryAdvance(Consumer<? super Pair> action) {
        while (ofLastRow.isEmpty() && next < end) {
            joinUpTo(next + 1, ofLastRow::add);
        }
        Pair pair = ofLastRow.poll();
        if (pair != null) {
            action.accept(pair);
        }
        return pair != null;
    }

    @Override
    public void forEachRemaining(Consumer<? super Pair> action) {
        while (!ofLastRow.isEmpty()) {
            action.accept(ofLastRow.remove());
        }
        while (next < end) {
            joinUpTo(next + Math.min(end - next, PARTS_AT_ONCE), action);
        }
    }

    private void joinUpTo(int limit, Consumer<? super Pair> action) {
        try (Loan ofIndex = index.borrow();
                Loan ofRows = rows.borrow()) {
            if (probe == null) {
                probe = new JoinProbe(ofIndex.searcher.context.file, ofRows.searcher.context.file);
            }
            while (next < limit) {
                joinRow(probe, ofRows.searcher.context.file, next++, action);
            }
        }
    }

    /** Every relation needs a point in common, so for the others the probe tells which rows to pass over. */
    private void joinRow(JoinProbe probing, IndexFile file, int ordinal, Consumer<? super Pair> action) {
        if (!GeometryLoader.isFirstPart(file, ordinal)) {
            return;
        }
        long id = file.parts.id(ordinal);
        if (!probing.probe(ordinal, relation == Relation.INTERSECTS ? JoinProbe.MAX_MATCHES : 0)) {
            ask(id, GeometryLoader.loadOwner(file, ordinal), action);
            return;
        }
        for (int i = 0; i < probing.count(); i++) {
            action.accept(new Pair(id, probing.match(i)));
        }
    }

    private void ask(long id, Geometry row, Consumer<? super Pair> action) {
        try (Loan loan = index.borrow()) {
            loan.searcher.forEach(new Request.Range(Operand.forOneUse(row), relation), QueryOptions.NONE, match -> {
                action.accept(new Pair(id, match));
                return true;
            });
        }
    }

    @Override
    public @Nullable Spliterator<Pair> trySplit() {
        if (end - next < 2 || !ofLastRow.isEmpty()) {
            return null;
        }
        int first = next;
        next += (end - next) / 2;
        return new RelatedPairs(index, rows, relation, first, next);
    }

    @Override
    public long estimateSize() {
        return (long) end - next;
    }

    @Override
    public int characteristics() {
        return ORDERED | DISTINCT | NONNULL | IMMUTABLE;
    }
}
