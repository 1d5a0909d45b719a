package io.gptree.reader.internal.relate;

import io.gptree.format.internal.geometry.Box;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Looks at one place, and proves of a candidate whatever its surroundings show. The steps of a search share its leaf, query and candidates. */
final class TopologyComputer {
    private static final int HUB_SPOKES = 32;

    final LeafFeatures leaf;
    final QueryRegion query;
    final Candidates candidates;
    final BuriedEdges buried;
    private final EdgeStar star = new EdgeStar();
    private final ExactPoint place = new ExactPoint();

    /** The last lone point on the query's edges, and its facts. A million may lie at one place. */
    private final Box lastPoint = new Box();

    private int lastPointFacts;

    /** A vertex where many edges meet is found once for each of them, and is costly to examine. */
    private record Hub(int candidate, double x, double y) {}

    private final Set<Hub> hubs = new HashSet<>();

    TopologyComputer(LeafFeatures leaf, QueryRegion query, Candidates candidates) {
        this.leaf = leaf;
        this.query = query;
        this.candidates = candidates;
        this.buried = new BuriedEdges(query);
    }

    void start() {
        leaf.close();
        buried.clear();
        lastPoint.clear();
        hubs.clear();
    }

    /** The first vertex of a path of either shape. A stretch that the two share leads back to one, or to a fork. */
    void examineStart(int candidate, double x, double y) {
        place.setVertex(x, y);
        if (describeFeature(candidate)) {
            if (star.feature.engulfsPlace() && !candidates.wants(candidate, TopologyFlags.FEATURE_ESCAPES)) {
                candidates.prove(candidate, TopologyFlags.ENGULFED);
                return;
            }
            query.addEdgesThrough(place, star.query);
            goRound(candidate);
        }
    }

    void examineVertex(int candidate, double x, double y) {
        place.setVertex(x, y);
        examine(candidate);
    }

    /** With a cell, only if the crossing lies in it: the two segments may share many leaves. */
    void examineCrossing(int candidate, double[] a, int i, double[] b, int j, @Nullable Box cell) {
        place.setCrossing(a, i, b, j);
        if (cell == null || place.isIn(cell)) {
            examine(candidate);
        }
    }

    /** Judges a feature that is one point, on an edge or a point of the query. */
    void judgeLonePoint(int ordinal, double x, double y) {
        if (!lastPoint.contains(x, y)) {
            lastPoint.set(x, y, x, y);
            star.clear();
            star.feature.addPoint();
            query.addEdgesThrough(place.setVertex(x, y), star.query);
            query.addPolygonsRound(place, star.query);
            lastPointFacts = star.facts() | (lastPoint.contains(query.shape.bounds) ? 0 : TopologyFlags.QUERY_ESCAPES);
        }
        candidates.judge(ordinal, candidates.ruleFor(0), lastPointFacts, true);
    }

    private void examine(int candidate) {
        if (describeFeature(candidate)) {
            query.addEdgesThrough(place, star.query);
            if (!star.isPassedThrough()) {
                goRound(candidate);
            }
        }
    }

    /** Returns whether there is anything to learn. */
    private boolean describeFeature(int candidate) {
        if (candidates.wanted(candidate) == 0
                || (!hubs.isEmpty() && place.isVertex() && hubs.contains(hub(candidate)))
                || !leaf.moveTo(place)) {
            return false;
        }
        star.clear();
        leaf.describe(candidates.id(candidate), place, star.feature);
        return true;
    }

    private void goRound(int candidate) {
        query.addPolygonsRound(place, star.query);
        candidates.prove(candidate, star.facts());
        if (star.spokeCount() >= HUB_SPOKES && place.isVertex()) {
            hubs.add(hub(candidate));
        }
    }

    private Hub hub(int candidate) {
        return new Hub(candidate, place.box.minX, place.box.minY);
    }
}
