package io.gptree.reader.internal.search;

import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.reader.QueryStats;
import io.gptree.reader.internal.shape.Verdict;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Records how a query treats each cell and each part. */
public final class Trace implements QueryStats {
    /** What became of a part. If it is met more than once, the later constant stands. */
    public enum Outcome {
        FALSE_HIT,
        REFINED_MISS,
        REFINED_HIT,
        TRUE_HIT;

        static Outcome of(boolean hit, boolean refined) {
            return refined ? (hit ? REFINED_HIT : REFINED_MISS) : (hit ? TRUE_HIT : FALSE_HIT);
        }
    }

    public record Cell(double x, double y, double size, Verdict verdict) {}

    private final Map<Integer, Outcome> outcomes = new HashMap<>();
    private final NavigableMap<Integer, Integer> subtrees = new TreeMap<>();

    private final List<Cell> cells = new ArrayList<>();
    private long results;

    /** That of a patch, whose ordinals are its own. The counts include it. */
    private @Nullable Trace ofPatch;

    public Trace ofLayer(int layer) {
        if (layer > 0 && ofPatch == null) {
            ofPatch = new Trace();
        }
        return layer == 0 ? this : Objects.requireNonNull(ofPatch);
    }

    /** The cells that were tested, in order. */
    public List<Cell> cells() {
        return cells;
    }

    void cell(Cursor cell, Verdict verdict) {
        cells.add(new Cell(cell.x(), cell.y(), cell.size(), verdict));
    }

    /** All that a leaf lists is a false hit, unless more becomes of it. */
    void leaf(Leaf leaf) {
        leaf.ordinals().forEach(ordinal -> part(ordinal, Outcome.FALSE_HIT));
    }

    void part(int ordinal, Outcome outcome) {
        outcomes.merge(ordinal, outcome, (a, b) -> a.compareTo(b) > 0 ? a : b);
    }

    /** Of the parts that were refined, those of these features are hits. */
    public void keepAsHits(Parts parts, Set<Long> ids) {
        outcomes.replaceAll((ordinal, outcome) ->
                outcome == Outcome.REFINED_MISS && ids.contains(parts.id(ordinal)) ? Outcome.REFINED_HIT : outcome);
    }

    /** All these ordinals are true hits. */
    void subtree(int first, int end) {
        // Cells nest, so a range that overlaps an earlier walk's is in it, or holds it.
        Map.Entry<Integer, Integer> earlier = subtrees.floorEntry(first);
        if (earlier == null || earlier.getValue() < end) {
            subtrees.subMap(first, end).clear();
            subtrees.put(first, end);
        }
    }

    public void finish(long resultCount) {
        results = resultCount;
        outcomes.keySet().removeIf(this::isInSubtree);
        if (ofPatch != null) {
            ofPatch.finish(0);
        }
    }

    private boolean isInSubtree(int ordinal) {
        Map.Entry<Integer, Integer> subtree = subtrees.floorEntry(ordinal);
        return subtree != null && ordinal < subtree.getValue();
    }

    /** What became of a part, or null if the query never came near it. */
    public @Nullable Outcome outcomeOf(int ordinal) {
        return outcomes.containsKey(ordinal) || !isInSubtree(ordinal) ? outcomes.get(ordinal) : Outcome.TRUE_HIT;
    }

    @Override
    public long results() {
        return results;
    }

    @Override
    public long trueHits() {
        return count(Outcome.TRUE_HIT);
    }

    @Override
    public long falseHits() {
        return count(Outcome.FALSE_HIT);
    }

    @Override
    public long uncertain() {
        return count(Outcome.REFINED_MISS) + count(Outcome.REFINED_HIT);
    }

    @Override
    public long nodesVisited() {
        return cells.size() + (ofPatch == null ? 0 : ofPatch.nodesVisited());
    }

    private long count(Outcome outcome) {
        long inSubtrees = outcome != Outcome.TRUE_HIT
                ? 0
                : subtrees.entrySet().stream()
                        .mapToLong(run -> run.getValue() - run.getKey())
                        .sum();
        return Collections.frequency(outcomes.values(), outcome)
                + inSubtrees
                + (ofPatch == null ? 0 : ofPatch.count(outcome));
    }

    @Override
    public String toString() {
        return results + " results, " + trueHits() + " true hits, " + falseHits() + " false hits, " + uncertain()
                + " uncertain, " + nodesVisited() + " nodes visited";
    }
}
