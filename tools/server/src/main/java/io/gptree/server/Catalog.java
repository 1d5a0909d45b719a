package io.gptree.server;

import io.gptree.format.CorruptIndexException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The collections that are served: the files that were named, and the indexes that are in the named folders just now. */
final class Catalog {
    private final List<Path> folders = new ArrayList<>();
    private final Set<Path> named = new HashSet<>();
    private final FeatureServer.Settings settings;
    private final Metrics metrics;
    private final Consumer<String> log;

    /** Why each file or folder could last not be used, so that it is said once. */
    private Map<Path, String> failures = Map.of();

    /** Finding a file to be damaged takes all of it, so that is not tried again until it changes. */
    private final Map<Path, List<Object>> damaged = new HashMap<>();

    /** It is replaced, and never changed. */
    private volatile Map<String, ServedIndex> served = Map.of();

    Catalog(FeatureServer.Settings settings, Metrics metrics, Consumer<String> log) {
        this.settings = settings;
        this.metrics = metrics;
        this.log = log;
    }

    /** A named file that cannot be served is an error. One in a folder is logged. */
    synchronized void open(List<Path> paths) throws IOException {
        for (Path path : paths) {
            if (Files.isDirectory(path)) {
                folders.add(path);
            } else {
                add(path);
                named.add(path);
            }
        }
        scan(false);
    }

    @Nullable
    ServedIndex get(String name) {
        return served.get(name);
    }

    Collection<ServedIndex> all() {
        return served.values();
    }

    List<String> names() {
        return List.copyOf(served.keySet());
    }

    synchronized void reload() {
        scan(true);
        all().forEach(ServedIndex::reload);
    }

    private void scan(boolean tells) {
        for (ServedIndex index : all()) {
            if (!named.contains(index.file) && Files.notExists(index.file)) {
                change(all -> all.remove(index.name));
                index.close();
                log.accept("no longer serving " + index.name);
            }
        }
        Map<Path, String> failed = new HashMap<>();
        Set<Path> known = all().stream().map(index -> index.file).collect(Collectors.toSet());
        for (Path file : folders.stream()
                .flatMap(folder -> indexesIn(folder, failed).stream())
                .toList()) {
            List<Object> stamp = known.add(file) ? stampOf(file) : List.of();
            try {
                if (stamp.equals(damaged.get(file))) {
                    failed.put(file, failures.getOrDefault(file, ""));
                } else if (!stamp.isEmpty()) {
                    String name = add(file);
                    if (tells) {
                        log.accept("now serving " + name);
                    }
                }
            } catch (IOException | RuntimeException e) {
                failed.put(file, String.valueOf(e.getMessage()));
                if (e instanceof CorruptIndexException) {
                    damaged.put(file, stamp);
                }
            }
        }
        damaged.keySet().retainAll(failed.keySet());
        failed.forEach((path, reason) -> {
            if (!reason.equals(failures.get(path))) {
                log.accept("not serving " + path.getFileName() + ": " + reason);
            }
        });
        failures = failed;
    }

    /** Empty if the file has just gone. */
    private static List<Object> stampOf(Path file) {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            return List.of(String.valueOf(now.fileKey()), now.lastModifiedTime(), now.size());
        } catch (IOException gone) {
            return List.of();
        }
    }

    /** A name that starts with a dot is of a file that is still being copied. */
    private static List<Path> indexesIn(Path folder, Map<Path, String> failed) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file ->
                            String.valueOf(file.getFileName()).matches("[^.].*\\.gpt") && Files.isRegularFile(file))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            failed.put(folder, "the folder cannot be listed");
            return List.of();
        }
    }

    private String add(Path file) throws IOException {
        String name = String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.gpt$", "");
        if (served.containsKey(name)) {
            throw new IllegalArgumentException("two files would be the collection '" + name + "'; rename one");
        }
        ServedIndex index = new ServedIndex(name, file, settings, metrics, log);
        change(all -> all.put(name, index));
        return name;
    }

    private void change(Consumer<Map<String, ServedIndex>> change) {
        Map<String, ServedIndex> next = new LinkedHashMap<>(served);
        change.accept(next);
        served = next;
    }

    synchronized void close() {
        folders.clear();
        all().forEach(ServedIndex::close);
        served = Map.of();
    }
}
