package io.gptree.reader.internal.search;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Parts;
import io.gptree.format.internal.Summary;
import io.gptree.reader.internal.filter.Screen;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.LongPredicate;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/** Turns the ordinals that a search finds into ids, each once and only if it passes the screen, and collects, counts or passes them on. */
public final class Hits implements IntConsumer, IntPredicate {

    private enum Mode {
        COLLECT,
        COUNT,
        SMALLEST,
        CALL,
        OFFER
    }

    private final Parts parts;
    private final Screen screen;

    private final boolean idsAreShared;
    private final LongHashSet sharedIds = new LongHashSet();
    private final IdBuffer ids = new IdBuffer();
    private Mode mode = Mode.COUNT;
    private @Nullable LongPredicate callback;

    private @Nullable NearestList nearest;

    private long count;
    private long smallest;

    private boolean stopped;

    public Hits(IndexFile file, Screen screen) {
        this.screen = screen;
        parts = file.parts;
        idsAreShared = file.summary.has(Summary.HAS_SHARED_IDS);
    }

    public Hits collecting() {
        ids.clear();
        return start(Mode.COLLECT);
    }

    public Hits counting() {
        return start(Mode.COUNT);
    }

    public Hits keepingSmallest() {
        smallest = Long.MAX_VALUE;
        return start(Mode.SMALLEST);
    }

    public Hits calling(LongPredicate receiver) {
        callback = receiver;
        return start(Mode.CALL);
    }

    /** Offers each at distance 0. */
    Hits offeringTo(NearestList list) {
        nearest = list;
        return start(Mode.OFFER);
    }

    /** Whether a feature may come any number of times, so that nobody need remember it. */
    boolean takesRepeats() {
        return mode == Mode.SMALLEST || mode == Mode.OFFER;
    }

    private Hits start(Mode newMode) {
        mode = newMode;
        count = 0;
        stopped = false;
        sharedIds.clear();
        return this;
    }

    /** Each ordinal may come once only, unless {@link #takesRepeats}. */
    @Override
    public void accept(int ordinal) {
        if (screen.passes(ordinal)) {
            take(ordinal);
        }
    }

    /** Takes a part that has passed the screen, and returns whether to go on. */
    @Override
    public boolean test(int ordinal) {
        take(ordinal);
        return !isStopped();
    }

    private void take(int ordinal) {
        long id = parts.id(ordinal);
        if (mode == Mode.OFFER) {
            Objects.requireNonNull(nearest).offer(0, id, Places.somewhereOn(ordinal));
        } else if (!idsAreShared || takesRepeats() || !parts.sharesId(ordinal) || sharedIds.add(id)) {
            addId(id);
        }
    }

    public void addAll(int first, int end) {
        if (!screen.isOpen()) {
            screen.forEach(first, end, this);
            return;
        }
        if (mode == Mode.OFFER) {
            NearestList list = Objects.requireNonNull(nearest);
            for (int ordinal = first; ordinal < end && !isStopped(); ordinal++) {
                list.offer(0, parts.id(ordinal), Places.somewhereOn(ordinal));
            }
            return;
        }
        if (idsAreShared || (mode != Mode.COLLECT && mode != Mode.COUNT)) {
            for (int ordinal = first; ordinal < end && !isStopped(); ordinal++) {
                take(ordinal);
            }
            return;
        }
        if (mode == Mode.COLLECT) {
            ids.addAll(parts, first, end, screen.deadline);
        }
        count += end - first;
    }

    public void addId(long id) {
        if (mode == Mode.COLLECT) {
            ids.add(id);
        } else if (mode == Mode.SMALLEST) {
            smallest = Math.min(smallest, id);
        } else if (mode == Mode.CALL && !stopped) {
            screen.deadline.look();
            stopped = !Objects.requireNonNull(callback).test(id);
        }
        count++;
    }

    /** Every loop of a search asks this, so it is also where the deadline is kept. */
    public boolean isStopped() {
        screen.deadline.tick();
        return stopped;
    }

    public boolean ranToEnd() {
        return !stopped;
    }

    public long count() {
        return count;
    }

    public long smallestOr(long absent) {
        return count == 0 ? absent : smallest;
    }

    public long[] toArray() {
        return ids.toArray();
    }

    /** Lets go of the caller's callback, and returns roughly how many words of memory are held. */
    public long finish() {
        callback = null;
        return ids.wordsHeld() + 8L * sharedIds.capacity();
    }
}
