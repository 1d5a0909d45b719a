package io.gptree.writer.internal.workspace;

import io.gptree.writer.WriterOptions;
import io.gptree.writer.publish.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** The temporary files of one build. Closing it removes whichever are left. */
public final class Workspace implements AutoCloseable {
    public final Settings settings;
    public final WriterOptions options;
    final Disk disk;
    public final TaskGroup tasks = new TaskGroup();

    private final Path folder;
    private final List<TempFile> files = new ArrayList<>();

    /** Takes the folder to use if the options name none. */
    public Workspace(Path usual, Settings settings, Disk disk) throws IOException {
        this.folder = settings.options().tempDir().orElse(usual);
        if (!Files.isDirectory(folder)) {
            throw new NoSuchFileException(folder.toString(), null, "no such folder");
        }

        this.settings = settings;
        this.options = settings.options();
        this.disk = disk;
    }

    public synchronized TempFile createFile() throws IOException {
        String name =
                "gptree-build-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp";
        TempFile file = new TempFile(folder.resolve(name), this);
        files.add(file);
        return file;
    }

    public synchronized void report(String phase, long done, long total) {
        options.listener().progress(phase, done, total);
    }

    @Override
    public synchronized void close() {
        files.forEach(TempFile::close);
        files.clear();
    }
}
