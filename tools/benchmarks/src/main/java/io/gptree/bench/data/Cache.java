package io.gptree.bench.data;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The folder, outside the repository, that holds sources and whatever is derived from them. */
public final class Cache {
    public interface Maker<T> {
        void make(T target) throws IOException;
    }

    private Cache() {}

    public static Path folder() {
        return Path.of(System.getProperty("gptree.cache", "target/cache"));
    }

    public static Path file(String name) {
        return folder().resolve(name);
    }

    public static Path source(String name) {
        return folder().resolve("source").resolve(name);
    }

    /** A derived file or folder, made under another name first so that a stopped run leaves no half of it. */
    public static Path derived(String name, Maker<Path> maker) throws IOException {
        Path target = file(name);
        if (!Files.exists(target)) {
            Path partial = Files.createDirectories(folder()).resolve("partial-" + name);
            delete(partial);
            maker.make(partial);
            Files.move(partial, target);
        }
        return target;
    }

    public static Path derivedText(String name, Maker<Writer> maker) throws IOException {
        return derived(name, target -> {
            try (Writer out = Files.newBufferedWriter(target)) {
                maker.make(out);
            }
        });
    }

    public static void delete(Path path) throws IOException {
        if (Files.exists(path)) {
            try (Stream<Path> all = Files.walk(path)) {
                for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    /** The file itself, or the files in a folder. */
    public static List<Path> filesOf(Path path) throws IOException {
        try (Stream<Path> all = Files.walk(path)) {
            return all.filter(Files::isRegularFile).toList();
        }
    }
}
