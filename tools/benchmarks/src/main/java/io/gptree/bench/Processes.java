package io.gptree.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.bench.data.Cache;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Runs other programs, and other JVMs on this class path. */
public final class Processes {
    /** Without them, page faults can double the time that JTS takes to load its data. */
    static final String HUGE_PAGES = "-XX:+UseTransparentHugePages";

    static final List<String> LAUNCHER_OPTIONS = List.of(
            "-XX:FreqInlineSize=120",
            "-XX:InlineSmallCode=1000",
            "-XX:CompileCommand=quiet",
            "-XX:CompileCommand=exclude,jdk.internal.org.objectweb.asm.Frame::execute");

    private Processes() {}

    /** The words are split at spaces. Each argument after them is one word, whatever it holds. */
    static List<String> command(String words, Object... arguments) {
        return Lists.concat(
                List.of(words.split(" ")),
                Stream.of(arguments).map(String::valueOf).toList());
    }

    static ProcessBuilder java(List<String> options, Class<?> main, Object... arguments) {
        List<String> command = new ArrayList<>(options);
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        Collections.addAll(command, "-Dgptree.cache=" + Cache.folder(), "-cp", System.getProperty("java.class.path"));
        command.addAll(command(main.getName(), arguments));
        return new ProcessBuilder(command);
    }

    /** Runs a JVM that times queries. */
    static void runTiming(Class<?> main, Object... arguments) throws IOException {
        run(java(Suite.TIMING_OPTIONS, main, arguments));
    }

    /** Runs a {@link #command}. */
    public static String run(String words, Object... arguments) throws IOException {
        return run(command(words, arguments));
    }

    static String run(List<String> command) throws IOException {
        return run(new ProcessBuilder(command));
    }

    /** Returns what the program printed, and throws if it failed. */
    public static String run(ProcessBuilder builder) throws IOException {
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
        return Race.least(runs, () -> seconds(task))[0];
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
    static ProcessBuilder peer(String heap, Class<?> main, Object... arguments) {
        return java(Lists.concat(largeHeap(heap), LAUNCHER_OPTIONS), main, arguments);
    }

    /** The gptree command, as a user runs it. */
    public static ProcessBuilder gptree(String javaOptions, String words, Object... arguments) {
        ProcessBuilder builder =
                new ProcessBuilder(Suite.root().resolve("gptree").toString());
        builder.command().addAll(command(words, arguments));
        builder.environment().put("JAVA_OPTS", javaOptions);
        return builder;
    }
}
