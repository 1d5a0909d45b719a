package io.gptree.reader.internal;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layers;
import io.gptree.reader.OpenMode;
import io.gptree.reader.internal.verify.PatchVerifier;
import io.gptree.reader.internal.verify.Verifier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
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
}
