package io.gptree.format.internal.column;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The id look-up: one row a feature, sorted by id.
 *
 * <pre>
 * row    0 id (8)   8 token (8)
 * token  bits 0-2 geometry type   3 empty   8-63 value
 * </pre>
 *
 * The value of a point, line or polygon is its ordinal. In a row, the value of any other type is the index of a token
 * in the shapes section. There the value is the number of members, whose tokens follow, depth first.
 */
public final class Features {
    public static final int BYTES = 16;
    public static final int TOKEN_BYTES = Long.BYTES;

    private static final int TOKEN_OFFSET = Long.BYTES;
    private static final int EMPTY = 1 << 3;
    private static final int VALUE_SHIFT = 8;

    private final Region rows;
    private final Region shapes;

    /** Assembles something from the structure of a geometry. */
    public interface Assembler<T> {
        T part(GeometryType type, int ordinal);

        T empty(GeometryType type);

        T collection(GeometryType type, List<T> members);
    }

    public Features(Region rows, Region shapes) {
        this.rows = rows;
        this.shapes = shapes;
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
        return rows.length() / BYTES;
    }

    public long id(long row) {
        return rows.getLong(row * BYTES);
    }

    public GeometryType typeOf(long row) {
        return type(tokenOf(row));
    }

    /** The row of an id that the tree holds. */
    public long rowOfListed(long id) {
        long first = id(0);
        // Where ids are consecutive, the row need not be read.
        long row = id(count() - 1) - first == count() - 1 ? id - first : find(id);
        if (row < 0 || row >= count()) {
            throw corrupt(0, "id " + id + " is in the tree, but not here");
        }
        return row;
    }

    /** The row of an id, or -1. */
    public long find(long id) {
        long low = 0;
        long high = count() - 1;
        // Ids are often consecutive, and then the first guess is right.
        long guess = high < 0 ? -1 : id - id(0);
        if (guess >= 0 && guess <= high && id(guess) == id) {
            return guess;
        }
        while (low <= high) {
            long middle = (low + high) >>> 1;
            long found = id(middle);
            if (found == id) {
                return middle;
            }
            if (found < id) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -1;
    }

    public <T> T assemble(long row, Assembler<T> assembler) {
        long token = tokenOf(row);
        return type(token).hasMembers() ? new Cursor(value(token)).next(assembler, null, 0) : single(token, assembler);
    }

    /** The ordinals of a feature's points, lines and polygons. */
    public List<Integer> ordinals(long row, Parts parts) {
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

    /** Tries the ordinal of each part of a feature that has members, until one passes. Holds none of them. */
    public boolean anyPart(long row, Parts parts, IntPredicate test) {
        long index = value(tokenOf(row));
        for (long pending = 1; pending > 0; pending--) {
            long token = shapes.getLong(index++ * TOKEN_BYTES);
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

    private static int ordinal(long token) {
        return (int) Math.min(value(token), Limits.MAX_PARTS);
    }

    private long tokenOf(long row) {
        return rows.getLong(row * BYTES + TOKEN_OFFSET);
    }

    private static <T> T single(long token, Assembler<T> assembler) {
        return isPart(token) ? assembler.part(type(token), ordinal(token)) : assembler.empty(type(token));
    }

    public CorruptIndexException corrupt(long row, String problem) {
        return rows.corrupt(row * BYTES, problem);
    }

    private final class Cursor {
        private long index;

        Cursor(long index) {
            this.index = index;
        }

        <T> T next(Assembler<T> assembler, @Nullable GeometryType parent, int depth) {
            long token = shapes.getLong(index * TOKEN_BYTES);
            GeometryType type = type(token);
            if (depth > Limits.MAX_NESTING || (parent != null && !parent.admits(type))) {
                throw shapes.corrupt(index * TOKEN_BYTES, "a member that cannot stand here");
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
