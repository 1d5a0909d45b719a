package io.gptree.writer.publish;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file while it is being written, under a name of its own beside its target. */
final class PartialFile implements AutoCloseable {
    static final Pattern NAME = Pattern.compile("(?s)(.*)\\.partial-([0-9a-f]{16})");

    /** Closing any channel to a file drops this process's lock on it, so our own files are never probed. */
    private static final Set<String> OURS = ConcurrentHashMap.newKeySet();

    final Path path;
    final FileChannel channel;
    private final Path target;
    private final String suffix =
            HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    private final Disk disk;
    private final @Nullable Access access;
    private final Thread onShutdown = new Thread(this::delete, "gptree-cleanup");

    PartialFile(Path target, @Nullable Access access, Disk disk) throws IOException {
        this.target = target;
        this.path = target.resolveSibling(target.getFileName() + ".partial-" + suffix);
        this.disk = disk;
        this.access = access;
        OURS.add(suffix);
        try {
            Runtime.getRuntime().addShutdownHook(onShutdown);
        } catch (IllegalStateException shuttingDown) {
            // A writer inside another shutdown hook cleans up by closing.
        }
        try {
            this.channel = access == null ? disk.create(path, false) : disk.create(path, false, Access.ownerOnly());
        } catch (IOException e) {
            forget();
            throw e;
        }
        try {
            // This tells other writers that the file is no leftover.
            channel.tryLock();
        } catch (IOException noLocksHere) {
            // Then they cannot lock it either, and leave it alone.
        }
    }

    /** Whether the file of a name is one of these for a target, and another process's. */
    static boolean mayBeLeftover(String file, Path target) {
        Matcher name = NAME.matcher(file);
        return name.matches()
                && name.group(1).equals(String.valueOf(target.getFileName()))
                && !OURS.contains(name.group(2));
    }

    static void deleteIfAbandoned(Path file) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            if (channel.tryLock() != null) {
                Files.delete(file);
            }
        } catch (IOException | OverlappingFileLockException notOurs) {
            // In use, gone already, or another user's. It does not stand in our way.
        }
    }

    void sync() throws IOException {
        if (access != null) {
            access.giveTo(path);
        }
        disk.sync(channel);
    }

    void rename() throws IOException {
        disk.rename(path, target);
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            delete();
            forget();
        }
    }

    private void forget() {
        OURS.remove(suffix);
        try {
            Runtime.getRuntime().removeShutdownHook(onShutdown);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and does what closing does.
        }
    }

    private void delete() {
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
