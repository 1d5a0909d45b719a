package io.gptree.reader.internal.relate;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.shape.ShapeLoader;
import io.gptree.reader.internal.shape.Verdict;

/** Questions about all the paths of a stored feature, which read little more than their first vertices. */
final class StoredPaths {
    private final SearchContext context;

    StoredPaths(SearchContext context) {
        this.context = context;
    }

    boolean isSinglePath(int ordinal) {
        return !context.parts.sharesId(ordinal) && !context.parts.hasHoles(ordinal);
    }

    /** The first of these parts that is not a whole feature of one path, or the end. */
    int nextWithOtherPaths(int first, int end) {
        int ordinal = context.sharesIds || context.parts.hasAnyHole() ? first : end;
        while (ordinal < end && isSinglePath(ordinal)) {
            context.deadline.tick();
            ordinal++;
        }
        return ordinal;
    }

    boolean isLonePoint(int ordinal) {
        return context.parts.kind(ordinal) == Parts.POINT && !context.parts.sharesId(ordinal);
    }

    /** The highest dimension among the parts of the feature that this part is of. */
    int dimension(int ordinal) {
        if (!context.parts.sharesId(ordinal)) {
            return dimensionOfPart(ordinal);
        }
        int[] highest = {dimensionOfPart(ordinal)};
        int ceiling = has(GeometryType.GEOMETRY_COLLECTION) ? Parts.POLYGON : context.parts.kind(ordinal);
        if (highest[0] < ceiling) {
            context.anyPart(ordinal, part -> {
                highest[0] = Math.max(highest[0], dimensionOfPart(part));
                return highest[0] == ceiling;
            });
        }
        return highest[0];
    }

    private int dimensionOfPart(int ordinal) {
        return ShapeLoader.dimensionOf(context.parts, ordinal, context.vertices, context.deadline);
    }

    /** Whether the counts of each type leave room for a feature of this dimension. */
    boolean mayHave(int dimension) {
        return has(GeometryType.GEOMETRY_COLLECTION)
                || (dimension == 2 && (has(GeometryType.POLYGON) || has(GeometryType.MULTI_POLYGON)))
                || (dimension <= 1 && (has(GeometryType.LINE_STRING) || has(GeometryType.MULTI_LINE_STRING)))
                || (dimension == 0 && (has(GeometryType.POINT) || has(GeometryType.MULTI_POINT)));
    }

    private boolean has(GeometryType type) {
        return context.file.summary.byType().get(type.code()) > 0;
    }

    /** Whether any path of the feature that this part is of starts outside the query. */
    boolean startsOutside(int ordinal, QueryRegion query) {
        return !query.plainlyCovers(context.file.summary.extent())
                && (context.anyPart(ordinal, part -> isOutside(context.parts.firstVertex(part), query))
                        || context.anyPart(
                                ordinal, part -> context.parts.hasHoles(part) && hasHoleOutside(part, query)));
    }

    /** A hole need not lie in its shell. */
    private boolean hasHoleOutside(int ordinal, QueryRegion query) {
        long end = context.parts.firstVertex(ordinal + 1);
        for (long hole = context.parts.firstHoleAfter(context.parts.firstVertex(ordinal));
                context.parts.holeStart(hole) < end;
                hole++) {
            if (isOutside(context.parts.holeStart(hole), query)) {
                return true;
            }
        }
        return false;
    }

    private boolean isOutside(long vertex, QueryRegion query) {
        context.deadline.tick();
        return query.locate(context.vertices.x(vertex), context.vertices.y(vertex)) == Verdict.OUTSIDE;
    }

    Box bounds(int ordinal) {
        Box bounds = new Box();
        long end = context.parts.firstVertex(ordinal + 1);
        for (long vertex = context.parts.firstVertex(ordinal); vertex < end; vertex++) {
            context.deadline.tick();
            bounds.add(context.vertices.x(vertex), context.vertices.y(vertex));
        }
        return bounds;
    }
}
