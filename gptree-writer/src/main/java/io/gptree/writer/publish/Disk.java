package io.gptree.writer.publish;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.util.EnumSet;
import java.util.Set;

/** Every step that changes the disk, so that a test can fail each in turn. */
public class Disk {
    public FileChannel create(Path path, boolean temporary, FileAttribute<?>... attributes) throws IOException {
        Set<StandardOpenOption> options =
                EnumSet.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.READ, StandardOpenOption.WRITE);
        if (temporary) {
            // On POSIX systems the name goes at once, so not even kill -9 leaves the file behind.
            options.add(StandardOpenOption.DELETE_ON_CLOSE);
        }
        return FileChannel.open(path, options, attributes);
    }

    public void write(FileChannel channel, ByteBuffer bytes, long position) throws IOException {
        long at = position;
        while (bytes.hasRemaining()) {
            at += channel.write(bytes, at);
        }
    }

    public void sync(FileChannel channel) throws IOException {
        channel.force(true);
    }

    public void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    public void link(Path link, Path existing) throws IOException {
        Files.createLink(link, existing);
    }

    public void delete(Path path) throws IOException {
        Files.deleteIfExists(path);
    }

    /** The system's word on a full disk or a limit on size names no file. */
    public static IOException naming(Object file, IOException failure) {
        if (failure.getClass() != IOException.class) {
            return failure;
        }
        IOException named = new FileSystemException(file.toString(), null, failure.getMessage());
        named.initCause(failure);
        return named;
    }
}
