package io.gptree.server;

import io.gptree.reader.ReloadingGpTree;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One collection: the file at a path, whichever version of it is there. */
final class ServedIndex {

    final String name;
    final Path file;
    private final FeatureServer.Settings settings;

    private final Metrics metrics;
    private final Consumer<String> log;
    private final ReloadingGpTree handle;
    private volatile Version latest;
    private volatile boolean isClosed;

    private @Nullable String failure;

    interface Reading {
        void read(Version version) throws IOException;
    }

    ServedIndex(String name, Path file, FeatureServer.Settings settings, Metrics metrics, Consumer<String> log)
            throws IOException {
        this.name = name;
        this.file = file;
        this.settings = settings;

        this.metrics = metrics;
        this.log = log;

        this.handle = ReloadingGpTree.open(file);
        try {
            this.latest = handle.read(index -> new Version(name, index, settings, log));
        } catch (RuntimeException e) {
            handle.close();
            throw e;
        }
    }

    /** One version serves the whole of a request. Returns false if the collection has just gone. */
    boolean read(Reading reading) {
        try {
            readLatest(reading);
            return true;
        } catch (IllegalStateException e) {
            if (isClosed) {
                return false;
            }
            throw e;
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void readLatest(Reading reading) {
        handle.<Boolean>read(index -> {
            Version version = latest;
            if (version.index != index) {
                version = new Version(name, index, settings, warning -> {});
                latest = version;
            }
            try {
                reading.read(version);
                return true;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    void reload() {
        try {
            if (handle.poll(index -> new Version(name, index, settings, warning -> {}).extent())) {
                metrics.reloaded(name, true);
                log.accept("serving a new version of " + name);
            }
            failure = null;
        } catch (IOException | RuntimeException e) {
            if (!e.toString().equals(failure)) {
                metrics.reloaded(name, false);
                log.accept("keeping the old version of " + name + ": " + e.getMessage()
                        + (e instanceof NoSuchFileException missing && missing.getReason() == null
                                ? ": no such file"
                                : ""));
            }
            failure = e.toString();
        }
    }

    void close() {
        isClosed = true;
        handle.close();
    }
}
