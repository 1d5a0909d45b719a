package io.gptree.reader.internal.filter;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Scalar;

/** The feature that is being checked. Its row is looked up only if a value must be read. */
final class Candidate {
    private static final long UNKNOWN = -1;

    private final IndexFile file;
    private final Scalar value = new Scalar();
    private final StringBuilder spare = new StringBuilder();
    private int ordinal;
    private long row;

    /** The field whose value has been read, which the two ends of a range both need. */
    private int field;

    Candidate(IndexFile file) {
        this.file = file;
    }

    Candidate ofPart(int partOrdinal) {
        ordinal = partOrdinal;
        return ofRow(UNKNOWN);
    }

    Candidate ofRow(long featureRow) {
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
        return term.passes(value, spare);
    }
}
