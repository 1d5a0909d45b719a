package io.gptree.writer.publish;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Makes writers take turns, by a lock on a file that goes with the lock. The system frees that of a killed process. */
final class WriterLock implements AutoCloseable {
    static final Duration FOREVER = Duration.ofNanos(Long.MAX_VALUE);
    private static final int MAX_PAUSE_MILLIS = 20;

    /** Closing any channel to a file drops this process's lock on it, so its threads take turns here first. */
    private static final Map<Path, Thread> HOLDERS = new ConcurrentHashMap<>();

    private final Path path;
    private final List<FileChannel> channels = new ArrayList<>();

    private WriterLock(Path path) {
        this.path = path;
    }

    /** Null if it is still another's after so long, or if this thread has it and so would wait for ever. */
    @SuppressWarnings("ReferenceEquality")
    static @Nullable WriterLock acquire(Path path, Duration patience) throws IOException {
        long start = System.nanoTime();
        // Waiting inside the system would not do: it takes the threads of two processes for a deadlock.
        for (int pause = 1; ; pause = Math.min(2 * pause, MAX_PAUSE_MILLIS)) {
            Thread holder = HOLDERS.putIfAbsent(path, Thread.currentThread());
            WriterLock lock = holder == null ? tryAcquire(path) : null;
            if (lock != null || holder == Thread.currentThread() || System.nanoTime() - start >= patience.toNanos()) {
                return lock;
            }
            try {
                Thread.sleep(pause);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted while waiting for " + path);
            }
        }
    }

    private static @Nullable WriterLock tryAcquire(Path path) throws IOException {
        WriterLock lock = new WriterLock(path);
        boolean isHeld = false;
        try {
            isHeld = lock.lockFile();
            return isHeld ? lock : null;
        } catch (NoSuchFileException removedByItsHolder) {
            if (!Files.isDirectory(path.resolveSibling("."))) {
                throw removedByItsHolder;
            }
            return null;
        } finally {
            if (!isHeld) {
                lock.release();
            }
        }
    }

    private boolean lockFile() throws IOException {
        try {
            Files.createFile(path);
            openToAll();
        } catch (FileAlreadyExistsException heldOrAbandoned) {
            // Locking it tells which.
        }
        FileChannel channel;
        try {
            channel = open(StandardOpenOption.WRITE);
        } catch (AccessDeniedException ofAnotherUser) {
            removeIfAbandoned();
            return false;
        }
        if (channel.size() > 0 && Files.size(path) > 0) {
            throw new FileSystemException(path.toString(), null, "in the way of the writers' lock");
        }
        try {
            if (channel.tryLock() == null) {
                return false;
            }
        } catch (IOException noLocksHere) {
            // Writers may then race, and what one replaces of another's is kept.
            return true;
        }
        return isStillAtPath();
    }

    /** So that whoever may write in the folder can take over from a writer that was killed. */
    private void openToAll() {
        try {
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-rw-rw-"));
        } catch (IOException | UnsupportedOperationException noModesHere) {
            // Then no mode shuts anyone out.
        }
    }

    /** For a file that was left before it was opened to all. */
    private void removeIfAbandoned() throws IOException {
        boolean isFree =
                !Files.isReadable(path) || open(StandardOpenOption.READ).tryLock(0, Long.MAX_VALUE, true) != null;
        if (isFree && !Files.isWritable(path)) {
            Files.delete(path);
        }
    }

    /** Its last holder may have removed the file that we locked. Java refuses a second lock only on the very same file. */
    private boolean isStillAtPath() throws IOException {
        try {
            open(StandardOpenOption.WRITE).tryLock();
            return false;
        } catch (OverlappingFileLockException sameFile) {
            return true;
        }
    }

    private FileChannel open(StandardOpenOption mode) throws IOException {
        channels.add(FileChannel.open(path, mode, LinkOption.NOFOLLOW_LINKS));
        return channels.get(channels.size() - 1);
    }

    private void release() {
        for (FileChannel channel : channels) {
            try {
                channel.close();
            } catch (IOException closedAllTheSame) {
                // Nothing was written to it.
            }
        }
        HOLDERS.remove(path);
    }

    @Override
    public void close() {
        try {
            Files.delete(path);
        } catch (IOException notOurs) {
            // The next writer locks it where it is.
        } finally {
            release();
        }
    }
}
