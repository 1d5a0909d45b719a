package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.WkbFile;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Nearest;
import io.gptree.reader.GpTree;
import io.gptree.reader.Neighbor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Builds at the paper's scale in a small heap, verifies, and checks queries in a tiny heap against brute force. */
public final class Scale {
    static final String SMALL_ROADS = "roads-1800000";
    static final String LARGE_ROADS = "roads-18000000";
    private static final String LARGE_POINTS = "points-25000000";

    /** Each size has its own queries, whose costs vary widely, so a turn must take in many. */
    private static final int RACE_MILLIS = 500;

    private static final int SAMPLES = 12;
    private static final int K = 20;
    private static final double EPSILON = 0.01;

    private Scale() {}

    static void measure() throws IOException {
        for (String data : List.of(SMALL_ROADS, LARGE_ROADS, LARGE_POINTS)) {
            Processes.run(Processes.java(List.of("-Xmx768m"), Scale.class, "build", data));
            Path index = new DataSet(data).index();
            Results.record(Processes.seconds(Processes.gptree("-Xmx256m", "verify", index)), data, "verify");
        }
        List<Geometry> samples =
                Workload.of("range-small", new DataSet(LARGE_ROADS)).queries().subList(0, SAMPLES);
        Path queries = WkbFile.derived("scale-samples", samples::stream);
        List<String> answers = Processes.run(Processes.java(List.of("-Xmx32m"), Scale.class, "answer", queries))
                .lines()
                .toList();
        List<String> expected = bruteForce(samples);
        Results.record(expected.size(), LARGE_ROADS, "sampled");
        IntStream wrong =
                IntStream.range(0, expected.size()).filter(i -> !expected.get(i).equals(answers.get(i)));
        Results.record(wrong.count(), LARGE_ROADS, "wrong");
        measureTenfold();
    }

    static void measureTenfold() throws IOException {
        Processes.runTiming(Scale.class, "race");
    }

    /** The two sizes take turns, so that the machine's changes of pace cancel out. */
    private static void race() throws IOException {
        for (String label : Suite.PAPER_WORKLOADS) {
            List<Subject> sides = new ArrayList<>();
            for (DataSet data : List.of(new DataSet(SMALL_ROADS), new DataSet(LARGE_ROADS))) {
                sides.add(Subject.of(data.index(), Workload.of(label, data)));
            }
            Results.record(1 / Race.speedUps(sides, RACE_MILLIS)[1], "tenfold", label);
        }
    }

    public static void main(String[] args) throws IOException {
        if (args[0].equals("race")) {
            race();
            return;
        } else if (args[0].equals("build")) {
            build(new DataSet(args[1]));
            return;
        }
        try (GpTree index = GpTree.open(new DataSet(LARGE_ROADS).index())) {
            for (Geometry query : WkbFile.read(Path.of(args[1]))) {
                System.out.println(sorted(LongStream.of(index.intersecting(query))));
                System.out.println(sorted(LongStream.of(index.withinDistance(query, EPSILON))));
                System.out.println(
                        sorted(index.nearest(query.getCentroid(), K).stream().mapToLong(Neighbor::id)));
            }
        }
    }

    /** The time includes generating the features. */
    private static void build(DataSet data) throws IOException {
        AtomicLong peak = new AtomicLong();
        ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor();
        Future<?> sampling = sampler.scheduleAtFixedRate(
                () -> peak.accumulateAndGet(anonymousBytes(), Math::max), 0, 100, TimeUnit.MILLISECONDS);
        try {
            Files.deleteIfExists(Cache.file(data.indexName("seg20")));
            Results.record(Processes.seconds(data::index), data.name(), "build");
        } finally {
            sampling.cancel(false);
            sampler.shutdown();
        }
        Results.record(peak.get(), data.name(), "memory");
        Results.record(Files.size(data.index()), data.name(), "gptree", "bytes");
    }

    /** The heap and all off-heap memory, without the page cache. */
    private static long anonymousBytes() {
        try (Stream<String> status = Files.lines(Path.of("/proc/self/status"))) {
            return 1024
                    * status.filter(line -> line.startsWith("RssAnon"))
                            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                            .sum();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** One pass over the generated roads with JTS, and no index. */
    private static List<String> bruteForce(List<Geometry> queries) throws IOException {
        List<Sample> samples = queries.stream().map(Sample::new).toList();
        DataSet.forEach(new DataSet(LARGE_ROADS).stream(), (road, id) -> {
            Envelope box = road.getEnvelopeInternal();
            samples.forEach(sample -> sample.offer(id, road, box));
        });
        return samples.stream().flatMap(Sample::answers).toList();
    }

    private static String sorted(LongStream ids) {
        return Arrays.toString(ids.sorted().toArray());
    }

    static void addTables(Results results, Map<String, Table> tables) {
        Table scale = Table.of(List.of(SMALL_ROADS, LARGE_ROADS, LARGE_POINTS), results::get)
                .column("Data", Scale::titleOf)
                .column("Build", Table::seconds, "build")
                .column("Peak memory", Table::megabytes, "memory")
                .column("File", Table::megabytes, "gptree/bytes")
                .column("`verify`", Table::seconds, "verify")
                .column("Sampled answers", Table::count, "sampled")
                .column("Wrong", Table::count, "wrong");
        Table tenfold = new Table("From 1.8 M roads to 18 M", "Cost");
        tenfold.row("build", Table.times(results.get(LARGE_ROADS, "build") / results.get(SMALL_ROADS, "build")));
        Suite.PAPER_WORKLOADS.forEach(
                workload -> tenfold.row(workload, Table.finely(results.get("tenfold", workload))));
        tables.putAll(Map.of("scale", scale, "tenfold", tenfold));
    }

    static String titleOf(String data) {
        return data.replaceFirst("(.*)-(\\d+)(\\d)00000", "$2.$3 M $1").replace(".0", "");
    }

    private static final class Sample {
        private final Geometry query;
        private final Envelope queryBox;
        private final Point centre;
        private final Envelope centreBox;
        private final LongStream.Builder intersecting = LongStream.builder();
        private final LongStream.Builder near = LongStream.builder();
        private final Nearest nearest = new Nearest(K);

        Sample(Geometry query) {
            this.query = query;
            this.queryBox = query.getEnvelopeInternal();
            this.centre = query.getCentroid();
            this.centreBox = centre.getEnvelopeInternal();
        }

        void offer(long id, Geometry road, Envelope box) {
            if (queryBox.distance(box) <= EPSILON && query.isWithinDistance(road, EPSILON)) {
                near.add(id);
                if (query.intersects(road)) {
                    intersecting.add(id);
                }
            }
            if (centreBox.distance(box) < nearest.reach()) {
                nearest.offer(id, road.distance(centre));
            }
        }

        Stream<String> answers() {
            return Stream.of(intersecting.build(), near.build(), LongStream.of(nearest.ids()))
                    .map(Scale::sorted);
        }
    }
}
