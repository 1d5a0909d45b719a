package io.gptree.format.internal.geometry;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;

/**
 * The table of parts. A part is one point, line or polygon of a feature, and its ordinal is its place in the Z-order
 * of first vertices.
 *
 * <p>It is four arrays: each part's first vertex, and then the vertex count; each part's traits; the first vertex of each hole; and
 * each part's feature id.
 *
 * <pre>
 * traits  bits 0-1 kind   2 the feature has other parts   3 the polygon has holes
 * </pre>
 */
public final class Parts {

    public static final int POINT = 0;
    public static final int LINE = 1;
    public static final int POLYGON = 2;
    private static final int KIND_MASK = 3;
    private static final int SHARED = 4;
    private static final int HAS_HOLES = 8;
    private static final int VERTEX_BITS = 40;

    private final Packed firstVertices;
    private final Packed traits;
    private final Packed holes;
    private final Packed ids;
    private final int count;

    private Parts(Packed firstVertices, Packed traits, Packed holes, Packed ids, long vertexCount) {
        this.count = (int)
                traits.requireCount(0, Math.min(vertexCount, Limits.MAX_PARTS)).count();
        this.firstVertices = firstVertices.requireCount(count + 1L, count + 1L);
        this.traits = traits;
        this.holes = holes.requireCount(0, vertexCount);
        this.ids = ids.requireCount(count, Long.MAX_VALUE);
    }

    public static Parts read(Region table, Region holes, Region ids, long vertexCount) {
        Packed firstVertices = new Packed(table, 0);
        return new Parts(firstVertices, firstVertices.next(), new Packed(holes, 0), new Packed(ids, 0), vertexCount);
    }

    /** Its table has a word for each part, with the traits above the first vertex, and is empty where all are single points. */
    public static Parts readVersion1(Region table, Region holes, Region ids, long vertexCount) {
        long count = ids.length() / Long.BYTES;
        boolean empty = table.length() == 0;
        return new Parts(
                empty ? Packed.multiples(table, count + 1, 1) : Packed.field(table, Long.BYTES, 0, VERTEX_BITS),
                empty
                        ? Packed.multiples(table, count, 0)
                        : Packed.field(table, Long.BYTES, VERTEX_BITS, 4).withoutLast(),
                Packed.longs(holes),
                Packed.longs(ids),
                vertexCount);
    }

    /** Writes the table. */
    public static void write(Sink out, long count, LongUnaryOperator firstVertices, LongUnaryOperator traits)
            throws IOException {
        Packed.write(out, count + 1, firstVertices.applyAsLong(count) / Math.max(1, count), firstVertices);
        Packed.write(out, count, 0, traits);
    }

    public static int traits(int kind, boolean sharesId, boolean hasHoles) {
        return kind | (sharesId ? SHARED : 0) | (hasHoles ? HAS_HOLES : 0);
    }

    /** The kind of a point, a line string or a polygon. */
    public static int kindOf(GeometryType type) {
        return type.code() - GeometryType.POINT.code();
    }

    public int count() {
        return count;
    }

    public boolean hasAnyHole() {
        return holes.count() > 0;
    }

    public boolean areAllPoints() {
        return firstVertex(count) == count;
    }

    /** In version 2, the ids of the features with no part follow those of the parts. */
    public long id(long ordinal) {
        return ids.get(ordinal);
    }

    /** Brings an id into the cache. The result means nothing, but must be used. */
    public int touchId(int ordinal) {
        return ids.touch(ordinal);
    }

    /** Copies the ids of some of the 64 parts from a multiple of 64 on: those whose bits are set. */
    public void gatherIds(int first, long picked, long[] into, int at) {
        ids.gather(first, picked, into, at);
    }

    /** Those of such parts whose features have others. */
    public long sharingIds(int first, long picked) {
        if (traits.isUniform(first)) {
            return sharesId(first) ? picked : 0;
        }
        long sharing = 0;
        for (long left = picked; left != 0; left &= left - 1) {
            sharing |= Long.lowestOneBit(left)
                    * (traits.get(first + (long) Long.numberOfTrailingZeros(left)) / SHARED & 1);
        }
        return sharing;
    }

    /** Also answers for the ordinal after the last. */
    public long firstVertex(int ordinal) {
        return firstVertices.get(ordinal) & Limits.MAX_VERTICES;
    }

    public int kind(int ordinal) {
        return (int) traits.get(ordinal) & KIND_MASK;
    }

    public void requireKind(int ordinal, GeometryType type) {
        if (ordinal >= count() || kind(ordinal) != kindOf(type)) {
            throw corrupt(ordinal, "the part is not of the kind that its feature says");
        }
    }

    public boolean sharesId(int ordinal) {
        return (traits.get(ordinal) & SHARED) != 0;
    }

    public boolean hasHoles(int ordinal) {
        return (traits.get(ordinal) & HAS_HOLES) != 0;
    }

    /** Where the path of this part that starts at {@code start} ends: at the next hole, or with the part. */
    public long pathEnd(int ordinal, long start) {
        long partEnd = firstVertex(ordinal + 1);
        return hasHoles(ordinal) ? Math.min(partEnd, Math.max(start + 1, holeStart(firstHoleAfter(start)))) : partEnd;
    }

    /** The number, among all the holes of the file, of the first that starts after a vertex. */
    public long firstHoleAfter(long vertex) {
        return holes.countUpTo(vertex);
    }

    /** The first vertex of a hole. After the last hole, it is beyond every vertex. */
    public long holeStart(long hole) {
        return hole < holes.count() ? holes.get(hole) : Long.MAX_VALUE;
    }

    /** The coordinates of a part: one array for a point or a line, one a ring for a polygon. */
    public List<double[]> paths(int ordinal, Vertices vertices) {
        List<double[]> paths = new ArrayList<>(1);
        long start = firstVertex(ordinal);
        do {
            long end = pathEnd(ordinal, start);
            if (!paths.isEmpty() && kind(ordinal) != POLYGON) {
                throw corrupt(ordinal, "only a polygon has holes");
            }
            paths.add(path(ordinal, kind(ordinal), start, end, vertices));
            start = end;
        } while (start < firstVertex(ordinal + 1));
        return paths;
    }

    public double[] path(int ordinal, int kind, long start, long end, Vertices vertices) {
        double[] xy = vertices.readAll(start, end);
        if (!isWellFormed(kind, xy)) {
            throw corrupt(ordinal, "a path does not fit the kind of its part");
        }
        return xy;
    }

    /** The box of all of a part's paths, since the hole of an invalid polygon may stray outside its shell. */
    public Box bounds(int ordinal, Vertices vertices, Box into) {
        into.clear();
        for (long vertex = firstVertex(ordinal), end = firstVertex(ordinal + 1); vertex < end; vertex++) {
            into.add(vertices.x(vertex), vertices.y(vertex));
        }
        return into;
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

    public CorruptIndexException corrupt(int ordinal, String problem) {
        return firstVertices.corrupt("part " + ordinal + ": " + problem);
    }
}
