package io.gptree.format.internal;

import io.gptree.format.internal.column.FieldTypes;
import io.gptree.format.internal.tree.Nodes;
import io.gptree.format.internal.tree.Owners;
import io.gptree.format.internal.tree.SubRoot;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The sections of a file. */
public enum Section {
    VERTICES(1, 8),
    PARTS(2, 8),
    HOLES(3, 8),
    IDS(4, 8),
    FEATURES(5, 16),
    SHAPES(6, 8),
    PROPERTY_INDEX(7, 8),
    PROPERTIES(8, 1),
    LISTS(9, 4),
    NODES(10, Nodes.BYTES),
    SUB_ROOTS(11, SubRoot.BYTES),
    HISTOGRAM(12, 8),
    METADATA(13, 1),
    SUMMARY(14, Summary.BYTES),
    INDEXED_FIELDS(15, 8),
    DICTIONARY(16, 1),
    RARE_PROPERTIES(17, 1),
    OWNERS(18, Owners.BYTES),
    TYPES(19, FieldTypes.BYTES),
    KEYS(20, 8),
    PATCH(21, 8),
    NEXT_ID(22, 8);

    private static final Section[] ALL = values();

    private final int type;
    private final int recordBytes;

    Section(int type, int recordBytes) {
        this.type = type;
        this.recordBytes = recordBytes;
    }

    /** How many sections the writer makes. */
    public static int count(boolean withIndexedFields, boolean isPatch, boolean isPatchWithKeys) {
        return ALL.length - (withIndexedFields ? 0 : 1) - (isPatch ? 0 : 1) - (isPatchWithKeys ? 0 : 1);
    }

    /** Whether a reader that does not know it must refuse the file. */
    public boolean isRequired() {
        return this != INDEXED_FIELDS && this != NEXT_ID;
    }

    boolean isInEveryFile(int version) {
        return isRequired() && this != PATCH && isKnown(version);
    }

    private boolean isKnown(int version) {
        return version > 1 || type <= INDEXED_FIELDS.type;
    }

    public int type() {
        return type;
    }

    /** The section's length is a multiple of this. */
    int recordBytes(int version) {
        return version > 1 && (this == VERTICES || this == FEATURES) ? 1 : recordBytes;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static @Nullable Section ofType(int type, int version) {
        return type >= 1 && type <= ALL.length && ALL[type - 1].isKnown(version) ? ALL[type - 1] : null;
    }
}
