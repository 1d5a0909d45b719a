package io.gptree.reader.internal.filter;

import io.gptree.format.internal.Layer;
import io.gptree.format.internal.column.FieldIndex;
import io.gptree.reader.internal.deadline.Deadline;
import java.util.List;

/**
 * A condition, bound to one file. Finding the categories of a wide filter can cost far more than a small query does. So it starts by
 * reading each feature's own values, and turns to the indexed fields once that has cost more than they will.
 */
final class Binding {
    /** So many reads of categories cost about as much as the least of queries. */
    private static final int FREE_READS = 64;

    final Condition condition;
    final Layer layer;
    private final Condition simplified;
    Check check;
    double density = 1;
    boolean isQuick;
    /** The marks that it may come to hold on the heap. */
    long marksHeld;

    final FeatureValues values;
    private long testsLeft;

    Binding(Condition condition, Layer layer, Deadline deadline) {
        this.condition = condition;
        this.layer = layer;
        this.simplified = condition.simplified();
        this.values = new FeatureValues(layer.file, deadline);
        long reads = layer.file.fieldIndexes().isEmpty()
                ? 0
                : new Binder(layer, layer.file.fieldIndexes(), values.scratch).categoryReads(simplified);
        this.testsLeft = reads <= FREE_READS ? 0 : reads;
        this.check = bind(testsLeft == 0 ? layer.file.fieldIndexes() : List.of());
    }

    /** Counts cells that are opened or parts that are tested, either of which the indexed fields might have spared. */
    void charge(int tests) {
        if (testsLeft > 0) {
            // Counted afterwards, so that a deadline that cuts this off leaves it to be tried again.
            check = testsLeft <= tests ? bind(layer.file.fieldIndexes()) : check;
            testsLeft -= tests;
        }
    }

    boolean passes(int ordinal) {
        charge(1);
        return check.passes(ordinal, values.ofPart(ordinal));
    }

    long passing(int base, long among) {
        charge(Long.bitCount(among));
        return among == 0 ? 0 : check.passing(base, among, values);
    }

    private Check bind(List<FieldIndex> indexes) {
        Binder binder = new Binder(layer, indexes, values.scratch);
        Check bound = binder.bind(simplified);
        density = bound.density();
        isQuick = bound.isQuick() || values.cursor.isInTreeOrder();
        marksHeld = binder.roomTaken();
        return bound;
    }
}
