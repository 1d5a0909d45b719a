package io.gptree.writer.internal;

import io.gptree.writer.publish.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** The temporary files of one build. Closing it removes whichever are left. */
final class Workspace implements AutoCloseable {
    final Settings settings;
    final Disk disk;
    final Crew crew = new Crew();

    private final Path folder;
    private final List<TempFile> files = new ArrayList<>();

    /** Takes the folder to use if the options name none. */
    Workspace(Path usual, Settings settings, Disk disk) throws IOException {
        this.folder = settings.options().tempDir().orElse(usual);
        if (!Files.isDirectory(folder)) {
            throw new NoSuchFileException(folder.toString(), null, "no such folder");
        }

        this.settings = settings;
        this.disk = disk;
    }

    synchronized TempFile createFile() throws IOException {
        String name =
                "gptree-build-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp";
        TempFile file = new TempFile(folder.resolve(name), this);
        files.add(file);
        return file;
    }

    synchronized void report(String phase, long done, long total) {
        settings.options().listener().progress(phase, done, total);
    }

    @Override
    public synchronized void close() {
        files.forEach(TempFile::close);
        files.clear();
    }
}
