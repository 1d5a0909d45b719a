package io.gptree.reader.internal.filter;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layer;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Marks;
import io.gptree.format.internal.tree.Tombstones;
import io.gptree.reader.internal.deadline.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Tells a search which parts pass the query's filters and are not gone from a base, and which subtrees hold none that does. */
public final class PartFilter {
    /** Where more pass than this, testing each rank in turn is quicker than following marks. */
    private static final double SPARSE = 0.125;

    private static final int REMEMBERED = 64;
    private static final int FEW_GONE = 4;

    private final Deadline deadline;
    /** A part is asked about at each of its runs. Each holds an ordinal that passed, or the complement of one that failed. */
    private final int[] verdicts = new int[REMEMBERED];

    private Layer layer;
    private @Nullable Tombstones gone;
    private @Nullable Bindings bindings;
    private @Nullable Binding binding;
    private @Nullable LongPredicate ids;
    private boolean hasTests;
    private boolean passesAll;

    /** How many cells in a row a search may open with no part passing, and how many more it may now. */
    private long patience = Long.MAX_VALUE;

    private long cellsLeft = Long.MAX_VALUE;

    public PartFilter(Layer layer, Deadline deadline) {
        this.layer = layer;
        this.deadline = deadline;
    }

    /** Drops the tests. */
    public void use(Layer next) {
        layer = next;
        gone = next.gone;
        set(null, null);
        passesAll = gone == null;
    }

    /** Throws {@link IllegalArgumentException} for a field that the index lacks. */
    @SuppressWarnings("ReferenceEquality")
    public void set(@Nullable Condition condition, @Nullable LongPredicate idFilter) {
        if (idFilter == ids && condition == (binding == null ? null : binding.condition)) {
            return;
        }
        if (condition != null && bindings == null) {
            bindings = new Bindings(deadline);
        }
        binding = condition == null ? null : Objects.requireNonNull(bindings).of(condition, layer);
        ids = idFilter;
        hasTests = condition != null || ids != null;
        passesAll = !hasTests && gone == null;
        Arrays.fill(verdicts, Integer.MAX_VALUE);
    }

    /** Tests features by their places in the order of ids, whether or not they have a geometry. */
    public static LongPredicate ofRanks(Layer layer, Condition condition, Deadline deadline) {
        IndexFile file = layer.file;
        FeatureValues values = new FeatureValues(file, deadline);
        Check check = new Binder(layer, List.of(), values.scratch).bind(condition.simplified());
        return rank -> check.passes(-1, values.ofRow(file.features.rowAt(rank)));
    }

    /** Ends the search, by ruling out every cell, once so many in a row have had no part that passes. */
    public void giveUpAfter(long cells) {
        patience = cells;
        cellsLeft = cells;
    }

    public boolean hasGivenUp() {
        return cellsLeft < 0;
    }

    private void renewPatience(boolean hasPassed) {
        cellsLeft = hasPassed && cellsLeft >= 0 ? patience : cellsLeft;
    }

    public boolean passesAll() {
        return passesAll;
    }

    /** Whether the query itself turns parts away, which may then be most. */
    public boolean hasTests() {
        return hasTests;
    }

    public boolean passes(int ordinal) {
        return passesAll || (!layer.isGone(ordinal) && (!hasTests || remembered(ordinal)));
    }

    /** Those that pass, of some of the 64 parts from an ordinal on. */
    public long passingAny(int first, long among) {
        long passed = ids == null ? mayPassAny(first, among) : withWantedIds(first, mayPassAny(first, among));
        if (hasTests) {
            renewPatience(passed != 0);
        }
        return passed;
    }

    /** As {@link #passingAny}, but leaves the caller's test of ids for later. */
    public long mayPassAny(int first, long parts) {
        long among = gone == null ? parts : parts & ~gone.from(first);
        if (binding == null) {
            return among;
        }
        int base = first & -Long.SIZE;
        return binding.passing(base, among << first) >>> first
                | binding.passing(base + Long.SIZE, among >>> 1 >>> ~first) << 1 << ~first;
    }

    /** Whether more than a few of the parts from an ordinal on may fail {@link #mayPass}. */
    public boolean mayFailMany(int first) {
        return binding != null || (gone != null && Long.bitCount(gone.from(first)) > FEW_GONE);
    }

    public boolean hasCondition() {
        return binding != null;
    }

    /** As {@link #passes}, but says yes wherever it would be slow to know. */
    public boolean mayPass(int ordinal) {
        return !layer.isGone(ordinal) && (binding == null || !binding.isQuick || binding.passes(ordinal));
    }

    private boolean remembered(int ordinal) {
        int slot = ordinal & REMEMBERED - 1;
        if (verdicts[slot] != ordinal && verdicts[slot] != ~ordinal) {
            verdicts[slot] = test(ordinal) ? ordinal : ~ordinal;
            renewPatience(verdicts[slot] >= 0);
        }
        return verdicts[slot] >= 0;
    }

    private boolean test(int ordinal) {
        deadline.tick();
        return (binding == null || binding.passes(ordinal)) && (ids == null || isIdWanted(ordinal));
    }

    private boolean isIdWanted(int ordinal) {
        deadline.look();
        return Objects.requireNonNull(ids).test(layer.file.parts.id(ordinal));
    }

    /** Whether a part that passes may be listed in or below a cell. */
    public boolean mayHaveMatch(Cursor cell) {
        if ((gone != null && gone.isDead(cell)) || (hasTests && --cellsLeft < 0)) {
            return false;
        } else if (binding == null) {
            return true;
        }
        binding.charge(1);
        return binding.density == 1
                || binding.check.nextMark(Marks.ofEdge(cell.firstHome())) <= Marks.ofEdge(cell.endHome());
    }

    /** Whether {@link #nextMarked} is likely to stop at no more than a few of so many parts. */
    public boolean leavesFew(int parts, int few) {
        return binding != null && binding.density <= SPARSE && parts * binding.density <= few;
    }

    /** The first of these parts that the indexed fields do not rule out at once, or the end. */
    public int nextMarked(int first, int end) {
        if (binding == null || binding.density > SPARSE || first >= end) {
            return first;
        }
        return (int) Math.min(end, Marks.ordinalAt(binding.check.nextMark(Marks.ofHome(first))));
    }

    /** A bit for each part that passes, from a marked one up to an end or the next multiple of 64. */
    public long passingFrom(int first, int end) {
        int base = first & -Long.SIZE;
        int limit = Math.min(end, base + Long.SIZE);
        long marked = -1L << first & -1L >>> -limit;
        if (binding != null && binding.density <= SPARSE) {
            marked = 0;
            for (int ordinal = first; ordinal < limit; ordinal = nextMarked(ordinal + 1, limit)) {
                marked |= 1L << ordinal;
            }
        }
        return passingAny(base, marked);
    }

    private long withWantedIds(int base, long among) {
        long passed = among;
        for (long left = among; left != 0; left &= left - 1) {
            passed ^= isIdWanted(base + Long.numberOfTrailingZeros(left)) ? 0 : Long.lowestOneBit(left);
        }
        return passed;
    }
}
