package io.gptree.cli.join;

import io.gptree.cli.query.Matching;
import io.gptree.format.FieldType;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.record.RowBatch;
import io.gptree.io.record.Schema;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.Long2ObjectHashMap;

/** What the rows of a join come to for each indexed feature. Each task adds up its own rows, and those totals are merged in order. */
final class Totals implements Closeable {
    private static final int MOST_COUNTS_HELD = 1 << 20;
    private static final int FEATURES_AT_ONCE = 1 << 10;

    final Tally tally = new Tally(MOST_COUNTS_HELD);
    private final boolean showsCount;
    private final List<Aggregate> aggregates;

    /** Empty where there is only the count. */
    private final Long2ObjectHashMap<Group> groups = new Long2ObjectHashMap<>();

    private final class Group {
        long count;
        final List<Aggregate.State> states =
                aggregates.stream().map(Aggregate::newState).toList();

        Group merge(Group later) {
            for (int i = 0; i < states.size(); i++) {
                states.get(i).merge(later.states.get(i));
            }
            return this;
        }
    }

    Totals(boolean showsCount, List<Aggregate> aggregates) {
        this.showsCount = showsCount;
        this.aggregates = aggregates;
    }

    boolean isOnlyCount() {
        return aggregates.isEmpty();
    }

    boolean readsRows() {
        return aggregates.stream().anyMatch(aggregate -> !aggregate.isMeasure());
    }

    boolean measures() {
        return aggregates.stream().anyMatch(aggregate -> aggregate.isMeasure() || aggregate.isWeighted());
    }

    /** Takes the pairs of one task, on its thread. */
    final class Part {
        private final OrderedExecutor.Turn turn;
        private final TypedValue reader = new TypedValue();
        private Long2ObjectHashMap<Group> own = new Long2ObjectHashMap<>();

        Part(OrderedExecutor.Turn turn) {
            this.turn = turn;
        }

        void add(ValueRow row, FeatureCursor match) throws IOException {
            Group group = count(match.id());
            for (int i = 0; i < aggregates.size(); i++) {
                add(aggregates.get(i), row, match, group.states.get(i));
            }
        }

        void addOnlyCount(long id) throws IOException {
            count(id);
        }

        private Group count(long id) throws IOException {
            Group group = own.get(id);
            if (group == null) {
                if (own.size() >= FEATURES_AT_ONCE) {
                    deliver();
                }
                group = new Group();
                own.put(id, group);
            }
            group.count++;
            return group;
        }

        private void add(Aggregate aggregate, ValueRow row, FeatureCursor match, Aggregate.State state) {
            Object value;
            Object written;
            if (aggregate.isMeasure()) {
                value = aggregate.field().equals("share") ? Matching.shareOf(match) : (Object) match.overlap();
                written = value;
            } else {
                int place = row.placeOf(aggregate.field());
                FieldType type = aggregate.type();
                value = place < 0 ? null : type == null ? row.value(place) : reader.read(type, row, place);
                if (TypedValue.UNFIT.equals(value)) {
                    throw new BadRecordException(aggregate.field() + " is " + BadRecordException.quote(row.text(place))
                            + ", which is not of type " + type);
                }
                written = place < 0 || (aggregate.kind().adds() && value instanceof Number)
                        ? value
                        : row.asWritten(place);
            }
            double share = aggregate.isWeighted() && value != null ? match.share() : 1;
            if (value != null && written != null && !Double.isNaN(share)) {
                state.add(value, written, share);
            }
        }

        void deliver() throws IOException {
            Long2ObjectHashMap<Group> full = own;
            own = new Long2ObjectHashMap<>();
            turn.deliver(() -> {
                for (Map.Entry<Long, Group> each : full.entrySet()) {
                    tally.add(each.getKey(), each.getValue().count);
                    if (!isOnlyCount()) {
                        groups.merge(each.getKey(), each.getValue(), Group::merge);
                    }
                }
            });
        }
    }

    List<Schema.Column> columns() {
        return Stream.concat(
                        showsCount ? Stream.of(Schema.Column.of("count", FieldType.Kind.INTEGER)) : Stream.empty(),
                        aggregates.stream().map(Aggregate::column))
                .toList();
    }

    /** Writes the features that have a match, or all, in order of id. */
    void write(Matching matching, boolean all, boolean withGeometry, RowBatch out) throws IOException {
        GpTree index = matching.queries.index;
        tally.finish();
        if (all) {
            write(index.allFeatures(matching.queries.question.filter()), matching, tally::take, withGeometry, out);
        }
        while (tally.hasNext()) {
            Long2LongHashMap counts = new Long2LongHashMap(0);
            LongStream.Builder ids = LongStream.builder();
            while (tally.hasNext() && counts.size() < FEATURES_AT_ONCE) {
                ids.add(tally.nextId());
                counts.put(tally.nextId(), tally.take(tally.nextId()));
            }
            write(index.features(ids.build().toArray()), matching, counts::get, withGeometry, out);
        }
        out.deliver();
    }

    private void write(
            FeatureCursor features, Matching matching, LongUnaryOperator counts, boolean withGeometry, RowBatch out)
            throws IOException {
        try (features) {
            while (features.next()) {
                ValueBatch row = matching.put(features, out.startRow());
                long count = counts.applyAsLong(features.id());
                if (showsCount) {
                    row.putLong("count", count);
                }
                Group group = groups.get(features.id());
                for (int i = 0; i < aggregates.size(); i++) {
                    row.put("", group == null ? null : group.states.get(i).result());
                }
                out.endRow(withGeometry ? features.geometry() : null);
            }
        }
    }

    @Override
    public void close() throws IOException {
        tally.close();
    }
}
