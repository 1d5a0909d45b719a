package io.gptree.writer.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a second writer off a patch, by a lock on a file beside it, which goes with the lock. The system frees that of a killed process. */
final class PatchLock implements AutoCloseable {
    /** Closing any channel to a file drops this process's lock on it, so our own are never tried. */
    private static final Set<Path> OURS = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final FileChannel channel;

    /** Waits for another process only if asked to, and never for this one. */
    PatchLock(Path patch, boolean waits) throws IOException {
        this.path = PendingFile.folderOf(patch).toRealPath().resolve("." + patch.getFileName() + ".lock");
        if (!OURS.add(path)) {
            throw busy(patch);
        }
        try {
            this.channel = lock(patch, waits);
        } catch (IOException | RuntimeException e) {
            OURS.remove(path);
            throw e;
        }
    }

    private FileChannel lock(Path patch, boolean waits) throws IOException {
        while (true) {
            FileChannel opened = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            boolean isHeld = false;
            try {
                if ((waits ? opened.lock() : opened.tryLock()) == null) {
                    throw busy(patch);
                }
                // A holder removes the file and then marks it, which tells those who had it open to start again.
                isHeld = opened.size() == 0 && Files.exists(path);
                if (isHeld) {
                    return opened;
                } else if (opened.size() > 0 && path.toFile().length() > 0) {
                    throw new FileSystemException(path.toString(), null, "in the way of the patch's lock");
                }
            } finally {
                if (!isHeld) {
                    opened.close();
                }
            }
        }
    }

    private static FileSystemException busy(Path patch) {
        return new FileSystemException(patch.toString(), null, "another writer is changing it");
    }

    @Override
    public void close() {
        try (channel) {
            Files.delete(path);
            channel.write(ByteBuffer.allocate(1));
        } catch (IOException fullOrNotOurs) {
            // The lock is freed all the same, and those who wait also see whether the file is there.
        } finally {
            OURS.remove(path);
        }
    }
}
