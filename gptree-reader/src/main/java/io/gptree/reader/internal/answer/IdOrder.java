package io.gptree.reader.internal.answer;

import io.gptree.format.internal.Layer;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Patch;
import io.gptree.format.internal.column.Features;
import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.filter.Condition;
import io.gptree.reader.internal.filter.PartFilter;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The features that pass a filter, in ascending order of id, whichever layer holds them. */
public final class IdOrder implements HitSource {

    private final Deadline deadline = new Deadline();
    private final @Nullable Patch patch;
    private final Features base;
    private final Features added;
    private final LongPredicate inBase;
    private final LongPredicate inPatch;
    private final long addedCount;

    private long rank;
    private long addedRank;
    private long goneRank;
    private boolean isAdded;

    public IdOrder(Layers index, long first, @Nullable Condition filter, long timeoutNanos) {
        deadline.start(timeoutNanos);
        this.patch = index.patch;
        this.base = index.base.features;
        this.added = index.top.features;
        this.inBase = filter == null ? any -> true : PartFilter.ofRanks(index.searched[0], filter, deadline);
        this.inPatch = filter == null || patch == null
                ? any -> true
                : PartFilter.ofRanks(Layer.of(index.top), filter, deadline);
        this.addedCount = patch == null ? 0 : added.count();
        this.rank = base.countBelow(first);
        this.addedRank = added.countBelow(first);
        this.goneRank = patch == null ? 0 : patch.goneBelow(first);
    }

    private boolean next() {
        boolean passes = false;
        while (!passes && (rank < base.count() || addedRank < addedCount)) {
            deadline.tick();
            isAdded = rank == base.count() || (addedRank < addedCount && added.idAt(addedRank) < base.idAt(rank));
            if (isAdded) {
                passes = inPatch.test(addedRank++);
            } else {
                boolean isGone =
                        patch != null && goneRank < patch.goneCount() && patch.goneId(goneRank) == base.idAt(rank);
                passes = !isGone && inBase.test(rank);
                goneRank += isGone ? 1 : 0;
                rank++;
            }
        }
        return passes;
    }

    /** Returns false if the callback stopped it. */
    public boolean forEachId(LongPredicate callback) {
        while (next()) {
            if (!callback.test(isAdded ? added.idAt(addedRank - 1) : base.idAt(rank - 1))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int fill(long[] hits) {
        int count = 0;
        while (count < hits.length && next()) {
            hits[count++] = isAdded ? Hit.ofRow(1, added.rowAt(addedRank - 1)) : Hit.ofRow(0, base.rowAt(rank - 1));
        }
        return count;
    }
}
