package io.gptree.reader.internal;

import io.gptree.format.internal.GeometryLoader;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layer;
import io.gptree.reader.Relation;
import io.gptree.reader.internal.SearcherPool.Loan;
import io.gptree.reader.internal.answer.Hit;
import io.gptree.reader.internal.answer.StoredFeature;
import io.gptree.reader.internal.join.JoinProbe;
import io.gptree.reader.internal.shape.Operand;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Spliterator;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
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
    private final BiFunction<StoredFeature, StoredFeature, T> reading;
    private final Queue<T> ofLastRow = new ArrayDeque<>();

    /** The parts of a patch are counted on from those of its base. */
    private long next;

    /** One for each layer of the index, on one file of the rows. */
    private List<JoinProbe> probes = List.of();

    private long fileOfProbes;

    public RelatedPairs(
            SearcherPool index,
            SearcherPool rows,
            Relation relation,
            BiFunction<StoredFeature, StoredFeature, T> reading,
            long first,
            long end) {
        this.reading = reading;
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
                if (layer.startsFeature(ordinal)) {
                    StoredFeature row = ofRows.searcher.feature().moveTo(Hit.ofPart(side, ordinal));
                    StoredFeature match = ofIndex.searcher.feature();
                    joinRow(layer.file, ordinal, hit -> action.accept(reading.apply(row, match.moveTo(hit))));
                }
            }
        }
    }

    /** Every relation needs a point in common, so for the others the probe tells which rows to pass over. */
    private void joinRow(IndexFile file, int ordinal, LongConsumer hits) {
        for (int layer = 0; layer < probes.size(); layer++) {
            if (!probes.get(layer).probe(ordinal, relation == Relation.INTERSECTS ? JoinProbe.MAX_MATCHES : 0)) {
                ask(GeometryLoader.loadOwner(file, ordinal), hits);
                return;
            }
        }
        for (int layer = 0; layer < probes.size(); layer++) {
            for (int i = 0; i < probes.get(layer).count(); i++) {
                hits.accept(Hit.ofPart(layer, probes.get(layer).match(i)));
            }
        }
    }

    private void ask(Geometry row, LongConsumer hits) {
        try (Loan loan = index.borrow()) {
            loan.searcher.find(new Request.Range(Operand.forOneUse(row), relation), QueryOptions.NONE).stream()
                    .forEach(hits);
        }
    }

    @Override
    public @Nullable Spliterator<T> trySplit() {
        if (end - next < 2 || !ofLastRow.isEmpty()) {
            return null;
        }
        long first = next;
        next += (end - next) / 2;
        return new RelatedPairs<>(index, rows, relation, reading, first, next);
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
