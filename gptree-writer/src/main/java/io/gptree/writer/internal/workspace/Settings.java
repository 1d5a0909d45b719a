package io.gptree.writer.internal.workspace;

import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.storage.MappedFile;
import io.gptree.writer.WriterOptions;
import java.util.List;

/** The user's options, and the constants that only tests and benchmarks vary. */
public record Settings(WriterOptions options, int leafCapacity, int chunkShift) {
    public static final int DEFAULT_LEAF_CAPACITY = 64;
    private static final int PATCH_LEAF_CAPACITY = 16;

    /** The most segments in one entry: SEG, as far as the format allows. */
    public int runLength() {
        return Math.min(options.seg(), Run.MAX_SEGMENTS);
    }

    /** A patch is sparse, so most queries find nothing in it. Small leaves tell them so sooner. */
    public Settings forPatch(List<String> indexedFields) {
        return new Settings(
                options.withIndexedFields(indexedFields.toArray(new String[0])),
                Math.min(PATCH_LEAF_CAPACITY, leafCapacity),
                chunkShift);
    }

    public static Settings of(WriterOptions options) {
        return new Settings(options, DEFAULT_LEAF_CAPACITY, MappedFile.DEFAULT_CHUNK_SHIFT);
    }
}
