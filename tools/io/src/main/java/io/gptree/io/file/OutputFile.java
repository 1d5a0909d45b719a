package io.gptree.io.file;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A file that takes the place of any earlier one only when it is complete and on the disk, and keeps its permissions. */
public final class OutputFile implements Closeable {
    private final Path target;
    private final Path pending;
    private final FileChannel channel;
    private final OutputStream stream;
    private final @Nullable Set<PosixFilePermission> permissions;

    public OutputFile(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "is a folder");
        }
        if (!Files.isDirectory(path.toAbsolutePath().resolveSibling("."))) {
            throw new NoSuchFileException(path.toString(), null, "its folder does not exist");
        }
        // A device or a pipe is written to, never replaced.
        boolean special = Files.exists(path) && !Files.isRegularFile(path);
        target = special ? path : followLinks(path);
        pending = special
                ? target
                : target.resolveSibling(target.getFileName() + ".partial-"
                        + Long.toHexString(ThreadLocalRandom.current().nextLong()));
        if (!special) {
            pending.toFile().deleteOnExit();
        }
        boolean replaces = !special
                && Files.exists(target)
                && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null;
        permissions = replaces ? Files.getPosixFilePermissions(target) : null;
        if (replaces) {
            Files.createFile(
                    pending, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        }
        channel = FileChannel.open(pending, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        stream = Channels.newOutputStream(channel);
    }

    /** Also to a file that is not there yet. A circle of links fails as the system's own look-up does. */
    private static Path followLinks(Path path) throws IOException {
        return Files.isSymbolicLink(path) && Files.notExists(path)
                ? followLinks(path.resolveSibling(Files.readSymbolicLink(path)))
                : Files.isSymbolicLink(path) ? path.toRealPath() : path;
    }

    public OutputStream stream() {
        return stream;
    }

    public void commit() throws IOException {
        if (!pending.equals(target)) {
            channel.force(true);
        }
        stream.close();
        if (permissions != null && !permissions.equals(Files.getPosixFilePermissions(pending))) {
            Files.setPosixFilePermissions(pending, permissions);
        }
        if (!pending.equals(target)) {
            Files.move(pending, target, StandardCopyOption.ATOMIC_MOVE);
            syncFolder();
        }
    }

    private void syncFolder() throws IOException {
        // Only there can a folder be opened.
        if (target.getFileSystem().supportedFileAttributeViews().contains("posix")
                && Files.isReadable(target.toAbsolutePath().resolveSibling("."))) {
            try (FileChannel folder = FileChannel.open(target.toAbsolutePath().resolveSibling("."))) {
                folder.force(true);
            }
        }
    }

    @Override
    public void close() throws IOException {
        stream.close();
        if (!pending.equals(target)) {
            Files.deleteIfExists(pending);
        }
    }
}
