package io.gptree.reader.internal;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Patch;
import io.gptree.reader.OpenMode;
import io.gptree.reader.internal.verify.PatchVerifier;
import io.gptree.reader.internal.verify.Verifier;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Opens an index, and does the work that its modes ask for. */
public final class Opening {
    private Opening() {}

    /** Takes the version that this one follows, if any. A base that the two share is not mapped or checked again. */
    @SuppressWarnings("ReferenceEquality")
    public static Layers open(Path path, @Nullable Path base, List<OpenMode> modes, @Nullable Layers previous)
            throws IOException {
        Layers index = Layers.open(path, base, previous == null ? null : previous.base);
        try {
            prepare(index.top, modes);
            if (index.patch != null && (previous == null || previous.base != index.base)) {
                prepare(index.base, modes);
            }
            if (index.patch != null && modes.contains(OpenMode.VERIFY)) {
                new PatchVerifier(index, index.patch).verify();
            }
            return index;
        } catch (RuntimeException | Error e) {
            index.close();
            throw e;
        }
    }

    private static void prepare(IndexFile file, List<OpenMode> modes) {
        if (modes.contains(OpenMode.VERIFY)) {
            Verifier.verify(file);
        } else if (modes.contains(OpenMode.CHECKSUMS)) {
            file.verifyChecksums();
        }
        if (modes.contains(OpenMode.PRELOAD)) {
            file.preload();
        }
    }

    public static Optional<String> baseOf(Path path) throws IOException {
        try (IndexFile file = IndexFile.open(path)) {
            Patch patch = file.patch;
            return patch == null
                    ? Optional.empty()
                    : Optional.of(
                            Layers.basePathOf(path, patch).endsWith(patch.keptBaseName())
                                    ? patch.keptBaseName()
                                    : patch.basePath);
        }
    }

    /** Adds to an empty list the files that the caller must discard, even if this throws. */
    public static Layers openResource(@Nullable URL resource, List<OpenMode> modes, List<ResourceFile> files)
            throws IOException {
        files.add(ResourceFile.of(resource));
        Optional<String> base = files.get(0).temporary() ? baseOf(files.get(0).path()) : Optional.empty();
        if (base.isPresent()) {
            files.add(ResourceFile.beside(Objects.requireNonNull(resource), base.get()));
        }
        return open(files.get(0).path(), base.isPresent() ? files.get(1).path() : null, modes, null);
    }
}
