package io.gptree.format.internal.geometry;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import java.nio.MappedByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The table of parts. A part is one point, line or polygon of a feature, and its ordinal is its place in the Z-order
 * of first vertices.
 *
 * <pre>
 * bits 0-39 first vertex   40-41 kind   42 the feature has other parts   43 the polygon has holes
 * </pre>
 *
 * A last record holds the vertex count. The table is empty where every feature is a single point.
 */
public final class Parts {
    public static final int BYTES = Long.BYTES;

    public static final int POINT = 0;
    public static final int LINE = 1;
    public static final int POLYGON = 2;
    private static final int KIND_SHIFT = 40;
    private static final long SHARED = 1L << 42;
    private static final long HAS_HOLES = 1L << 43;

    private final Region table;
    private final Region holes;
    private final Region ids;
    private final boolean implicit;

    public Parts(Region table, Region holes, Region ids) {
        this.table = table;
        this.holes = holes;
        this.ids = ids;
        this.implicit = table.length() == 0;
    }

    public static long encode(long firstVertex, int kind, boolean sharesId, boolean hasHoles) {
        return firstVertex | (long) kind << KIND_SHIFT | (sharesId ? SHARED : 0) | (hasHoles ? HAS_HOLES : 0);
    }

    /** The kind of a point, a line string or a polygon. */
    public static int kindOf(GeometryType type) {
        return type.code() - GeometryType.POINT.code();
    }

    public int count() {
        return (int) (ids.length() / Long.BYTES);
    }

    public boolean hasAnyHole() {
        return holes.length() > 0;
    }

    public boolean areAllPoints() {
        return firstVertex(count()) == count();
    }

    public long id(int ordinal) {
        return ids.getLong((long) ordinal * Long.BYTES);
    }

    /** Brings ids into the cache. The result means nothing, but must be used. */
    public int touchIds(int first, int count) {
        return ids.touch((long) first * Long.BYTES, (long) count * Long.BYTES);
    }

    public void copyIds(int first, int count, long[] into, int at) {
        for (int done = 0; done < count; done += Long.SIZE) {
            int step = Math.min(Long.SIZE, count - done);
            long offset = (long) (first + done) * Long.BYTES;
            MappedByteBuffer chunk = ids.chunk(offset, step * Long.BYTES);
            int index = ids.indexOf(offset, step * Long.BYTES);
            for (int i = 0; i < step; i++) {
                into[at + done + i] = chunk.getLong(index + i * Long.BYTES);
            }
        }
    }

    /** Also answers for the ordinal after the last. */
    public long firstVertex(int ordinal) {
        return record(ordinal) & Limits.MAX_VERTICES;
    }

    public int kind(int ordinal) {
        return (int) (record(ordinal) >>> KIND_SHIFT) & 3;
    }

    public void requireKind(int ordinal, GeometryType type) {
        if (ordinal >= count() || kind(ordinal) != kindOf(type)) {
            throw corrupt(ordinal, "the part is not of the kind that its feature says");
        }
    }

    public boolean sharesId(int ordinal) {
        return (record(ordinal) & SHARED) != 0;
    }

    public boolean hasHoles(int ordinal) {
        return (record(ordinal) & HAS_HOLES) != 0;
    }

    /** Where the path of this part that starts at {@code start} ends: at the next hole, or with the part. */
    public long pathEnd(int ordinal, long start) {
        long partEnd = firstVertex(ordinal + 1);
        return hasHoles(ordinal) ? Math.min(partEnd, holeStart(firstHoleAfter(start))) : partEnd;
    }

    /** The number, among all the holes of the file, of the first that starts after a vertex. */
    public long firstHoleAfter(long vertex) {
        long low = 0;
        long high = holes.length() / Long.BYTES;
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (holeStart(middle) > vertex) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** The first vertex of a hole. After the last hole, it is beyond every vertex. */
    public long holeStart(long hole) {
        return hole * Long.BYTES < holes.length() ? holes.getLong(hole * Long.BYTES) : Long.MAX_VALUE;
    }

    /** The coordinates of a part: one array for a point or a line, one a ring for a polygon. */
    public List<double[]> paths(int ordinal, Vertices vertices) {
        List<double[]> paths = new ArrayList<>(1);
        long start = firstVertex(ordinal);
        do {
            long end = pathEnd(ordinal, start);
            double[] xy = vertices.readAll(start, end);
            if (!isWellFormed(kind(ordinal), xy) || (!paths.isEmpty() && kind(ordinal) != POLYGON)) {
                throw corrupt(ordinal, "a path does not fit the kind of its part");
            }
            paths.add(xy);
            start = end;
        } while (start < firstVertex(ordinal + 1));
        return paths;
    }

    private static boolean isWellFormed(int kind, double[] xy) {
        int n = xy.length;
        return switch (kind) {
            case POINT -> n == 2;
            case LINE -> n >= 4;
            case POLYGON -> n >= 6 && xy[0] == xy[n - 2] && xy[1] == xy[n - 1];
            default -> false;
        };
    }

    private long record(int ordinal) {
        return implicit ? ordinal : table.getLong((long) ordinal * BYTES);
    }

    public CorruptIndexException corrupt(int ordinal, String problem) {
        return table.corrupt((long) ordinal * BYTES, problem);
    }
}
