package io.gptree.writer;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How to build. Immutable: each {@code with} method returns a copy. Only SEG, the indexed fields and compactness affect the bytes of the file. */
public final class WriterOptions {
    private static final long MIN_MEMORY = 1 << 20;
    private static final long MAX_DEFAULT_MEMORY = 256 << 20;
    private static final int MAX_THREADS = 1024;

    private final int seg;
    private final long memory;
    private final int threads;
    private final @Nullable Path tempDir;
    private final BuildListener listener;
    private final List<String> indexedFields;
    private final boolean compact;

    private WriterOptions(
            int seg,
            long memory,
            int threads,
            @Nullable Path tempDir,
            BuildListener listener,
            List<String> indexedFields,
            boolean compact) {
        this.compact = compact;
        this.indexedFields = indexedFields;
        this.seg = seg;
        this.memory = memory;
        this.threads = threads;
        this.tempDir = tempDir;
        this.listener = listener;
    }

    /** SEG 20, all cores, a third of the largest heap up to 256 MiB, and temporary files beside the index. */
    public static WriterOptions defaults() {
        Runtime runtime = Runtime.getRuntime();
        long memory = Math.max(MIN_MEMORY, Math.min(MAX_DEFAULT_MEMORY, runtime.maxMemory() / 3));
        return new WriterOptions(
                20, memory, runtime.availableProcessors(), null, (phase, done, total) -> {}, List.of(), false);
    }

    /** Sets SEG, 1 or more: how many segments of a line or polygon share one box in a leaf, and are refined together. */
    public WriterOptions withSeg(int seg) {
        require(seg >= 1, "SEG must be at least 1, not " + seg);
        return new WriterOptions(seg, memory, threads, tempDir, listener, indexedFields, compact);
    }

    /** Sets the size of the build's buffers, on and off the heap together: 1 MiB or more. */
    public WriterOptions withMemory(long bytes) {
        require(bytes >= MIN_MEMORY, "memory must be at least 1 MiB, not " + bytes + " bytes");
        return new WriterOptions(seg, bytes, threads, tempDir, listener, indexedFields, compact);
    }

    /** Sets how many threads build subtrees: 1 to 1,024. */
    public WriterOptions withThreads(int threads) {
        require(threads >= 1 && threads <= MAX_THREADS, "threads must be from 1 to 1024, not " + threads);
        return new WriterOptions(seg, memory, threads, tempDir, listener, indexedFields, compact);
    }

    /**
     * Sets the folder for temporary files. It needs about 16 bytes a vertex, or up to 32 where features overlap, and 150 a
     * feature, plus the properties.
     */
    public WriterOptions withTempDir(Path folder) {
        return new WriterOptions(
                seg, memory, threads, Objects.requireNonNull(folder, "folder"), listener, indexedFields, compact);
    }

    /** Sets who hears of progress. */
    public WriterOptions withListener(BuildListener listener) {
        return new WriterOptions(
                seg, memory, threads, tempDir, Objects.requireNonNull(listener, "listener"), indexedFields, compact);
    }

    /**
     * Sets the fields to index, so that a filter on one skips the parts of the tree where nothing passes. No answer changes.
     * Committing throws {@link IllegalArgumentException} if there are features, and none has one of these fields.
     */
    public WriterOptions withIndexedFields(String... fields) {
        return new WriterOptions(seg, memory, threads, tempDir, listener, List.of(fields), compact);
    }

    /** Sets whether to pack the coordinates too. The file is then smaller and queries are a little slower. No answer changes. */
    public WriterOptions withCompact(boolean compact) {
        return new WriterOptions(seg, memory, threads, tempDir, listener, indexedFields, compact);
    }

    /** See {@link #withCompact}. */
    public boolean isCompact() {
        return compact;
    }

    /** See {@link #withIndexedFields}. */
    public List<String> indexedFields() {
        return indexedFields;
    }

    /** See {@link #withSeg}. */
    public int seg() {
        return seg;
    }

    /** See {@link #withMemory}. */
    public long memory() {
        return memory;
    }

    /** See {@link #withThreads}. */
    public int threads() {
        return threads;
    }

    /** See {@link #withTempDir}. Empty for the folder of the index. */
    public Optional<Path> tempDir() {
        return Optional.ofNullable(tempDir);
    }

    /** See {@link #withListener}. */
    public BuildListener listener() {
        return listener;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
