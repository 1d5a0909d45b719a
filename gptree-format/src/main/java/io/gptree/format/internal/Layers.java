package io.gptree.format.internal;

import io.gptree.format.IndexFormatException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An open index: one file, or a patch and its base. */
public final class Layers implements AutoCloseable {
    public final IndexFile base;

    /** The patch, or else the base. It has the fields, the metadata and the system of the whole. */
    public final IndexFile top;

    public final @Nullable Patch patch;

    /** With the whole index's extent. */
    public final Summary summary;

    /** Those that a search must ask: the base, and a patch that has any part. */
    public final Layer[] searched;

    /** Where a feature is stored. */
    public record Row(IndexFile file, long number) {}

    /** Takes over a use of each file. They are the same where there is no patch. */
    public Layers(IndexFile base, IndexFile top) {
        this.base = base;
        this.top = top;
        this.patch = top.patch;
        if (patch == null) {
            this.summary = top.summary;
            this.searched = new Layer[] {Layer.of(top)};
        } else {
            this.summary = top.summary.withExtent(patch.extent);
            Layer lower = new Layer(base, top, summary, patch.goneCount() == 0 ? null : patch.tombstones(base));
            this.searched = top.parts.count() == 0
                    ? new Layer[] {lower}
                    : new Layer[] {lower, new Layer(top, top, summary, null)};
        }
    }

    public static Layers open(Path path) throws IOException {
        return open(path, null, null);
    }

    /**
     * Opens a file, and its base if it is a patch.
     *
     * @param basePath where the base of a patch is, if not where that says
     * @param mapped an open file, which is shared if it is that base
     */
    public static Layers open(Path path, @Nullable Path basePath, @Nullable IndexFile mapped) throws IOException {
        IndexFile top = IndexFile.open(path);
        Patch patch = top.patch;
        if (patch == null) {
            return new Layers(top, top);
        }
        IndexFile base = null;
        try {
            base = mapped != null && patch.isOf(mapped)
                    ? mapped.share()
                    : basePath != null ? openBase(path, patch, basePath) : findBase(path, patch);
            return new Layers(base, top);
        } catch (IOException | RuntimeException e) {
            top.close();
            if (base != null) {
                base.close();
            }
            throw e;
        }
    }

    /** Where a patch says that its base is, unless that has been kept beside the patch or beside its successor. */
    public static Path basePathOf(Path path, Patch patch) throws IOException {
        Path stated = statedBaseOf(path, patch);
        Path kept = (Files.isSymbolicLink(path) ? path.toRealPath() : path).resolveSibling(patch.keptBaseName());
        return Stream.of(kept, stated.resolveSibling(patch.keptBaseName()))
                .filter(Files::exists)
                .findFirst()
                .orElse(stated);
    }

    /** A base may be replaced, and so kept, just as it is opened. */
    private static IndexFile findBase(Path path, Patch patch) throws IOException {
        Path first = basePathOf(path, patch);
        try {
            return openBase(path, patch, first);
        } catch (FileSystemException | IndexFormatException e) {
            Path second = basePathOf(path, patch);
            if (second.equals(first)) {
                throw e;
            }
            return openBase(path, patch, second);
        }
    }

    /** From where the patch really is, should its path be a link. Failing that, from the link. */
    public static Path statedBaseOf(Path path, Patch patch) throws IOException {
        try {
            Path beside = path.resolveSibling(patch.basePath);
            Path real = Files.isSymbolicLink(path) ? path.toRealPath().resolveSibling(patch.basePath) : beside;
            return Files.exists(real) ? real : beside;
        } catch (InvalidPathException e) {
            throw patch.corrupt("the base's path is not one");
        }
    }

    private static IndexFile openBase(Path path, Patch patch, Path basePath) throws IOException {
        if (!Files.isRegularFile(basePath)) {
            throw new NoSuchFileException(basePath.toString(), null, "no such file, and " + path + " is a patch on it");
        }
        IndexFile base = IndexFile.open(basePath);
        if (!patch.isOf(base)) {
            base.close();
            throw new FileSystemException(
                    basePath.toString(),
                    null,
                    "not the file that the patch " + path + " was made on; put that back, or make the patch again");
        }
        return base;
    }

    /** How many of the {@link #searched} layers, from the first, may have a part at a point. */
    public int layersAt(double x, double y) {
        return patch == null || !patch.footprint.mayHold(x, y) ? 1 : searched.length;
    }

    /** Null if no feature has this id. */
    public @Nullable Row find(long id) {
        long row = base.features.find(id);
        if (row >= 0 && !isGone(id, row)) {
            return new Row(base, row);
        }
        row = patch == null ? -1 : top.features.find(id);
        return row < 0 ? null : new Row(top, row);
    }

    private boolean isGone(long id, long row) {
        boolean rowIsPart = base.header.version() > 1 && row < base.parts.count();
        return patch != null && (rowIsPart ? searched[0].isGone((int) row) : patch.isGone(id));
    }

    /** The id of the feature with a key or, in an index that has none, with those digits. */
    public OptionalLong idOf(String key) {
        OptionalLong id = top.idOf(key);
        if (patch == null || id.isPresent()) {
            return id;
        }
        id = base.idOf(key);
        return id.isPresent() && patch.isGone(id.getAsLong()) ? OptionalLong.empty() : id;
    }

    /** How large a patch is beside its base: the features that it hides there or its own, whichever are more, as a share. */
    public static double share(IndexFile base, long gone, long own) {
        return Math.max(gone, own) / (double) Math.max(1, base.features.count());
    }

    public long size() {
        return patch == null ? base.features.count() : base.features.count() - patch.goneCount() + top.features.count();
    }

    /** A patch holds its base's checksum. */
    public String fingerprint() {
        return Long.toHexString(top.header.fileLength()) + "-" + Integer.toHexString(top.checksum());
    }

    @Override
    public void close() {
        base.close();
        if (patch != null) {
            top.close();
        }
    }
}
