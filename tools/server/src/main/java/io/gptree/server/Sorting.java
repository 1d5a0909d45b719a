package io.gptree.server;

import io.gptree.format.value.ValueOrder;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.text.Columns;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The order that {@code sortby} asks for. Nulls come last, and ties go by id. Its memory follows the page, not the matches. */
final class Sorting {
    private record Key(Field field, boolean descends) {}

    private record Row(long id, List<@Nullable Object> values) {}

    private final Version version;
    private final List<Key> keys = new ArrayList<>();

    Sorting(String sortby, Version version) {
        this.version = version;
        List<String> indexed = version.index.indexedFields();
        for (String key : sortby.split(",", -1)) {
            // A plus that was not encoded has become a space.
            String name = key.replaceFirst("^[-+ ]", "");
            int field = Columns.find(name, indexed);
            if (field < 0) {
                throw new Refusal(
                        400,
                        "sortby takes only indexed fields, and " + BadRecordException.quote(name) + " is not one; "
                                + (indexed.isEmpty()
                                        ? "build the index with --index-fields"
                                        : "they are " + String.join(", ", indexed)));
            }
            keys.add(new Key(version.index.field(indexed.get(field)), key.startsWith("-")));
        }
    }

    /** Takes the id of its first feature, or null for the first page, and closes the cursor. */
    Page page(FeatureCursor matches, @Nullable Long from, int size, TimeLimit time) {
        try (matches) {
            if (from != null && !version.index.hasId(from)) {
                throw new Refusal(400, "the feature at which this page starts is gone; start again");
            }
            Row start = from == null ? null : version.stored.read(from, this::rowOf);
            PriorityQueue<Row> best = new PriorityQueue<>((a, b) -> compare(b, a));
            long matched = 0;
            while (matches.next()) {
                if (matched++ % 256 == 0) {
                    time.check();
                }
                Row row = rowOf(matches);
                if ((start == null || compare(row, start) >= 0)
                        && (best.size() <= size || compare(row, best.element()) < 0)) {
                    best.add(row);
                }
                if (best.size() > size + 1) {
                    best.remove();
                }
            }
            Long next = best.size() > size ? best.remove().id : null;
            return new Page(
                    best.stream().sorted(this::compare).mapToLong(Row::id).toArray(), next, matched);
        }
    }

    private Row rowOf(FeatureCursor feature) {
        List<@Nullable Object> values = new ArrayList<>(keys.size());
        keys.forEach(key -> values.add(comparable(key.field, feature)));
        return new Row(feature.id(), values);
    }

    private static @Nullable Object comparable(Field field, FeatureCursor feature) {
        Object value = feature.property(field);
        return value == null ? null : ValueOrder.key(field.type().orElse(null), value);
    }

    private int compare(Row a, Row b) {
        for (int i = 0; i < keys.size(); i++) {
            Object one = a.values.get(i);
            Object other = b.values.get(i);
            int order = one == null || other == null
                    ? Boolean.compare(one == null, other == null)
                    : keys.get(i).descends ? ValueOrder.compare(other, one) : ValueOrder.compare(one, other);
            if (order != 0) {
                return order;
            }
        }
        return Long.compare(a.id, b.id);
    }
}
