package io.gptree.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.bench.data.Cache;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs other programs, and other JVMs on this class path. */
public final class Processes {
    /** Without them, page faults can double the time that JTS takes to load its data. */
    static final String HUGE_PAGES = "-XX:+UseTransparentHugePages";

    static final List<String> LAUNCHER_OPTIONS = List.of("-XX:FreqInlineSize=120", "-XX:InlineSmallCode=1000");

    private Processes() {}

    static List<String> java(List<String> options, Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(options);
        command.addAll(List.of(
                "-Dgptree.cache=" + Cache.folder(), "-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        return command;
    }

    public static String run(List<String> command) throws IOException {
        return run(new ProcessBuilder(command));
    }

    /** Returns what the program printed, and throws if it failed. */
    static String run(ProcessBuilder builder) throws IOException {
        Process process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException("failed: "
                    + builder.command().stream()
                            .filter(word -> word.length() < 200)
                            .toList() + "\n" + output);
        }
        return output;
    }

    interface Task {
        void run() throws IOException;
    }

    static double seconds(Task task) throws IOException {
        long start = System.nanoTime();
        task.run();
        return (System.nanoTime() - start) / 1e9;
    }

    static double seconds(ProcessBuilder program) throws IOException {
        return seconds(() -> run(program));
    }

    static double leastSeconds(int runs, Task task) throws IOException {
        double least = Double.POSITIVE_INFINITY;
        for (int run = 0; run < runs; run++) {
            least = Math.min(least, seconds(task));
        }
        return least;
    }

    /** The first run pays for what happens once: the launcher's class archive, and memory that the host has yet to back. */
    static double betterOfTwo(ProcessBuilder program) throws IOException {
        return leastSeconds(2, () -> run(program));
    }

    /** For a program that fills a large heap while it is timed. */
    static List<String> largeHeap(String size) {
        return List.of(size, "-XX:+UseParallelGC", HUGE_PAGES);
    }

    /** A peer of the command, with a large heap and the launcher's flags. */
    static ProcessBuilder peer(String heap, Class<?> main, String... arguments) {
        List<String> options = new ArrayList<>(largeHeap(heap));
        options.addAll(LAUNCHER_OPTIONS);
        return new ProcessBuilder(java(options, main, arguments));
    }

    /** The gptree command, as a user runs it. */
    static ProcessBuilder gptree(String javaOptions, String... arguments) {
        List<String> command =
                new ArrayList<>(List.of(Suite.root().resolve("gptree").toString()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().put("JAVA_OPTS", javaOptions);
        return builder;
    }
}
