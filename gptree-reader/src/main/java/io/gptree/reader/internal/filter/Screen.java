package io.gptree.reader.internal.filter;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Marks;
import io.gptree.format.internal.Nodes;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Tells a search which parts pass the query's filters, and which subtrees hold none that does. */
public final class Screen {
    /** Where more pass than this, testing each rank in turn is quicker than following marks. */
    private static final double SPARSE = 0.125;

    private static final int REMEMBERED = 64;
    private static final int BATCH = 32;

    public final Deadline deadline = new Deadline();

    private final IndexFile file;

    /** A part is asked about at each of its runs. Each holds an ordinal that passed, or the complement of one that failed. */
    private final int[] verdicts = new int[REMEMBERED];

    private final long[] rows = new long[BATCH];

    /** The last condition stays bound, for the next query that has the same one. */
    private @Nullable Condition bound;

    private @Nullable Check boundCheck;
    private double boundDensity;
    private boolean boundIsQuick;

    private @Nullable Candidate candidate;
    private @Nullable Check check;
    private @Nullable LongPredicate ids;
    private boolean open = true;

    @SuppressWarnings("UnusedVariable")
    private long touched;

    public Screen(IndexFile file) {
        this.file = file;
    }

    /** Throws {@link IllegalArgumentException} for a field that the file lacks. */
    public void start(@Nullable Condition condition, @Nullable LongPredicate idFilter, long timeoutNanos) {
        deadline.start(timeoutNanos);
        if (condition != null && condition != bound) {
            boundCheck = new Binder(file, file.fieldIndexes()).bind(condition);
            boundDensity = boundCheck.density();
            boundIsQuick = boundCheck.isQuick();
            bound = condition;
        }
        use(condition == null ? null : boundCheck, idFilter);
    }

    /** Replaces the filters, and lets the deadline run on. */
    public void keepOnly(LongPredicate idFilter) {
        use(null, idFilter);
    }

    private void use(@Nullable Check newCheck, @Nullable LongPredicate idFilter) {
        check = newCheck;
        ids = idFilter;
        open = check == null && ids == null;
        if (!open) {
            Arrays.fill(verdicts, Integer.MAX_VALUE);
        }
    }

    /** Lets everything pass again, and lets go of the caller's predicate. */
    public void finish() {
        deadline.start(Deadline.NONE);
        if (!open) {
            use(null, null);
        }
    }

    /** Tests features by their rows, whether or not they have a geometry. */
    public static LongPredicate ofRows(IndexFile file, Condition condition) {
        Check check = new Binder(file, List.of()).bind(condition);
        Candidate candidate = new Candidate(file);
        return row -> check.passes(-1, candidate.ofRow(row));
    }

    /** Whether everything passes. */
    public boolean isOpen() {
        return open;
    }

    /** Whether asking about a part costs less than measuring its box. */
    public boolean isQuick() {
        return check != null && boundIsQuick;
    }

    /** Roughly the share of the parts that {@link #nextHome} stops at. */
    public double density() {
        return check == null ? 1 : boundDensity;
    }

    public boolean passes(int ordinal) {
        return open || remembered(ordinal);
    }

    /** As {@link #passes}, but says yes wherever it would be slow to know. */
    public boolean mayPass(int ordinal) {
        return check == null || !boundIsQuick || check.passes(ordinal, candidate());
    }

    private Candidate candidate() {
        if (candidate == null) {
            candidate = new Candidate(file);
        }
        return candidate;
    }

    private boolean remembered(int ordinal) {
        int slot = ordinal & REMEMBERED - 1;
        if (verdicts[slot] != ordinal && verdicts[slot] != ~ordinal) {
            verdicts[slot] = test(ordinal) ? ordinal : ~ordinal;
        }
        return verdicts[slot] >= 0;
    }

    private boolean test(int ordinal) {
        deadline.tick();
        if (check != null && !check.passes(ordinal, candidate().ofPart(ordinal))) {
            return false;
        } else if (ids == null) {
            return true;
        }
        deadline.look();
        return ids.test(file.parts.id(ordinal));
    }

    /** Whether a part that passes may be listed in or below a node. */
    public boolean mayHaveMatch(long node) {
        if (check == null || boundDensity == 1) {
            return true;
        }
        long homes = file.nodes.homes(node);
        return check.nextMark(Marks.ofEdge(Nodes.first(homes))) <= Marks.ofEdge(Nodes.end(homes));
    }

    /** The first of these parts that may pass, or the end. */
    public int nextHome(int first, int end) {
        if (check == null || boundDensity > SPARSE || first >= end) {
            return first;
        }
        return (int) Math.min(end, Marks.ordinalAt(check.nextMark(Marks.ofHome(first))));
    }

    /** Gives each of these parts that passes to a receiver, which returns false to stop. */
    public void forEach(int first, int end, IntPredicate receiver) {
        boolean readsAll = check != null && !boundIsQuick && boundDensity > SPARSE;
        for (int ordinal = nextHome(first, end); ordinal < end; ordinal = nextHome(ordinal + 1, end)) {
            if (readsAll && (ordinal - first) % BATCH == 0) {
                touch(ordinal, Math.min(BATCH, end - ordinal));
            }
            if (test(ordinal) && !receiver.test(ordinal)) {
                return;
            }
        }
    }

    /** Properties lie in order of id, so those of neighbouring parts are far apart. */
    private void touch(int first, int count) {
        for (int i = 0; i < count; i++) {
            rows[i] = file.features.rowOfListed(file.parts.id(first + i));
        }
        touched = file.properties.touch(rows, count);
    }
}
