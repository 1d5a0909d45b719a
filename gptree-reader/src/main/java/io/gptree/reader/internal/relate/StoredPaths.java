package io.gptree.reader.internal.relate;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.GeometryType;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Parts;
import io.gptree.format.internal.Vertices;
import io.gptree.reader.internal.shape.Verdict;
import java.util.function.IntPredicate;

/** Questions about all the paths of a stored feature, which read little more than their first vertices. */
final class StoredPaths {
    private final IndexFile file;
    private final Parts parts;
    private final Vertices vertices;

    StoredPaths(IndexFile file) {
        this.file = file;
        this.parts = file.parts;
        this.vertices = file.vertices;
    }

    boolean isSinglePath(int ordinal) {
        return !parts.sharesId(ordinal) && !parts.hasHoles(ordinal);
    }

    boolean isLonePoint(int ordinal) {
        return parts.kind(ordinal) == Parts.POINT && !parts.sharesId(ordinal);
    }

    /** Tries each part of the feature that this part is of, until one passes. */
    boolean anyPart(int ordinal, IntPredicate test) {
        if (!parts.sharesId(ordinal)) {
            return test.test(ordinal);
        }
        long row = file.features.find(parts.id(ordinal));
        if (row < 0) {
            throw file.features.corrupt(0, "id " + parts.id(ordinal) + " is in the tree, but not here");
        }
        return file.features.anyPart(row, parts, test);
    }

    /** The highest dimension among the parts of the feature that this part is of. */
    int dimension(int ordinal) {
        if (!parts.sharesId(ordinal)) {
            return dimensionOfPart(ordinal);
        }
        int[] highest = {dimensionOfPart(ordinal)};
        int ceiling = file.summary.byType().get(GeometryType.GEOMETRY_COLLECTION.code()) > 0
                ? Parts.POLYGON
                : parts.kind(ordinal);
        if (highest[0] < ceiling) {
            anyPart(ordinal, part -> {
                highest[0] = Math.max(highest[0], dimensionOfPart(part));
                return highest[0] == ceiling;
            });
        }
        return highest[0];
    }

    /** A kind is a dimension, except that a path of zero length is its point. */
    private int dimensionOfPart(int ordinal) {
        long end = parts.firstVertex(ordinal + 1);
        for (long start = parts.firstVertex(ordinal); start < end; start = parts.pathEnd(ordinal, start)) {
            for (long vertex = start + 1; vertex < end; vertex++) {
                if (vertices.x(vertex) != vertices.x(start) || vertices.y(vertex) != vertices.y(start)) {
                    if (vertex < parts.pathEnd(ordinal, start)) {
                        return parts.kind(ordinal);
                    }
                    break;
                }
            }
        }
        return 0;
    }

    /** Whether any path of the feature that this part is of starts outside the query. */
    boolean startsOutside(int ordinal, QueryRegion query) {
        return !query.plainlyCovers(file.summary.extent())
                && (anyPart(ordinal, part -> isOutside(parts.firstVertex(part), query))
                        || anyPart(ordinal, part -> parts.hasHoles(part) && hasHoleOutside(part, query)));
    }

    /** A hole need not lie in its shell. */
    private boolean hasHoleOutside(int ordinal, QueryRegion query) {
        long end = parts.firstVertex(ordinal + 1);
        for (long hole = parts.firstHoleAfter(parts.firstVertex(ordinal)); parts.holeStart(hole) < end; hole++) {
            if (isOutside(parts.holeStart(hole), query)) {
                return true;
            }
        }
        return false;
    }

    private boolean isOutside(long vertex, QueryRegion query) {
        return query.locate(vertices.x(vertex), vertices.y(vertex)) == Verdict.OUTSIDE;
    }

    Box bounds(int ordinal) {
        Box bounds = new Box();
        long end = parts.firstVertex(ordinal + 1);
        for (long vertex = parts.firstVertex(ordinal); vertex < end; vertex++) {
            bounds.add(vertices.x(vertex), vertices.y(vertex));
        }
        return bounds;
    }
}
