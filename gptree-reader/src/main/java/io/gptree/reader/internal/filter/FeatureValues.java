package io.gptree.reader.internal.filter;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.column.PropertyCursor;
import io.gptree.format.internal.column.Scalar;
import io.gptree.format.value.TypedValue;
import io.gptree.reader.internal.deadline.Deadline;
import java.util.Objects;

/** The feature that is being checked. Its row is looked up only if a value must be read. */
final class FeatureValues {
    private static final long UNKNOWN = -1;

    final Scratch scratch;
    final PropertyCursor cursor;
    final int[] codes = new int[Long.SIZE];
    final long[] numbers = new long[Long.SIZE];
    private final IndexFile file;
    private final Scalar value = new Scalar();

    private int ordinal;
    private long row;

    /** The field that the cursor is on, and whether its value has been read, which the two ends of a range both need. */
    private int field;

    private boolean isRead;

    FeatureValues(IndexFile file, Deadline deadline) {
        this.scratch = new Scratch(new StringBuilder(), deadline);
        this.file = file;
        this.cursor = file.properties().cursor();
    }

    FeatureValues ofPart(int partOrdinal) {
        ordinal = partOrdinal;
        return ofRow(UNKNOWN);
    }

    FeatureValues ofRow(long featureRow) {
        row = featureRow;
        field = -1;
        return this;
    }

    /** Fills {@link #codes} and {@link #numbers}, as {@link PropertyCursor#survey} does. */
    void survey(int base, long parts, int wantedField) {
        scratch.deadline().tick();
        cursor.survey(base, parts, wantedField, codes, numbers);
    }

    /** To be called when the cursor has been moved by someone else. */
    void leave() {
        field = -1;
    }

    PropertyCursor moveTo(int wantedField) {
        if (row == UNKNOWN) {
            row = file.features.rowOf(ordinal);
        }
        if (field != wantedField) {
            cursor.moveTo(row, wantedField);
            field = wantedField;
            isRead = false;
        }
        return cursor;
    }

    /** Tests the text that the commands print of a value. */
    boolean passesAsWritten(Term term, int ofField) {
        Scalar.Kind kind = moveTo(ofField).read(value).kind();
        isRead = false;
        if (kind == Scalar.Kind.NULL || kind == Scalar.Kind.OPAQUE) {
            return term.passes(value, scratch);
        }
        scratch.deadline().tick();
        return term.passes(
                value.set(
                        TypedValue.text(Objects.requireNonNull(file.properties().asWritten(row, ofField)))),
                scratch);
    }

    boolean passes(Term term) {
        if (!isRead) {
            cursor.read(value);
            isRead = true;
        }
        scratch.deadline().tick();
        return term.passes(value, scratch);
    }
}
