package io.gptree.reader;

import io.gptree.format.IndexFormatException;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Patch;
import io.gptree.reader.internal.Guard;
import io.gptree.reader.internal.Opening;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A handle on a path at which new versions of an index are published by rename, as the writer does. No query fails
 * because of a swap, and each version is released when its last reader is done.
 *
 * <pre>{@code
 * String name = handle.read(index -> (String) index.property(index.idAt(x, y, -1), "name"));
 * }</pre>
 */
public final class ReloadingGpTree implements AutoCloseable {
    /** Checking a large file is slow, so one that was refused is tried again only at every so many polls. */
    private static final int POLLS_BETWEEN_TRIES = 30;

    private final Path path;
    private final List<OpenMode> modes;
    private volatile Version current;
    private volatile boolean closed;

    /** What the last poll saw of the file and its base, and why that would not do. */
    private List<Stamp> polled = List.of();

    private @Nullable Exception refusal;
    private int pollsSinceRefusal;

    private record Stamp(@Nullable Object fileKey, FileTime modified, long size) {
        static Stamp of(Path path) throws IOException {
            BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
            return new Stamp(attributes.fileKey(), attributes.lastModifiedTime(), attributes.size());
        }
    }

    private record Version(GpTree index, Layers layers, Stamp stamp, Guard readers) {}

    private ReloadingGpTree(Path path, List<OpenMode> modes) throws IOException {
        this.path = path;
        this.modes =
                Stream.concat(modes.stream(), Stream.of(OpenMode.CHECKSUMS)).toList();
        this.current = load(path, this.modes, null);
    }

    /** Opens the file that is there now, after checking all its checksums. The modes apply to every version. */
    public static ReloadingGpTree open(Path path, OpenMode... modes) throws IOException {
        return new ReloadingGpTree(path, List.of(modes));
    }

    /** Runs a function on one version, which stays open until it returns. It must not close or keep the index. */
    public <T extends @Nullable Object> T read(Function<? super GpTree, T> reading) {
        while (true) {
            requireOpen();
            Version version = current;
            int ticket = version.readers.enter();
            if (ticket != Guard.CLOSED) {
                try {
                    return reading.apply(version.index);
                } finally {
                    version.readers.leave(ticket);
                }
            }
        }
    }

    /**
     * Swaps to the file at the path if it is a new one, after checking all its checksums. Call it on a timer or a
     * signal; with no new file it costs one {@code stat}. If it throws, the old version stays in service. A new patch on the same base leaves that mapped, and does not check it again.
     *
     * @return whether it swapped
     * @throws IndexFormatException if the new file is not an index, is too new, or is corrupt
     */
    public synchronized boolean reload() throws IOException {
        return swap(index -> {});
    }

    /**
     * As {@link #reload}, for a service that watches its file. A check sees each new version first, and refuses it by throwing. A file
     * that was refused is not read again at every call, though each call throws. So does one that finds that the base of the patch in
     * service has been lost, since the next start would fail.
     */
    public synchronized boolean poll(Consumer<? super GpTree> check) throws IOException {
        List<Stamp> now = stamps();
        if (!now.equals(polled) || (refusal != null && ++pollsSinceRefusal % POLLS_BETWEEN_TRIES == 0)) {
            polled = now;
            refusal = null;
            try {
                boolean swapped = swap(check);
                // A new version's base is looked for at the next poll.
                polled = swapped ? List.of() : now;
                if (!swapped && current.layers.patch != null) {
                    Layers.open(path).close();
                }
                return swapped;
            } catch (IOException | RuntimeException e) {
                refusal = e;
            }
        }
        if (refusal instanceof IOException failure) {
            throw failure;
        } else if (refusal instanceof RuntimeException failure) {
            throw failure;
        }
        return false;
    }

    private List<Stamp> stamps() throws IOException {
        requireOpen();
        Patch patch = current.layers.patch;
        Path base = patch == null ? null : Layers.basePathOf(path, patch);
        return base == null || !Files.exists(base) ? List.of(Stamp.of(path)) : List.of(Stamp.of(path), Stamp.of(base));
    }

    private boolean swap(Consumer<? super GpTree> check) throws IOException {
        requireOpen();
        Version old = current;
        if (Stamp.of(path).equals(old.stamp)) {
            return false;
        }
        Version next = load(path, modes, old.layers);
        Version unused = next;
        try {
            check.accept(next.index);
            current = next;
            unused = old;
        } finally {
            unused.readers.close();
        }
        return true;
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the index is closed");
        }
    }

    private static Version load(Path path, List<OpenMode> modes, @Nullable Layers previous) throws IOException {
        // Stamped first: a file that is replaced in between is then loaded again, not missed.
        Stamp stamp = Stamp.of(path);
        Layers layers = Opening.open(path, null, modes, previous);
        GpTree index = new GpTree(layers, null);
        return new Version(index, layers, stamp, new Guard(index::close));
    }

    /** Refuses new reads, and releases the index when the running ones end. */
    @Override
    public synchronized void close() {
        closed = true;
        current.readers.close();
    }
}
