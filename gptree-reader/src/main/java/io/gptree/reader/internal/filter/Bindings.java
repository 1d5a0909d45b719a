package io.gptree.reader.internal.filter;

import io.gptree.format.internal.Layer;
import io.gptree.reader.internal.deadline.Deadline;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The conditions that a searcher has lately bound, for the next queries that have the same ones. */
final class Bindings {
    /** In marks and values, between them all: a few megabytes. */
    private static final int ROOM = 1 << 20;

    private static final int ROOM_PER_VALUE = 16;
    private static final int MAX_COUNT = 256;

    private final Deadline deadline;
    private final Map<Key, Binding> known = new HashMap<>();
    private @Nullable Binding last;
    private long marksOfLast;
    private long held;

    /** By identity, since comparing wide conditions would cost what this saves. */
    @SuppressWarnings("ReferenceEquality")
    private record Key(Condition condition, Layer layer) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && key.condition == condition && key.layer == layer;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(condition) + (int) layer.file.serial;
        }
    }

    Bindings(Deadline deadline) {
        this.deadline = deadline;
    }

    @SuppressWarnings("ReferenceEquality")
    Binding of(Condition condition, Layer layer) {
        if (last != null && last.condition == condition && last.layer == layer) {
            return last;
        }
        held += last == null ? 0 : last.marksHeld - marksOfLast;
        if (held > ROOM || known.size() > MAX_COUNT) {
            known.clear();
            held = 0;
        }
        last = null;
        Key key = new Key(condition, layer);
        Binding binding = known.get(key);
        marksOfLast = binding == null ? 0 : binding.marksHeld;
        if (binding == null) {
            binding = new Binding(condition, layer, deadline);
            known.put(key, binding);
            held += (long) ROOM_PER_VALUE * condition.size();
        }
        last = binding;
        return binding;
    }
}
