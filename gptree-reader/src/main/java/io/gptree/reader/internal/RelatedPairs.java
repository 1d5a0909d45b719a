package io.gptree.reader.internal;

import io.gptree.format.internal.GeometryLoader;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layer;
import io.gptree.reader.Relation;
import io.gptree.reader.internal.SearcherPool.Loan;
import io.gptree.reader.internal.answer.Found;
import io.gptree.reader.internal.answer.Hit;
import io.gptree.reader.internal.answer.HitBatch;
import io.gptree.reader.internal.answer.StoredFeature;
import io.gptree.reader.internal.join.JoinProbe;
import io.gptree.reader.internal.overlap.OverlapMeasure;
import io.gptree.reader.internal.shape.Operand;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * The join of two indexes by a relation, for a range of the rows' parts. A probe settles most rows, and only the rest become
 * geometries and queries. Its size is estimated as the number of parts, so it splits evenly.
 */
public final class RelatedPairs<T> implements Spliterator<T> {
    /** Between these the files are let go, so that closing one stops the join. */
    private static final int PARTS_AT_ONCE = 256;

    private final SearcherPool index;
    private final SearcherPool rows;
    private final Relation relation;
    private final long end;
    private final Taker<T> taker;
    private final Queue<T> ofLastRow = new ArrayDeque<>();

    /** The parts of a patch are counted on from those of its base. */
    private long next;

    /** One for each layer of the index, on one file of the rows. */
    private List<JoinProbe> probes = List.of();

    private long fileOfProbes;

    /** Whether each match of the last row is known to cover it. */
    private boolean isCovered;

    /** Takes the hit of a row that has matches, and those, each with a batch to read it in; and what measures their overlaps. */
    public interface Taker<T> {
        void take(
                long row,
                HitBatch rowBatch,
                Found matches,
                HitBatch batch,
                Function<StoredFeature, OverlapMeasure> measure,
                Consumer<? super T> results);
    }

    public RelatedPairs(
            SearcherPool index, SearcherPool rows, Relation relation, Taker<T> taker, long first, long end) {
        this.taker = taker;
        this.index = index;
        this.rows = rows;
        this.relation = relation;
        this.next = first;
        this.end = end;
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        while (ofLastRow.isEmpty() && next < end) {
            joinUpTo(next + 1, ofLastRow::add);
        }
        T pair = ofLastRow.poll();
        if (pair != null) {
            action.accept(pair);
        }
        return pair != null;
    }

    @Override
    public void forEachRemaining(Consumer<? super T> action) {
        while (!ofLastRow.isEmpty()) {
            action.accept(ofLastRow.remove());
        }
        while (next < end) {
            joinUpTo(next + Math.min(end - next, PARTS_AT_ONCE), action);
        }
    }

    private void joinUpTo(long limit, Consumer<? super T> action) {
        try (Loan ofIndex = index.borrow();
                Loan ofRows = rows.borrow()) {
            Layer[] layers = ofRows.searcher.index().searched;
            int inBase = layers[0].file.parts.count();
            HitBatch rowBatch = ofRows.searcher.takeBatch();
            HitBatch batch = ofIndex.searcher.takeBatch();
            Function<StoredFeature, OverlapMeasure> measure = row -> ofIndex.searcher
                    .overlaps(QueryOptions.NONE)
                    .of(row, isCovered ? OverlapMeasure.Known.COVERS : OverlapMeasure.Known.MEETS);
            while (next < limit) {
                int side = next < inBase ? 0 : 1;
                Layer layer = layers[side];
                if (fileOfProbes != layer.file.serial) {
                    probes = Stream.of(ofIndex.searcher.index().searched)
                            .map(searched -> new JoinProbe(searched, layer.file))
                            .toList();
                    fileOfProbes = layer.file.serial;
                }
                int ordinal = (int) (next < inBase ? next : next - inBase);
                next++;
                Found matches = layer.startsFeature(ordinal) ? matchesOf(layer.file, ordinal) : null;
                if (matches != null && matches.size() > 0) {
                    taker.take(Hit.ofPart(side, ordinal), rowBatch, matches, batch, measure, action);
                }
            }
            ofRows.searcher.giveBack(rowBatch);
            ofIndex.searcher.giveBack(batch);
        }
    }

    /** Every relation needs a point in common, so for the others the probe tells which rows to pass over. */
    private Found matchesOf(IndexFile file, int ordinal) {
        int count = 0;
        isCovered = true;
        for (JoinProbe probe : probes) {
            if (!probe.probe(ordinal, relation == Relation.INTERSECTS ? JoinProbe.MAX_MATCHES : 0)) {
                isCovered = false;
                return ask(GeometryLoader.loadOwner(file, ordinal));
            }
            count += probe.count();
            isCovered &= probe.matchesCover();
        }
        long[] hits = new long[count];
        for (int layer = probes.size() - 1; layer >= 0; layer--) {
            for (int i = probes.get(layer).count() - 1; i >= 0; i--) {
                hits[--count] = Hit.ofPart(layer, probes.get(layer).match(i));
            }
        }
        return Found.of(hits);
    }

    private Found ask(Geometry row) {
        try (Loan loan = index.borrow()) {
            return loan.searcher.find(new Request.Range(Operand.forOneUse(row), relation), QueryOptions.NONE);
        }
    }

    @Override
    public @Nullable Spliterator<T> trySplit() {
        if (end - next < 2 || !ofLastRow.isEmpty()) {
            return null;
        }
        long first = next;
        next += (end - next) / 2;
        return new RelatedPairs<>(index, rows, relation, taker, first, next);
    }

    @Override
    public long estimateSize() {
        return end - next;
    }

    @Override
    public int characteristics() {
        return ORDERED | NONNULL | IMMUTABLE;
    }
}
