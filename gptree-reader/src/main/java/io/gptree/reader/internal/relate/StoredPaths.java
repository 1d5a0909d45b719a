package io.gptree.reader.internal.relate;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.GeometryType;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Parts;
import io.gptree.format.internal.Section;
import io.gptree.format.internal.Summary;
import io.gptree.format.internal.Vertices;
import io.gptree.reader.internal.shape.Verdict;
import java.util.function.IntPredicate;

/** Questions about all the paths of a stored feature, which read little more than their first vertices. */
final class StoredPaths {
    private final IndexFile file;
    private final Parts parts;
    private final Vertices vertices;
    private final boolean hasOnlySinglePaths;

    StoredPaths(IndexFile file) {
        this.file = file;
        this.parts = file.parts;
        this.vertices = file.vertices;
        this.hasOnlySinglePaths = !file.summary.has(Summary.HAS_SHARED_IDS)
                && file.section(Section.HOLES).length() == 0;
    }

    boolean isSinglePath(int ordinal) {
        return !parts.sharesId(ordinal) && !parts.hasHoles(ordinal);
    }

    /** The first of these parts that is not a whole feature of one path, or the end. */
    int nextWithOtherPaths(int first, int end) {
        int ordinal = hasOnlySinglePaths ? end : first;
        while (ordinal < end && isSinglePath(ordinal)) {
            ordinal++;
        }
        return ordinal;
    }

    boolean isLonePoint(int ordinal) {
        return parts.kind(ordinal) == Parts.POINT && !parts.sharesId(ordinal);
    }

    /** Tries each part of the feature that this part is of, until one passes. */
    boolean anyPart(int ordinal, IntPredicate test) {
        if (!parts.sharesId(ordinal)) {
            return test.test(ordinal);
        }
        return file.features.anyPart(file.features.rowOfListed(parts.id(ordinal)), parts, test);
    }

    /** The highest dimension among the parts of the feature that this part is of. */
    int dimension(int ordinal) {
        if (!parts.sharesId(ordinal)) {
            return dimensionOfPart(ordinal);
        }
        int[] highest = {dimensionOfPart(ordinal)};
        int ceiling = has(GeometryType.GEOMETRY_COLLECTION) ? Parts.POLYGON : parts.kind(ordinal);
        if (highest[0] < ceiling) {
            anyPart(ordinal, part -> {
                highest[0] = Math.max(highest[0], dimensionOfPart(part));
                return highest[0] == ceiling;
            });
        }
        return highest[0];
    }

    /** A kind is a dimension, except that a line of zero length is its point. */
    private int dimensionOfPart(int ordinal) {
        if (parts.kind(ordinal) != Parts.LINE) {
            return parts.kind(ordinal);
        }
        long first = parts.firstVertex(ordinal);
        for (long vertex = first + 1; vertex < parts.firstVertex(ordinal + 1); vertex++) {
            if (vertices.x(vertex) != vertices.x(first) || vertices.y(vertex) != vertices.y(first)) {
                return 1;
            }
        }
        return 0;
    }

    /** Whether the counts of each type leave room for a feature of this dimension. */
    boolean mayHave(int dimension) {
        return has(GeometryType.GEOMETRY_COLLECTION)
                || (dimension == 2 && (has(GeometryType.POLYGON) || has(GeometryType.MULTI_POLYGON)))
                || (dimension <= 1 && (has(GeometryType.LINE_STRING) || has(GeometryType.MULTI_LINE_STRING)))
                || (dimension == 0 && (has(GeometryType.POINT) || has(GeometryType.MULTI_POINT)));
    }

    private boolean has(GeometryType type) {
        return file.summary.byType().get(type.code()) > 0;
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
