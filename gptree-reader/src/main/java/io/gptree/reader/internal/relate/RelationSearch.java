package io.gptree.reader.internal.relate;

import io.gptree.reader.Relation;
import io.gptree.reader.internal.locate.PointLocator;
import io.gptree.reader.internal.search.FeatureHits;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.shape.PreparedShape;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.agrona.collections.IntArrayList;

/** Finds the features that stand in a relation to the query. See the package's description. */
public final class RelationSearch {
    private final PreparedShape shape;
    private final QueryRegion query;
    private final PointLocator locator;
    private final Candidates candidates;
    private final TopologyComputer topology;
    private final RimWalk rim;
    private final Seams seams;
    private final IntConsumer onHolder = this::takeHolder;

    /** For each holder of the query's first vertex: of how many of the query's paths in a row it holds the start. */
    private final IntArrayList startsHeld = new IntArrayList();

    private final SearchContext context;
    private final IntPredicate isDoneWith = this::isDoneWith;
    private int path;

    /** How many have held every start up to this one. */
    private int holders;

    public RelationSearch(SearchContext context, PreparedShape shape, PointLocator locator, FeatureHits results) {
        this.shape = shape;
        this.context = context;
        this.query = new QueryRegion(shape);
        this.locator = locator;
        this.candidates = new Candidates(context, results);
        this.topology = new TopologyComputer(new LeafFeatures(context), query, candidates);
        this.rim = new RimWalk(context, topology);
        this.seams = new Seams(context, topology);
    }

    /** For a query that is not empty. */
    public void find(Relation relation) {
        query.prepare();
        if (isRuledOut(relation)) {
            return;
        }
        candidates.start(relation, query.dimension());
        topology.start();
        findHoldersOfStarts();
        if (!rim.isNeedless()) {
            query.prepareTests();
            // All that there is to see of a point has been seen.
            if (!shape.isPoint()) {
                rim.walk();
            }
            for (int candidate = 0; candidate < candidates.size() && !candidates.isStopped(); candidate++) {
                settle(candidate);
            }
        }
        candidates.finish();
    }

    /** Areas never cross areas, for one. */
    private boolean isRuledOut(Relation relation) {
        for (int dimension = 0; dimension <= 2; dimension++) {
            if (Rule.of(relation, dimension, query.dimension()) != Rule.NEVER && candidates.paths.mayHave(dimension)) {
                return false;
            }
        }
        return true;
    }

    private void findHoldersOfStarts() {
        startsHeld.clear();
        locator.startSeries(isDoneWith);
        for (path = 0; path < shape.pathCount() && (path == 0 || isNextStartNeeded()); path++) {
            holders = 0;
            int at = shape.pathStart(path);
            locator.locateNext(shape.xy[at], shape.xy[at + 1], false, onHolder);
            if (path == 0) {
                candidates.endHolders();
            }
        }
        for (int holder = 0; holder < startsHeld.size(); holder++) {
            if (startsHeld.getInt(holder) < shape.pathCount()) {
                candidates.prove(holder, TopologyFlags.QUERY_ESCAPES);
            }
        }
    }

    /** A path of the query that meets no edge of a feature can lie in its area, or be the first outside it. */
    private boolean isNextStartNeeded() {
        return (context.hasPolygons || holders > 0) && !rim.isNeedless();
    }

    /** Whether no further start that a part holds could tell anything. */
    private boolean isDoneWith(int ordinal) {
        int candidate = candidates.find(ordinal);
        if (candidate == Candidates.NONE) {
            return !candidates.admits(ordinal);
        }
        return candidates.wanted(candidate) == 0 || candidates.isLeftToSeams(candidate);
    }

    private void takeHolder(int ordinal) {
        double x = shape.xy[shape.pathStart(path)];
        double y = shape.xy[shape.pathStart(path) + 1];
        if (candidates.paths.isLonePoint(ordinal)) {
            // Otherwise the walk will come to it.
            if (shape.isPoint()) {
                topology.judgeLonePoint(ordinal, x, y);
            }
            return;
        }
        int candidate = candidates.admit(ordinal);
        if (path == 0 && candidate == startsHeld.size()) {
            startsHeld.addInt(0);
        }
        if (candidate != Candidates.NONE && candidate < startsHeld.size()) {
            int held = startsHeld.getInt(candidate);
            if (held > path) {
                return;
            }
            startsHeld.setInt(candidate, held == path ? held + 1 : held);
            candidates.prove(candidate, held == path ? 0 : TopologyFlags.QUERY_ESCAPES);
            holders += held == path ? 1 : 0;
        }
        if (!candidates.isLeftToSeams(candidate)) {
            topology.examineStart(candidate, x, y);
        }
    }

    /** What is left lies away from the rim. */
    private void settle(int candidate) {
        if (!candidates.knows(candidate, TopologyFlags.MEET)) {
            return;
        }
        if (candidates.wants(candidate, TopologyFlags.FEATURE_ESCAPES)
                && candidates.paths.startsOutside(candidates.ordinal(candidate), query)) {
            candidates.prove(candidate, TopologyFlags.FEATURE_ESCAPES);
        }
        seams.settle(candidate);
    }
}
