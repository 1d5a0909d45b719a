package io.gptree.format.internal.column;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The features, and the look-up by id. A feature's <em>row</em> is the ordinal of its first part, and those with no part follow the
 * last ordinal. In version 1 it is the feature's <em>rank</em> instead: its place in the order of ids.
 *
 * <p>The section is four arrays: by rank, the id and the row; by row, the token, or 0 for a feature that is just the part of that
 * ordinal; and by ordinal, the row of the part's feature.
 *
 * <pre>
 * token  bits 0-2 geometry type   3 empty   8-63 value
 * </pre>
 *
 * The value of a point, line or polygon is its ordinal. In a row, the value of any other type is the index of a token
 * in the shapes section. There the value is the number of members, whose tokens follow, depth first.
 */
public final class Features {
    private static final int VERSION_1_BYTES = 16;
    private static final int EMPTY = 1 << 3;
    private static final int VALUE_SHIFT = 8;

    private final Parts parts;
    private final Packed ids;
    private final Packed rows;
    private final Packed tokens;
    private final @Nullable Packed rowsOfParts;
    private final Packed shapes;

    /** In version 1, the least id, and whether the others follow it with no gap, so that a row need not be searched for. */
    private final long firstId;

    private final boolean consecutive;

    /** Assembles something from the structure of a geometry. */
    public interface Assembler<T> {
        T part(GeometryType type, int ordinal);

        T empty(GeometryType type);

        T collection(GeometryType type, List<T> members);
    }

    private Features(Parts parts, Packed ids, Packed rows, Packed tokens, @Nullable Packed rowsOfParts, Packed shapes) {
        this.parts = parts;
        this.ids = ids;
        this.rows = rows;
        this.tokens = tokens;
        this.rowsOfParts = rowsOfParts;
        this.shapes = shapes;
        this.firstId = rowsOfParts == null && count() > 0 ? idAt(0) : 0;
        this.consecutive = rowsOfParts == null && count() > 0 && idAt(count() - 1) - firstId == count() - 1;
    }

    /** Takes how many features have no part. */
    public static Features read(Region section, Region shapes, Parts parts, long empty) {
        long rowCount = parts.count() + empty;
        Packed ids = new Packed(section, 0).requireCount(empty, Math.min(rowCount, Limits.MAX_FEATURES));
        Packed rows = ids.next().requireCount(ids.count(), ids.count());
        Packed tokens = rows.next().requireCount(rowCount, rowCount);
        Packed rowsOfParts = tokens.next().requireCount(parts.count(), parts.count());
        return new Features(
                parts,
                ids,
                rows,
                tokens,
                rowsOfParts,
                new Packed(shapes, 0).requireCount(0, Byte.SIZE * shapes.length()));
    }

    /** It has an id and a token for each rank. */
    public static Features readVersion1(Region section, Region shapes, Parts parts) {
        Packed ids = Packed.field(section, VERSION_1_BYTES, 0, Long.SIZE);
        Packed tokens = Packed.field(section, VERSION_1_BYTES, Long.SIZE, Long.SIZE);
        return new Features(parts, ids, Packed.multiples(section, ids.count(), 1), tokens, null, Packed.longs(shapes));
    }

    /** Takes the arrays in their order. The tokens are by row, and the rest as long as their indexes go. */
    public static void write(
            Sink out,
            Packed ids,
            LongUnaryOperator rows,
            long rowCount,
            LongUnaryOperator tokens,
            int partCount,
            LongUnaryOperator rowsOfParts)
            throws IOException {
        Packed.write(out, ids.count(), 1, ids::get);
        Packed.write(out, ids.count(), 0, rows);
        Packed.write(out, rowCount, 0, tokens);
        Packed.write(out, partCount, 1, rowsOfParts);
    }

    /** Writes the shapes section, whose tokens never all differ by its step. So they take room, which bounds their count. */
    public static void writeShapes(Sink out, long count, LongUnaryOperator tokens) throws IOException {
        boolean allAlike = LongStream.range(1, count).allMatch(i -> tokens.applyAsLong(i) == tokens.applyAsLong(0));
        Packed.write(out, count, allAlike && count > 1 ? 1 : 0, tokens);
    }

    public static long token(GeometryType type, long value) {
        return type.code() | value << VALUE_SHIFT;
    }

    /** A missing geometry, or a point, line or polygon with no vertex. */
    public static long emptyToken(GeometryType type) {
        return type.code() | EMPTY;
    }

    public static GeometryType type(long token) {
        return GeometryType.ofCode((int) token);
    }

    public static boolean isPart(long token) {
        return (token & EMPTY) == 0
                && type(token) != GeometryType.MISSING
                && !type(token).hasMembers();
    }

    public static long value(long token) {
        return token >>> VALUE_SHIFT;
    }

    public long count() {
        return ids.count();
    }

    public long idAt(long rank) {
        return ids.get(rank);
    }

