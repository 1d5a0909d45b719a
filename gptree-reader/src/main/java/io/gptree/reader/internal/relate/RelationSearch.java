package io.gptree.reader.internal.relate;

import io.gptree.format.internal.IndexFile;
import io.gptree.reader.internal.search.Hits;
import io.gptree.reader.internal.search.RangeSearch;
import io.gptree.reader.internal.search.Trace;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.ShapeLoader;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * The four relations in which one geometry lies in the other. If the edges of the outer one stay clear of the inner
 * one, a vertex of each path decides, and the tree has told us of those. Only the rest are loaded and compared.
 */
public final class RelationSearch {
    private final IndexFile file;
    private final RangeSearch ranges;
    private final Shape query;
    private final Shape feature = new Shape();
    private final Hits found;
    private final boolean strictly;
    private final @Nullable Trace trace;

    public RelationSearch(IndexFile file, RangeSearch ranges, Shape query, boolean strictly, @Nullable Trace trace) {
        this.file = file;
        this.ranges = ranges;
        this.query = query;
        this.found = new Hits(file);
        this.strictly = strictly;
        this.trace = trace;
    }

    public void findInsideQuery(Hits results) {
        LongHashSet touched = new LongHashSet();
        if (query.hasPolygons()) {
            ranges.meetEdges(found.calling(id -> {
                touched.add(id);
                return true;
            }));
        }
        Coverage coverage = new Coverage(query, feature);
        coverage.prepare();
        ranges.intersect(found.callingWithParts(ordinal -> {
            long id = file.parts.id(ordinal);
            boolean singlePath = !file.parts.sharesId(ordinal) && !file.parts.hasHoles(ordinal);
            boolean settled = query.hasPolygons() && !touched.contains(id) && singlePath;
            return offer(id, settled || refine(id, coverage, true), results);
        }));
    }

    public void findAroundQuery(Hits results) {
        long[] candidates = holdersOfEveryPath();
        if (candidates.length == 0) {
            return;
        }
        BitSet touched = new BitSet();
        if (strictly || !query.isPoint()) {
            ranges.meetBoundaries(found.calling(id -> {
                int place = Arrays.binarySearch(candidates, id);
                if (place >= 0) {
                    touched.set(place);
                }
                return true;
            }));
        }
        Coverage coverage = new Coverage(feature, query);
        for (int i = 0; i < candidates.length && !results.isStopped(); i++) {
            offer(candidates[i], !touched.get(i) || refine(candidates[i], coverage, false), results);
        }
    }

    /** The sorted ids of the features that hold the first vertex of every path of the query. */
    private long[] holdersOfEveryPath() {
        long[] common = holdersOf(0);
        for (int path = 1; path < query.pathCount() && common.length > 0; path++) {
            long[] holders = holdersOf(path);
            common = Arrays.stream(common)
                    .filter(id -> Arrays.binarySearch(holders, id) >= 0)
                    .toArray();
        }
        return common;
    }

    private long[] holdersOf(int path) {
        int at = query.pathStart(path);
        ranges.locate(query.xy[at], query.xy[at + 1], found.collecting());
        long[] ids = found.toArray();
        Arrays.sort(ids);
        return ids;
    }

    private static boolean offer(long id, boolean matches, Hits results) {
        if (matches) {
            results.addId(id);
        }
        return !results.isStopped();
    }

    private boolean refine(long id, Coverage coverage, boolean featureIsInner) {
        long row = file.features.find(id);
        List<Integer> ordinals = row < 0
                ? List.of()
                : file.features.ordinals(row, file.parts).stream().sorted().toList();
        if (ordinals.isEmpty()) {
            throw file.features.corrupt(Math.max(row, 0), "id " + id + " is in the tree, but has no geometry here");
        }
        boolean holds = !featureIsInner || ordinals.stream().allMatch(this::fitsQueryBox);
        if (holds) {
            ShapeLoader.load(file, ordinals, feature);
            if (!featureIsInner) {
                coverage.prepare();
            }
            holds = coverage.holds(strictly);
        }
        if (trace != null) {
            for (int ordinal : ordinals) {
                trace.overrule(ordinal, holds);
            }
        }
        return holds;
    }

    /** Spares loading a continent to learn that it is not within a town. */
    private boolean fitsQueryBox(int ordinal) {
        long end = file.parts.firstVertex(ordinal + 1);
        for (long vertex = file.parts.firstVertex(ordinal); vertex < end; vertex++) {
            if (!query.bounds.contains(file.vertices.x(vertex), file.vertices.y(vertex))) {
                return false;
            }
        }
        return true;
    }
}
