package io.gptree.format.internal;

import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.tree.Histogram;
import io.gptree.format.internal.tree.Nodes;
import io.gptree.format.internal.tree.SubRoot;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The sections of format version 1, in the order in which the writer lays them out. */
public enum Section {
    VERTICES(1, 8),
    PARTS(2, Parts.BYTES),
    HOLES(3, Long.BYTES),
    IDS(4, Long.BYTES),
    FEATURES(5, Features.BYTES),
    SHAPES(6, Features.TOKEN_BYTES),
    PROPERTY_INDEX(7, Long.BYTES),
    PROPERTIES(8, 1),
    LISTS(9, Integer.BYTES),
    NODES(10, Nodes.BYTES),
    SUB_ROOTS(11, SubRoot.BYTES),
    HISTOGRAM(12, Histogram.CELL_BYTES),
    METADATA(13, 1),
    SUMMARY(14, Summary.BYTES),
    INDEXED_FIELDS(15, Long.BYTES);

    /** How many a file must have. They come first here. */
    public static final int REQUIRED = 14;

    private final int type;
    private final int recordBytes;

    Section(int type, int recordBytes) {
        this.type = type;
        this.recordBytes = recordBytes;
    }

    public boolean isRequired() {
        return type <= REQUIRED;
    }

    public int type() {
        return type;
    }

    /** The section's length is a multiple of this. */
    int recordBytes() {
        return recordBytes;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static @Nullable Section ofType(int type) {
        for (Section section : values()) {
            if (section.type == type) {
                return section;
            }
        }
        return null;
    }
}