    /** The rank that an id has, or would have. */
    public long countBelow(long id) {
        return id == Long.MIN_VALUE ? 0 : ids.countUpTo(id - 1);
    }

    public long rowAt(long rank) {
        return rows.get(rank);
    }

    /** Yes only if a feature is just the part whose ordinal is its row. */
    public boolean isOwnPart(long row) {
        return row < parts.count() && tokens.get(row) == 0;
    }

    public GeometryType typeOf(long row) {
        return type(tokenOf(row));
    }

    /** The row of a part's feature. */
    public long rowOf(int ordinal) {
        if (rowsOfParts != null) {
            return rowsOfParts.get(ordinal);
        }
        long id = parts.id(ordinal);
        long row = consecutive ? id - firstId : find(id);
        if (row < 0 || row >= count()) {
            throw corrupt("id " + id + " is in the tree, but not here");
        }
        return row;
    }

    /** The row of an id, or -1. */
    public long find(long id) {
        // Ids are often consecutive, and then the first guess is right.
        long rank = count() == 0 ? -1 : id - idAt(0);
        if (rank < 0 || rank >= count() || idAt(rank) != id) {
            rank = ids.countUpTo(id) - 1;
        }
        return rank >= 0 && idAt(rank) == id ? rowAt(rank) : -1;
    }

    public <T> T assemble(long row, Assembler<T> assembler) {
        long token = tokenOf(row);
        return type(token).hasMembers() ? new Members(value(token)).next(assembler, null, 0) : single(token, assembler);
    }

    /** The ordinals of a feature's points, lines and polygons. */
    public List<Integer> ordinals(long row) {
        return assemble(row, new Assembler<>() {
            @Override
            public List<Integer> part(GeometryType type, int ordinal) {
                parts.requireKind(ordinal, type);
                return List.of(ordinal);
            }

            @Override
            public List<Integer> empty(GeometryType type) {
                return List.of();
            }

            @Override
            public List<Integer> collection(GeometryType type, List<List<Integer>> members) {
                return members.stream().flatMap(List::stream).toList();
            }
        });
    }

    /** Tries the ordinal of each part of the feature that this part is of, in order, until one passes. Holds none of them. */
    public boolean anyPart(int ordinal, IntPredicate test) {
        long top = parts.sharesId(ordinal) ? tokenOf(rowOf(ordinal)) : 0;
        if (!type(top).hasMembers()) {
            return test.test(ordinal);
        }
        long index = value(top);
        for (long pending = 1; pending > 0; pending--) {
            long token = shapes.get(index++);
            if (type(token).hasMembers()) {
                pending += value(token);
            } else if (isPart(token)) {
                parts.requireKind(ordinal(token), type(token));
                if (test.test(ordinal(token))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Steps through the ordinals of a feature's parts, in order. One instance is reused from feature to feature. */
    public static final class PartWalk {
        private @Nullable Features features;
        private int sole;
        private long index;
        private long pending;

        public void startAt(int onlyPart) {
            sole = onlyPart;
            pending = 0;
        }

        public void start(Features of, long row) {
            long token = of.tokenOf(row);
            startAt(isPart(token) ? ordinal(token) : -1);
            if (type(token).hasMembers()) {
                features = of;
                index = value(token);
                pending = 1;
            }
        }

        /** -1 at the end. */
        public int next() {
            int next = sole;
            sole = -1;
            for (; pending > 0 && next < 0; pending--) {
                long token = Objects.requireNonNull(features).shapes.get(index++);
                pending += type(token).hasMembers() ? value(token) : 0;
                next = isPart(token) ? ordinal(token) : -1;
            }
            return next;
        }
    }

    private static int ordinal(long token) {
        return (int) Math.min(value(token), Limits.MAX_PARTS);
    }

    private long tokenOf(long row) {
        long token = tokens.get(row);
        return token != 0
                ? token
                : token(
                        GeometryType.ofCode(
                                GeometryType.POINT.code() + parts.kind((int) Math.min(row, Limits.MAX_PARTS))),
                        row);
    }

    private static <T> T single(long token, Assembler<T> assembler) {
        return isPart(token) ? assembler.part(type(token), ordinal(token)) : assembler.empty(type(token));
    }

    public CorruptIndexException corrupt(String problem) {
        return ids.corrupt(problem);
    }

    private final class Members {
        private long index;

        Members(long index) {
            this.index = index;
        }

        <T> T next(Assembler<T> assembler, @Nullable GeometryType parent, int depth) {
            long token = shapes.get(index);
            GeometryType type = type(token);
            if (depth > Limits.MAX_NESTING || (parent != null && !parent.admits(type))) {
                throw shapes.corrupt("token " + index + " is a member that cannot stand there");
            }
            index++;
            if (!type.hasMembers()) {
                return single(token, assembler);
            }
            List<T> members = new ArrayList<>();
            for (long i = 0; i < value(token); i++) {
                members.add(next(assembler, type, depth + 1));
            }
            return assembler.collection(type, members);
        }
    }
}
