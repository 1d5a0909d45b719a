package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Answering;
import io.gptree.io.geometry.Cutting;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.writer.PatchWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Patches: the time to make one on a large base, and what one costs the queries. */
public final class Patches {
    private static final int CHANGES = 1000;
    private static final List<String> BASES = List.of(Scale.SMALL_ROADS, Scale.LARGE_ROADS);
    private static final List<String> WORKLOADS =
            List.of("point", "knn:1", "knn", "rect-small", "range-small", "distance");
    private static final int ROUNDS = 9;

    private Patches() {}

    static void measure() throws IOException {
        for (String data : BASES) {
            Processes.run(Processes.java(List.of(), Patches.class, "write", data));
        }
        for (String data : List.of(Suite.ROADS, Suite.BUILDINGS)) {
            Processes.runTiming(Patches.class, "query", data);
        }
    }

    /** Arguments: "write" or "query"; and the data set. */
    public static void main(String[] args) throws IOException {
        DataSet data = new DataSet(args[1]);
        Path patch = Cache.file("patch.gpt");
        if (args[0].equals("write")) {
            measureWriting(data, patch);
        } else {
            measureQueries(data, patch);
            measureClearing(data, patch);
        }
        Files.delete(patch);
    }

    /** Random features, each moved by some metres. A tenth of them take a new id, and a tenth are to be deleted, as a null says. */
    private static Map<Long, @Nullable Geometry> changes(GpTree index, long count, long seed) {
        Map<Long, @Nullable Geometry> changes = new LinkedHashMap<>();
        new SplittableRandom(seed)
                .longs(0, index.size())
                .distinct()
                .limit(count)
                .forEach(id -> {
                    Geometry moved = Cutting.withX(
                            Objects.requireNonNull(index.geometry(id)), x -> Math.rint(x * 1e7 + 500) / 1e7);
                    changes.put(
                            changes.size() % 10 == 1 ? index.size() + id : id, changes.size() % 10 == 0 ? null : moved);
                });
        return changes;
    }

    private static void write(Path base, Path file, Map<Long, @Nullable Geometry> changes) throws IOException {
        try (PatchWriter patch = PatchWriter.create(base, file)) {
            changes.forEach((id, geometry) -> {
                if (geometry == null) {
                    patch.delete(id);
                } else {
                    patch.add(id, geometry);
                }
            });
            patch.commit();
        }
    }

    private static void measureWriting(DataSet data, Path patch) throws IOException {
        Path base = data.index();
        PageCache.fill(base);
        double[] seconds = new double[ROUNDS];
        Path table = patch.resolveSibling("changes.csv");
        Path gone = patch.resolveSibling("gone.txt");
        try (GpTree index = GpTree.open(base)) {
            for (int round = -2 * ROUNDS; round < ROUNDS; round++) {
                Map<Long, @Nullable Geometry> changes = changes(index, CHANGES, round);
                seconds[Math.max(0, round)] = Processes.seconds(() -> write(base, patch, changes));
            }
            List<String> rows = new ArrayList<>(List.of("id,wkt"));
            List<String> ids = new ArrayList<>();
            changes(index, CHANGES, ROUNDS)
                    .forEach((id, geometry) -> (geometry == null ? ids : rows)
                            .add(geometry == null ? "" + id : id + ",\"" + geometry + "\""));
            Files.write(table, rows);
            Files.write(gone, ids);
        }
        Results.record(Race.median(seconds), "patch", data.name(), "warm");
        ProcessBuilder command =
                Processes.gptree("", "patch --id id --no-fields", base, table, "--delete", gone, "-o", patch);
        Results.record(Processes.betterOfTwo(command), "patch", data.name(), "command");
        Results.record(Files.size(patch), "patch", data.name(), "bytes");
    }

    private static void measureQueries(DataSet data, Path patch) throws IOException {
        Path folded = patch.resolveSibling("folded.gpt");
        try (GpTree base = GpTree.open(data.index())) {
            write(data.index(), patch, changes(base, base.size() / 100, 1));
        }
        Processes.run(Processes.gptree("", "build", patch, "-o", folded));
        for (String label : WORKLOADS) {
            Workload workload = Workload.of(label, data);
            Subject whole = Subject.of(folded, workload);
            Subject patched = Subject.of(patch, workload);
            if (Comparison.differences(workload.queries(), whole.answering(), patched.answering()) > 0) {
                throw new IllegalStateException("the answers differ for " + label);
            }
            Results.record(Race.cost(whole, patched), "patch", data.name(), label);
        }
        Files.delete(folded);
    }

    /** Deletes what meets each of some large boxes, and asks for the 20 nearest to their centres. */
    private static void measureClearing(DataSet data, Path patch) throws IOException {
        List<Geometry> boxes = Workload.of("rect-large", data).queries().subList(0, 10);
        try (GpTree base = GpTree.open(data.index())) {
            Map<Long, @Nullable Geometry> changes = new HashMap<>();
            boxes.forEach(box -> LongStream.of(base.intersecting(box)).forEach(id -> changes.put(id, null)));
            write(data.index(), patch, changes);
            try (GpTree cleared = GpTree.open(patch)) {
                Answering nearest = box -> cleared.ids(Query.nearest(
                        box.getFactory().createPoint(box.getEnvelopeInternal().centre()), 20));
                double cost = Race.cost(new Subject(base::intersecting, boxes), new Subject(nearest, boxes));
                Results.record(cost, "patch", data.name(), "cleared");
            }
        }
    }

    static void addTables(Results results, Map<String, Table> tables) {
        Table writing = Table.of(BASES, (data, figure) -> results.get("patch", data, figure))
                .column("1,000 changes to", Scale::titleOf)
                .column("The command", Table::seconds, "command")
                .column("A warm JVM", Table::seconds, "warm")
                .column("The patch", Table::kilobytes, "bytes");
        List<String> labels = Lists.concat(WORKLOADS, List.of("cleared"));
        Table queries = Table.of(labels, (label, data) -> results.get("patch", data, label))
                .column("Workload", label -> label)
                .column(Suite.ROADS, Table::finely, Suite.ROADS)
                .column(Suite.BUILDINGS, Table::finely, Suite.BUILDINGS);
        tables.putAll(Map.of("patch-writing", writing, "patch-queries", queries));
    }
}
