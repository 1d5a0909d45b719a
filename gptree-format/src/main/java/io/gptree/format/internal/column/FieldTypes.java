package io.gptree.format.internal.column;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.FieldType.Notation;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The type of each field that has a name, and the fields that have none: those that hold another's {@link Spelling}, and the one that
 * holds the {@link Keys}.
 *
 * <pre>
 * field  0 kind, from 1, or 0 for none (1)   1 notation (1)   2 precision (1)   3 scale (1)   4 field of its spelling, or -1 (4)
 * last   0 zero (4)   4 field of the keys, or -1 (4)
 * </pre>
 */
public final class FieldTypes {
    public static final int BYTES = 8;
    public static final int NONE = -1;

    /** In the order of their codes. */
    private static final List<Kind> KINDS = List.of(
            Kind.TEXT,
            Kind.INTEGER,
            Kind.DOUBLE,
            Kind.DECIMAL,
            Kind.BOOLEAN,
            Kind.DATE,
            Kind.TIMESTAMP,
            Kind.TIMESTAMPTZ,
            Kind.BINARY,
            Kind.JSON);

    private static final List<Notation> NOTATIONS =
            List.of(Notation.USUAL, Notation.POINT, Notation.COMMA, Notation.DMY, Notation.MDY);

    private final Region region;

    public FieldTypes(Region region) {
        this.region = region;
    }

    public static void write(Sink out, @Nullable FieldType[] types, int[] spellings, int keyField) throws IOException {
        for (int field = 0; field < types.length; field++) {
            FieldType type = types[field];
            int word = type == null
                    ? 0
                    : KINDS.indexOf(type.kind()) + 1
                            | NOTATIONS.indexOf(type.notation()) << 8
                            | type.precision() << 16
                            | type.scale() << 24;
            out.reserve(BYTES).putInt(word).putInt(spellings[field]);
        }
        out.reserve(BYTES).putInt(0).putInt(keyField);
    }

    long count() {
        return region.length() / BYTES - 1;
    }

    /** Null for a field whose values are of several types, or all null. */
    @Nullable
    FieldType typeOf(int field) {
        int word = region.getInt((long) field * BYTES);
        try {
            return (word & 0xFF) == 0
                    ? null
                    : new FieldType(
                            KINDS.get((word & 0xFF) - 1),
                            NOTATIONS.get(word >> 8 & 0xFF),
                            word >> 16 & 0xFF,
                            word >>> 24);
        } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
            throw region.corrupt((long) field * BYTES, "not a type");
        }
    }

    boolean isTime(int field) {
        int kind = field < count() ? region.getByte((long) field * BYTES) - 1 : NONE;
        return kind >= 0 && kind < KINDS.size() && KINDS.get(kind).isTime();
    }

    int spellingOf(int field) {
        return region.getInt((long) field * BYTES + Integer.BYTES);
    }

    public int keyField() {
        return region.getInt(region.length() - Integer.BYTES);
    }
}
