package io.gptree.reader.internal.relate;

import io.gptree.reader.Relation;
import io.gptree.reader.internal.search.FeatureHits;
import io.gptree.reader.internal.search.IdSlots;
import io.gptree.reader.internal.search.SearchContext;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * The features that a relation search has come across, each with what is known of it, and the way out for those that
 * match. A feature that will be seen only once is judged on the spot, and takes no room.
 */
final class Candidates {
    static final int NONE = -1;

    final StoredPaths paths;
    private final SearchContext context;
    private final FeatureHits results;

    private final IdSlots slots = new IdSlots();

    /** Under a trace, each part that was seen, followed by its candidate. */
    private final IntArrayList seen = new IntArrayList();

    private int[] ordinals = new int[16];
    private int[] facts = new int[16];
    private Rule[] rules = new Rule[16];
    private Relation relation = Relation.INTERSECTS;
    private int queryDimension;
    private int initialFacts;
    private boolean admitting;
    private int unsettled;

    Candidates(SearchContext context, FeatureHits results) {
        this.context = context;
        this.paths = new StoredPaths(context);
        this.results = results;
    }

    void start(Relation asked, int dimensionOfQuery) {
        slots.clear();
        seen.clear();
        relation = asked;
        queryDimension = dimensionOfQuery;
        initialFacts = 0;
        admitting = true;
        unsettled = 0;
    }

    /** Says that every feature that holds the query's first vertex is in. The query escapes any other. */
    void endHolders() {
        initialFacts = TopologyFlags.QUERY_ESCAPES;
        admitting = !ruleFor(queryDimension).forbids(TopologyFlags.QUERY_ESCAPES);
    }

    Rule ruleFor(int dimension) {
        return Rule.of(relation, dimension, queryDimension);
    }

    /** Whether a feature that is not yet a candidate could match. */
    boolean isAdmitting() {
        return admitting;
    }

    /** As {@link #isAdmitting}, for the feature of one part. */
    boolean admits(int ordinal) {
        return admitting && context.filter.passes(ordinal);
    }

    boolean anyIsUnsettled() {
        return unsettled > 0;
    }

    boolean isStopped() {
        return results.isStopped();
    }

    int size() {
        return slots.size();
    }

    /** The candidate that a part is of, or {@link #NONE}. */
    int find(int ordinal) {
        return traced(ordinal, slots.find(context.parts.id(ordinal)));
    }

    /** As {@link #find}, but a new feature becomes a candidate if it could match. */
    int admit(int ordinal) {
        if (!admits(ordinal)) {
            return find(ordinal);
        }
        int next = slots.size();
        int candidate = slots.slotOf(context.parts.id(ordinal));
        if (candidate == next) {
            if (next == facts.length) {
                ordinals = Arrays.copyOf(ordinals, 2 * next);
                facts = Arrays.copyOf(facts, 2 * next);
                rules = Arrays.copyOf(rules, 2 * next);
            }
            ordinals[next] = ordinal;
            facts[next] = initialFacts;
            rules[next] = ruleFor(Rule.dependsOnDimension(relation) ? paths.dimension(ordinal) : queryDimension);
            unsettled += wanted(next) != 0 ? 1 : 0;
        }
        return traced(ordinal, candidate);
    }

    private int traced(int ordinal, int candidate) {
        if (context.trace != null && candidate != NONE) {
            seen.addInt(ordinal);
            seen.addInt(candidate);
        }
        return candidate;
    }

    long id(int candidate) {
        return slots.id(candidate);
    }

    /** Any one part of the feature. */
    int ordinal(int candidate) {
        return ordinals[candidate];
    }

    int[] sortedOrdinals() {
        int[] sorted = Arrays.copyOf(ordinals, size());
        Arrays.sort(sorted);
        return sorted;
    }

    /** The facts that could still change the answer: none if it is settled, or for {@link #NONE}. */
    int wanted(int candidate) {
        context.deadline.tick();
        return candidate == NONE ? 0 : rules[candidate].wanted(facts[candidate]);
    }

    boolean wants(int candidate, int fact) {
        return (wanted(candidate) & fact) != 0;
    }

    /** Whether all that is open is if a gap among the query's polygons lies in the feature, which {@link Seams} will see. */
    boolean isLeftToSeams(int candidate) {
        return wanted(candidate) == TopologyFlags.FEATURE_ESCAPES && knows(candidate, TopologyFlags.QUERY_SEAM);
    }

    boolean knows(int candidate, int fact) {
        return (facts[candidate] & fact) != 0;
    }

    void prove(int candidate, int proven) {
        if (wanted(candidate) != 0) {
            facts[candidate] |= proven;
            unsettled -= wanted(candidate) == 0 ? 1 : 0;
        }
    }

    /** Judges a feature of one part, of which all is known. */
    void judge(int ordinal, Rule rule, int allFacts, boolean refined) {
        boolean holds = rule.holds(allFacts) && context.filter.passes(ordinal);
        if (holds) {
            results.take(ordinal);
        }
        context.tracePart(ordinal, holds, refined);
    }

    /** As {@link #judge}, for a range of parts that were not looked at. */
    void judgeAll(int first, int end, Rule rule, int allFacts) {
        if (first < end && rule.holds(allFacts)) {
            results.acceptAll(first, end);
            context.traceSubtree(first, end);
        }
    }

    /** Passes on the candidates that match. */
    void finish() {
        for (int candidate = 0; candidate < size() && !isStopped(); candidate++) {
            if (holds(candidate)) {
                results.answer.add(context.parts, ordinals[candidate]);
            }
        }
        for (int i = 0; i < seen.size(); i += 2) {
            context.tracePart(seen.getInt(i), holds(seen.getInt(i + 1)), true);
        }
    }

    private boolean holds(int candidate) {
        return rules[candidate].holds(facts[candidate]);
    }
}
