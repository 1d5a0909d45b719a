package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Contender;
import io.gptree.bench.peers.GpTreeContender;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.openjdk.jmh.runner.RunnerException;

/**
 * Today's reader on each kind of file, beside the last release's on its own. Each has a class loader to itself in one JVM.
 */
public final class Versions {
    private static final List<String> SIDES = List.of("release", "default", "compact", "version-1");
    private static final List<String> WORKLOADS =
            List.of("point", "knn:1", "knn", "rect-small", "range-small", "distance", "property");
    private static final List<String> FILTERED = List.of("where:rect-large", "where:knn");
    private static final int COMPARED = 200;

    private Versions() {}

    static Path releaseJar() {
        return Cache.source("release.jar");
    }

    static void measure() throws IOException {
        if (!Files.exists(releaseJar()) || !new DataSet(Suite.ROADS).isOfTokyo()) {
            System.err.println("The versions are left out. They need the history in git, and --data.");
            return;
        }
        for (String data : List.of(Suite.ROADS, Suite.BUILDINGS)) {
            Processes.run(Processes.java(Suite.TIMING_OPTIONS, Versions.class, data));
        }
    }

    /** Argument: the data set. */
    public static void main(String[] args) throws IOException, ReflectiveOperationException, RunnerException {
        DataSet data = new DataSet(args[0]);
        Path released = Cache.derived(
                data.name() + "-release.gpt",
                target -> Processes.run(List.of(
                        "java",
                        "-jar",
                        releaseJar().toString(),
                        "build",
                        data.tokyoFile().toString(),
                        "-o",
                        target.toString())));
        List<Path> files = List.of(released, data.index(), data.compactIndex(), released);
        for (String label : Stream.concat(WORKLOADS.stream(), FILTERED.stream()).toList()) {
            Workload workload = Workload.of(label.equals("property") ? "point" : label.replace("where:", ""), data);
            List<QueryBenchmark.Subject> sides = new ArrayList<>();
            for (int side = 0; side < SIDES.size(); side++) {
                sides.add(new QueryBenchmark.Subject(
                        answering(open(side == 0, files.get(side)), data, label, workload), workload.queries()));
            }
            compare(sides, label);
            double[] speedUps = Race.speedUps(sides);
            for (int side = 1; side < sides.size(); side++) {
                Results.record(speedUps[side], "versions", data.name(), label, SIDES.get(side));
            }
        }
    }

    private static Function<Geometry, long[]> answering(
            Contender.WithProperties index, DataSet data, String label, Workload workload) {
        boolean roads = data.name().endsWith("roads");
        if (label.equals("property")) {
            return index.readingNearest(roads ? "class" : "height");
        }
        return FILTERED.contains(label)
                ? index.filtering(roads ? "class = 'primary'" : "height > 30")
                : Objects.requireNonNull(index.answering(workload));
    }

    static void compare(List<QueryBenchmark.Subject> sides, String label) {
        for (Geometry query : sides.get(0).queries().subList(0, COMPARED)) {
            if (sides.stream()
                            .map(side -> LongStream.of(side.answering().apply(query))
                                    .sorted()
                                    .boxed()
                                    .toList())
                            .distinct()
                            .count()
                    > 1) {
                throw new IllegalStateException(
                        "the answers differ for " + label + " at " + query.getEnvelopeInternal());
            }
        }
    }

    static Contender.WithProperties open(boolean release, Path file) throws IOException, ReflectiveOperationException {
        List<URL> places =
                new ArrayList<>(release ? List.of(releaseJar().toUri().toURL()) : List.of());
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            places.add(Path.of(entry).toUri().toURL());
        }
        return (Contender.WithProperties) new ReaderLoader(places)
                .loadClass(GpTreeContender.class.getName())
                .getConstructor(Path.class)
                .newInstance(file);
    }

    /** Loads a reader of its own, and leaves all other classes to its parent. */
    private static final class ReaderLoader extends URLClassLoader {
        ReaderLoader(List<URL> places) {
            super(places.toArray(new URL[0]), Versions.class.getClassLoader());
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.matches("io\\.gptree\\.(reader|format|bench\\.peers\\.GpTreeContender).*")) {
                return super.loadClass(name, resolve);
            }
            synchronized (getClassLoadingLock(name)) {
                Class<?> loaded = findLoadedClass(name);
                return loaded != null ? loaded : findClass(name);
            }
        }
    }

    static Table table(Results results) {
        Table table = new Table("Workload", "Default", "With `--compact`", "Version 1");
        List<String> kinds = SIDES.subList(1, SIDES.size());
        BiFunction<String, String, DoubleStream> speedUps = (label, side) ->
                Stream.of(Suite.ROADS, Suite.BUILDINGS).mapToDouble(data -> results.get("versions", data, label, side));
        Consumer<String> row = label -> table.row(Stream.concat(
                        Stream.of(label),
                        kinds.stream()
                                .map(side -> speedUps.apply(label, side)
                                        .mapToObj(Versions::times)
                                        .collect(Collectors.joining("; "))))
                .toList());
        WORKLOADS.forEach(row);
        table.row(Stream.concat(
                        Stream.of("Geometric mean"),
                        kinds.stream()
                                .map(side -> times(Math.exp(WORKLOADS.stream()
                                        .flatMapToDouble(label -> speedUps.apply(label, side))
                                        .map(Math::log)
                                        .average()
                                        .orElseThrow()))))
                .toList());
        FILTERED.forEach(row);
        return table;
    }

    static String times(double ratio) {
        return Double.isNaN(ratio) ? Table.times(ratio) : String.format(Locale.ROOT, "%.2f×", ratio);
    }
}
