package io.gptree.writer;

import io.gptree.writer.internal.patch.PatchBuilder;
import io.gptree.writer.internal.workspace.Settings;
import io.gptree.writer.publish.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Changes some features of an index, by writing a small file on top of it. The reader opens that as it does any index.
 *
 * <pre>{@code
 * try (PatchWriter patch = PatchWriter.on(roads).writeTo(live)) {
 *     patch.add(42L, geometry);
 *     patch.delete(7L);
 *     patch.commit();
 * }
 * }</pre>
 *
 * Adding a feature with a known id replaces it. In an index that has keys, a number stands for the key that is its digits. A field keeps
 * its type, or gets a wider one. Its memory is bounded as a build's is.
 */
public final class PatchWriter extends GpTreeWriter {
    private final PatchBuilder builder;
    private final Path index;

    private PatchWriter(PatchBuilder builder, Path index) {
        super(builder);
        this.builder = builder;
        this.index = index;
    }

    /** An index that is to be patched. */
    public static final class Target {
        private final Path index;

        private Target(Path index) {
            this.index = index;
        }

        /** Starts the patch, with the default options. */
        public PatchWriter writeTo(Path patch) throws IOException {
            return create(index, patch);
        }

        /** Starts the patch. See {@link PatchWriter#create(Path, Path, WriterOptions)}. */
        public PatchWriter writeTo(Path patch, WriterOptions options) throws IOException {
            return create(index, patch, options);
        }
    }

    /** Names the index to change, so that it cannot be taken for the patch to write. */
    public static Target on(Path index) {
        return new Target(Objects.requireNonNull(index, "index"));
    }

    /** See {@link #create(Path, Path, WriterOptions)}. */
    public static PatchWriter create(Path index, Path patch) throws IOException {
        return create(index, patch, WriterOptions.defaults());
    }

    /**
     * Starts a patch on an index. If that is a patch itself, the new one has its changes too, and the same base. The two paths may then be
     * the same, and this waits for any other writer there. The indexed fields are the base's, whatever the options say. If the
     * commit replaces an index, or changes that the new patch lacks, that file is kept beside it and the listener is warned.
     *
     * @throws IllegalArgumentException if the patch would replace the base
     * @throws java.nio.file.FileSystemException if another writer is at that path, and is not waited for
     */
    public static PatchWriter create(Path index, Path patch, WriterOptions options) throws IOException {
        return new PatchWriter(PatchBuilder.open(index, patch, Settings.of(options), new Disk()), index);
    }

    /** The index that is being changed. */
    public Path index() {
        return index;
    }

    /** Removes a feature. An id that none has is only counted. */
    public void delete(long id) {
        builder.delete(id);
    }

    /**
     * As {@link #delete}, by a key.
     *
     * @throws RefusedFeatureException if the ids are integers, and this is not one
     */
    public void deleteByKey(String key) {
        builder.deleteByKey(Objects.requireNonNull(key, "key"));
    }

    /**
     * As {@link GpTreeWriter#commit}.
     *
     * @throws IllegalArgumentException also if an id is both changed and deleted
     */
    @Override
    public PatchSummary commit() throws IOException {
        return builder.commit();
    }
}
