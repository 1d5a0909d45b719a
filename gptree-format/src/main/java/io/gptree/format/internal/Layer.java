package io.gptree.format.internal;

import io.gptree.format.internal.tree.Tombstones;
import org.jspecify.annotations.Nullable;

/** One file of an index, as a search sees it. */
public final class Layer {
    public final IndexFile file;

    /** The file that has the names and types of the whole index's fields. This one's are the first of them. */
    public final IndexFile top;

    /** With the whole index's extent. */
    public final Summary whole;

    /** Null if all its parts count. */
    public final @Nullable Tombstones gone;

    Layer(IndexFile file, IndexFile top, Summary whole, @Nullable Tombstones gone) {
        this.file = file;
        this.top = top;
        this.whole = whole;
        this.gone = gone;
    }

    /** A file alone, whatever it is. */
    public static Layer of(IndexFile file) {
        return new Layer(file, file, file.summary, null);
    }

    public boolean isGone(int ordinal) {
        return gone != null && gone.contains(ordinal);
    }

    /** Whether a part is the one that stands for a feature of the index, in the file's own order. */
    public boolean startsFeature(int ordinal) {
        return !isGone(ordinal) && GeometryLoader.isFirstPart(file, ordinal);
    }
}
