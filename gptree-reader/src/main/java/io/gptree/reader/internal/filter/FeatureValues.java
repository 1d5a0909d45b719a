package io.gptree.reader.internal.filter;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.column.Scalar;
import io.gptree.reader.internal.deadline.Deadline;

/** The feature that is being checked. Its row is looked up only if a value must be read. */
final class FeatureValues {
    private static final long UNKNOWN = -1;

    final Scratch scratch;
    private final IndexFile file;
    private final Scalar value = new Scalar();

    private int ordinal;
    private long row;

    /** The field whose value has been read, which the two ends of a range both need. */
    private int field;

    FeatureValues(IndexFile file, Deadline deadline) {
        this.scratch = new Scratch(new StringBuilder(), deadline);
        this.file = file;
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

    boolean passes(Term term, int wantedField) {
        if (row == UNKNOWN) {
            row = file.features.rowOfListed(file.parts.id(ordinal));
        }
        if (field != wantedField) {
            field = wantedField;
            file.properties.read(file.properties.find(row, field), value);
        }
        scratch.deadline().tick();
        return term.passes(value, scratch);
    }
}
