package io.gptree.writer.internal;

import io.gptree.format.internal.Header;
import io.gptree.format.internal.Section;
import io.gptree.format.internal.storage.Region;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The index while it is being written, under a name of its own beside the target. Only a whole file is renamed. */
final class PendingFile implements AutoCloseable {
    private static final int MAX_LINKS = 40;
    private static final String INFIX = ".partial-";
    private static final Pattern SUFFIX = Pattern.compile("[0-9a-f]{16}");

    /** Closing any channel to a file drops this process's lock on it, so our own files are never probed. */
    private static final Set<String> OURS = ConcurrentHashMap.newKeySet();

    final Output out;

    private final Path target;
    private final Path path;
    private final String suffix =
            HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    private final Disk disk;
    private final Thread onShutdown = new Thread(this::delete, "gptree-cleanup");
    private final List<Header.Slot> slots = new ArrayList<>();
    private final @Nullable Access access;
    private long sectionStart;

    PendingFile(Path target, Workspace workspace, boolean isPatch) throws IOException {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new FileSystemException(target.toString(), null, "not a regular file");
        }
        this.target = target;
        this.path = target.resolveSibling(target.getFileName() + INFIX + suffix);
        this.disk = workspace.disk;
        this.access = Access.of(target);
        removeLeftovers();
        OURS.add(suffix);
        try {
            Runtime.getRuntime().addShutdownHook(onShutdown);
        } catch (IllegalStateException shuttingDown) {
            // A build inside another shutdown hook cleans up by closing.
        }
        try {
            this.out = new Output(
                    access == null ? disk.create(path, false) : disk.create(path, false, Access.ownerOnly()),
                    workspace);
        } catch (IOException e) {
            forget();
            throw e;
        }
        lock();
        int headerBytes = Header.bytes(
                Section.count(!workspace.settings.options().indexedFields().isEmpty(), isPatch));
        out.reserve(headerBytes).put(new byte[headerBytes]);
    }

    /** The file that a path stands for, which need not exist yet. A symbolic link stays, and what it leads to is replaced. */
    static Path targetOf(Path path) throws IOException {
        Path target = path;
        for (int links = 0; Files.isSymbolicLink(target); links++) {
            if (links == MAX_LINKS) {
                throw new FileSystemException(path.toString(), null, "too many levels of symbolic links");
            }
            target = target.resolveSibling(Files.readSymbolicLink(target));
        }
        return target;
    }

    static Path folderOf(Path file) {
        Path absolute = file.toAbsolutePath();
        return Objects.requireNonNullElse(absolute.getParent(), absolute);
    }

    /** The lock tells other builds that this file is no leftover. */
    private void lock() {
        try {
            out.channel.tryLock();
        } catch (IOException noLocksHere) {
            // Then other builds cannot lock the file either, and leave it alone.
        }
    }

    /** Deletes what builds of this target left when they were killed. */
    private void removeLeftovers() throws IOException {
        String prefix = target.getFileName() + INFIX;
        try (DirectoryStream<Path> siblings = Files.newDirectoryStream(folderOf(target))) {
            for (Path sibling : siblings) {
                String name = sibling.getFileName().toString();
                String rest = name.startsWith(prefix) ? name.substring(prefix.length()) : "";
                if (SUFFIX.matcher(rest).matches() && !OURS.contains(rest)) {
                    deleteIfAbandoned(sibling);
                }
            }
        }
    }

    private static void deleteIfAbandoned(Path file) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            if (channel.tryLock() != null) {
                Files.delete(file);
            }
        } catch (IOException | OverlappingFileLockException notOurs) {
            // In use, gone already, or another user's. It does not stand in this build's way.
        }
    }

    Output beginSection() throws IOException {
        int padding = (int) (Header.align(out.position()) - out.position());
        out.reserve(padding).put(new byte[padding]);
        out.takeChecksum();
        sectionStart = out.position();
        return out;
    }

    /** Ends the section and maps it. */
    Region endSection(Section section) throws IOException {
        long length = out.position() - sectionStart;
        slots.add(new Header.Slot(
                section.type(), section.isRequired() ? Header.REQUIRED : 0, sectionStart, length, out.takeChecksum()));
        return out.map(sectionStart);
    }

    /** Makes a section of a temporary file, which it then closes. */
    Region addSection(Section section, TempFile content) throws IOException {
        try (content) {
            beginSection().copy(content.map(0), 0, content.position());
        }
        return endSection(section);
    }

    /** Writes the header, syncs, renames, and syncs the folder so that the new name lasts too. */
    long publish() throws IOException {
        out.unmap();
        disk.write(out.channel, new Header(Header.VERSION, out.position(), slots).encode(), 0);
        if (access != null) {
            access.giveTo(path);
        }
        disk.sync(out.channel);
        disk.rename(path, target);
        // Windows cannot open a folder, and needs no such step.
        if (File.separatorChar == '/') {
            try (FileChannel folder = FileChannel.open(folderOf(target))) {
                disk.sync(folder);
            }
        }
        return out.position();
    }

    @Override
    public void close() {
        out.unmap();
        try {
            out.channel.close();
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
