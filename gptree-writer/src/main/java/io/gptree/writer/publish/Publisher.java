package io.gptree.writer.publish;

import io.gptree.format.internal.IndexFile;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts a file in the place of any earlier one, once it is whole and on the disk, and with the same permissions.
 *
 * <p>There are two locks. That of the name makes its writers take turns: a patch holds it from before it reads, and any other file only
 * to be renamed. That of the folder is taken second and briefly, so that patches and their bases are seen together.
 */
public final class Publisher implements AutoCloseable {
    private static final int MAX_LINKS = 40;

    /** Outlasts any writer that holds the name only to rename. */
    private static final Duration BRIEFLY = Duration.ofSeconds(2);

    /** The file that the path stands for. A symbolic link stays, and what it leads to is replaced. */
    public final Path target;

    public final Path folder;
    private final Disk disk;
    private final Consumer<String> warn;
    private final @Nullable WriterLock turn;
    private final PartialFile file;
    private boolean isClosed;

    private Publisher(Path path, @Nullable Duration patience, Disk disk, Consumer<String> warn) throws IOException {
        this.target = targetOf(path);
        this.disk = disk;
        this.warn = warn;
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new FileSystemException(
                    target.toString(), null, Files.isDirectory(target) ? "is a folder" : "not a regular file");
        } else if (!Files.isDirectory(target.toAbsolutePath().resolveSibling("."))) {
            throw new NoSuchFileException(target.toString(), null, "its folder does not exist");
        }
        this.folder = target.toAbsolutePath().resolveSibling(".").toRealPath();
        this.turn = patience == null ? null : lockName(patience);
        if (patience != null && turn == null) {
            throw new FileSystemException(target.toString(), null, "another writer is changing it");
        }
        try {
            removeLeftovers();
            this.file = new PartialFile(target, Access.of(target), disk);
        } catch (IOException | RuntimeException e) {
            try (turn) {
                throw e;
            }
        }
    }

    /** For a file that owes nothing to the one that it replaces. */
    public static Publisher of(Path path, Disk disk, Consumer<String> warn) throws IOException {
        return new Publisher(path, null, disk, warn);
    }

    /** Keeps other writers off until it is closed. Only a patch that goes on from the last writer's waits for that. */
    public static Publisher ofPatch(Path from, Path to, Disk disk, Consumer<String> warn) throws IOException {
        boolean isInPlace = Files.exists(to) && Files.isSameFile(from, to);
        return new Publisher(to, isInPlace ? WriterLock.FOREVER : BRIEFLY, disk, warn);
    }

    /** The name under which a patch's base is beside it, if that has been replaced. */
    public static String keptBaseName(Path patch) throws IOException {
        try (IndexFile file = IndexFile.open(patch)) {
            return Objects.requireNonNull(file.patch).keptBaseName();
        }
    }

    private static Path targetOf(Path path) throws IOException {
        Path target = path;
        for (int links = 0; Files.isSymbolicLink(target); links++) {
            if (links == MAX_LINKS) {
                throw new FileSystemException(path.toString(), null, "too many levels of symbolic links");
            }
            target = target.resolveSibling(Files.readSymbolicLink(target));
        }
        return target;
    }

    private @Nullable WriterLock lockName(Duration patience) throws IOException {
        return WriterLock.acquire(folder.resolve("." + target.getFileName() + ".lock"), patience);
    }

    private @Nullable WriterLock lockFolder() throws IOException {
        return WriterLock.acquire(folder.resolve(".gptree-folder.lock"), WriterLock.FOREVER);
    }

    /** Deletes what writers of this target left when they were killed. One that reads its own file has lost its lock on that, but has the folder's. */
    private void removeLeftovers() throws IOException {
        List<Path> found = KeptFiles.list(folder, sibling -> PartialFile.mayBeLeftover(sibling, target));
        WriterLock lock = found.isEmpty() ? null : lockFolder();
        try (lock) {
            found.forEach(PartialFile::deleteIfAbandoned);
        }
    }

    /** What is written here is the new file. It is closed with the publisher. */
    public FileChannel channel() {
        return file.channel;
    }

    public void publish() throws IOException {
        publish(null);
    }

    /** Takes what a patch was made from. */
    public void publish(@Nullable Lineage lineage) throws IOException {
        KeptFiles kept = new KeptFiles(target, folder, disk);
        try {
            file.sync();
            WriterLock nameLock = turn == null ? lockName(WriterLock.FOREVER) : null;
            try (nameLock) {
                replace(kept, lineage);
            }
        } catch (IOException e) {
            throw Disk.naming(target, e);
        } finally {
            kept.warnings().forEach(warn);
        }
    }

    private void replace(KeptFiles kept, @Nullable Lineage lineage) throws IOException {
        WriterLock folderLock = lockFolder();
        try (folderLock;
                kept) {
            kept.keepWhatIsLost(file.path, lineage);
            // What is kept must last if the rename does. A file system that cannot sync a folder says so here, while
            // nothing has changed.
            boolean canSync = syncFolder(false);
            file.rename();
            kept.replaced();
            syncFolder(canSync);
            kept.removeUnusedBases();
        }
    }

    private boolean syncFolder(boolean mustSucceed) throws IOException {
        try (FileChannel channel = FileChannel.open(folder)) {
            disk.sync(channel);
            return true;
        } catch (IOException e) {
            if (mustSucceed) {
                throw e;
            }
            return false;
        }
    }

    @Override
    public void close() {
        if (!isClosed) {
            isClosed = true;
            try (turn) {
                file.close();
            }
        }
    }
}
