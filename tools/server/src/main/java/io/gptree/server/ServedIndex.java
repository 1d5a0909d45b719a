package io.gptree.server;

import io.gptree.reader.GpTree;
import io.gptree.reader.ReloadingGpTree;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One collection: the file at a path, whichever version of it is there. */
final class ServedIndex {
    /** Checking a large file is slow, so one that failed is tried only at every so many looks. Its base may yet arrive. */
    private static final int LOOKS_BETWEEN_TRIES = 30;

    final String name;
    private final Path file;
    private final Metrics metrics;
    private final Consumer<String> log;
    private final ReloadingGpTree handle;
    private volatile Version latest;
    private List<?> stamp;
    private @Nullable String failure;
    private int looks;

    interface Reading {
        void read(Version version) throws IOException;
    }

    ServedIndex(String name, Path file, Metrics metrics, Consumer<String> log) throws IOException {
        this.name = name;
        this.file = file;
        this.metrics = metrics;
        this.log = log;
        this.stamp = stampOf(file);
        this.handle = ReloadingGpTree.open(file);
        try {
            this.latest = handle.read(index -> new Version(name, index, log));
        } catch (RuntimeException e) {
            handle.close();
            throw e;
        }
    }

    /** One version serves the whole of a request. */
    @SuppressWarnings("ReferenceEquality")
    void read(Reading reading) {
        handle.<Boolean>read(index -> {
            Version version = latest;
            if (version.index != index) {
                version = new Version(name, index, warning -> {});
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
            List<?> now = stampOf(file);
            if (now.equals(stamp) && (failure == null || ++looks % LOOKS_BETWEEN_TRIES != 0)) {
                return;
            }
            stamp = now;
            requireServable();
            if (handle.reload()) {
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

    /** A patch is in its base's system, and opening it here would map that again. */
    private void requireServable() throws IOException {
        if (GpTree.baseOf(file).isEmpty()) {
            try (GpTree next = GpTree.open(file)) {
                Version.wayToLonLat(name, next, warning -> {});
            }
        }
    }

    private static List<?> stampOf(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        return Arrays.asList(attributes.fileKey(), attributes.lastModifiedTime(), attributes.size());
    }

    void close() {
        handle.close();
    }
}
