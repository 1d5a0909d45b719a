package io.gptree.cli.join;

import io.gptree.io.crs.Cut;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.query.Queries;
import io.gptree.io.record.RowBlock;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.stream.InputSystem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Point;

/** The features that hold each of many points, found in one call. */
final class PointMatches {
    /** Where features overlap more deeply than this, the matches are better streamed than held. */
    private static final int MAX_EACH = 8;

    private final int[] firsts;
    private final int[] counts;
    private long[] ids;
    private int size;

    private PointMatches(int points) {
        firsts = new int[points];
        counts = new int[points];
        ids = new long[points];
    }

    /** Null if there are too many, or if a point is refused or has no one place in the index, which the caller sees to with its row. */
    static @Nullable PointMatches of(RowBlock.Points points, Queries queries, InputSystem system)
            throws InputException {
        double[] xs = points.xs();
        double[] ys = points.ys();
        try {
            for (int i = 0; i < xs.length; i++) {
                Point given = Geometries.point(xs[i], ys[i]);
                Cut cut = queries.cut(given, queries.systemOf(given, system), TimeLimit.NONE);
                if (!cut.isWhole() || !(cut.kept() instanceof Point point)) {
                    return null;
                }
                xs[i] = point.getCoordinateSequence().getX(0);
                ys[i] = point.getCoordinateSequence().getY(0);
            }
        } catch (BadRecordException e) {
            return null;
        }
        PointMatches matches = new PointMatches(xs.length);
        return queries.index.forEachAt(xs, ys, matches::add) ? matches : null;
    }

    private boolean add(int point, long id) {
        if (size == ids.length) {
            ids = Arrays.copyOf(ids, 2 * size);
        }
        if (counts[point]++ == 0) {
            firsts[point] = size;
        }
        ids[size++] = id;
        return size < MAX_EACH * counts.length;
    }

    int count(int point) {
        return counts[point];
    }

    long id(int point, int match) {
        return ids[firsts[point] + match];
    }

    long[] all() {
        return Arrays.copyOf(ids, size);
    }
}
