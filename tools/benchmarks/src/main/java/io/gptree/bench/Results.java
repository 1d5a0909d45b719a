package io.gptree.bench;

import io.gptree.bench.data.Cache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The figures measured so far, in a file that every JVM of the suite appends to. A later figure replaces an earlier. */
final class Results {
    private final Map<String, Double> figures = new HashMap<>();

    Results() throws IOException {
        for (String line : Files.exists(file()) ? Files.readAllLines(file()) : List.<String>of()) {
            int tab = line.lastIndexOf('\t');
            figures.put(line.substring(0, tab), Double.valueOf(line.substring(tab + 1)));
        }
    }

    static void record(double value, String... key) throws IOException {
        String line = String.join("/", key) + "\t" + value + "\n";
        Files.writeString(file(), line, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        System.err.print(line);
    }

    static void record(long count, String... key) throws IOException {
        record((double) count, key);
    }

    /** NaN if it was not measured. */
    double get(String... key) {
        return figures.getOrDefault(String.join("/", key), Double.NaN);
    }

    private static Path file() {
        return Cache.file(System.getProperty("gptree.results", "results.tsv"));
    }
}
