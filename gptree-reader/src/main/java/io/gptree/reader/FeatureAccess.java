package io.gptree.reader;

import io.gptree.format.internal.GeometryLoader;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layer;
import io.gptree.format.internal.Layers;
import io.gptree.reader.internal.RelatedPairs;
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
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** How {@link GpTree} gives whole features: as cursors, as copies, by id, and in pairs. */
final class FeatureAccess {

    final SearcherPool searchers;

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

    FeatureCursor open(Subject subject, Function<Searcher, Found> search) {
        try (Loan loan = searchers.borrow()) {
            return new FeatureCursor(
                    this, search.apply(loan.searcher), loan.searcher.takeBatch(), subject, searchers.hold());
        }
    }

    void release(HitBatch batch, int ticket) {
        try (Loan loan = searchers.borrowAgain()) {
            loan.searcher.giveBack(batch);
        } finally {
            searchers.release(ticket);
        }
    }

    FeatureCursor withIds(long[] ids) {
        return open(Subject.NONE, searcher -> {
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

    <T extends @Nullable Object> T read(Function<Layers, T> reading) {
        try (Loan loan = searchers.borrow()) {
            return reading.apply(loan.searcher.index());
        }
    }

    Stream<Map.Entry<Long, Geometry>> geometries() {
        return Stream.of(read(index -> index.searched))
                .map(this::geometries)
                .reduce(Stream::concat)
                .orElseThrow();
    }

    private Stream<Map.Entry<Long, Geometry>> geometries(Layer layer) {
        IndexFile file = layer.file;
        return IntStream.range(0, file.parts.count())
                .filter(ordinal -> read(index -> layer.startsFeature(ordinal)))
                .mapToObj(ordinal ->
                        read(index -> Map.entry(file.parts.id(ordinal), GeometryLoader.loadOwner(file, ordinal))));
    }

    /** Takes the ids that match each of this index's features. */
    Stream<Pair> pairs(BiFunction<Long, Geometry, long[]> matches) {
        return geometries()
                .flatMap(row -> LongStream.of(matches.apply(row.getKey(), row.getValue()))
                        .mapToObj(match -> new Pair(row.getKey(), match)));
    }

    Stream<Pair> relatedIds(FeatureAccess rows, Relation relation) {
        return lendRelated(rows, relation, (row, matches, pairs) -> {
            while (matches.next()) {
                pairs.accept(new Pair(row.id(), matches.id()));
            }
        });
    }

    <T> Stream<T> related(FeatureAccess rows, Relation relation, BiFunction<FeatureCursor, FeatureCursor, T> reading) {
        return lendRelated(
                rows,
                relation,
                (row, matches, results) ->
                        results.accept(Objects.requireNonNull(reading.apply(row, matches), "what is read of a row")));
    }

    /** Lends each row that has a match, and its matches, to a reading that gives any number of results. */
    private <T> Stream<T> lendRelated(FeatureAccess rows, Relation relation, RowReading<T> reading) {
        Objects.requireNonNull(relation, "relation");
        long parts = Stream.of(rows.read(index -> index.searched))
                .mapToLong(layer -> layer.file.parts.count())
                .sum();
        RelatedPairs.Taker<T> lending = (row, rowBatch, matches, batch, measure, results) -> {
            try (FeatureCursor left = FeatureCursor.lend(rows, Found.of(row), rowBatch, Subject.NONE);
                    FeatureCursor right = FeatureCursor.lend(
                            this, matches, batch, Subject.ofRow(() -> measure.apply(left.current())))) {
                left.next();
                reading.read(left, right, results);
            }
        };
        return StreamSupport.stream(new RelatedPairs<>(searchers, rows.searchers, relation, lending, 0, parts), false);
    }

    private interface RowReading<T> {
        void read(FeatureCursor row, FeatureCursor matches, Consumer<? super T> results);
    }
}
