package io.gptree.bench;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Whole;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Answering;
import io.gptree.bench.peers.FlatGeobuf;
import io.gptree.bench.peers.WholeLucene;
import io.gptree.bench.peers.WholeReader;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Field;
import io.gptree.reader.GpTree;
import io.gptree.reader.OpenMode;
import io.gptree.reader.Query;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;

/** Queries whose features are read, on the two Tokyo sets. The contenders take turns in one JVM, and add up the same values. */
public final class WholeAnswers {
    private static final List<String> SIDES = List.of("gptree", "jts", "flatgeobuf", "lucene");
    private static final List<String> DATA = List.of(Suite.ROADS, Suite.BUILDINGS);

    private static final Map<Whole.Reading, String> LABELS = Map.of(
            Whole.Reading.TEXT, "One text",
            Whole.Reading.NUMBER, "One number",
            Whole.Reading.PROPERTIES, "All six properties",
            Whole.Reading.GEOMETRY, "The JTS geometry",
            Whole.Reading.COORDINATES, "Every coordinate");

    private record Case(Whole.Reading reading, String data) {}

    private WholeAnswers() {}

    static void measure() throws IOException {
        if (!new DataSet(Suite.ROADS).isOfTokyo()) {
            System.err.println("The whole answers are left out. They need --data.");
            return;
        }
        for (String data : DATA) {
            FlatGeobuf.wholeFile(new DataSet(data));
            Processes.runTiming(WholeAnswers.class, data);
        }
    }

    /** Argument: the data set. */
    public static void main(String[] args) throws IOException {
        DataSet data = new DataSet(args[0]);
        List<Geometry> boxes = Workload.of("rect-small", data).queries();
        try (GpTree index = GpTree.open(data.indexById(false), OpenMode.PRELOAD)) {
            List<WholeReader> readers = readers(index, data);
            for (Whole.Reading reading : Whole.Reading.values()) {
                List<Subject> sides = readers.stream()
                        .map(reader -> new Subject(box -> new long[] {reader.read(box, reading)}, boxes))
                        .toList();
                double[] micros = Race.micros(sides);
                for (int side = 0; side < sides.size(); side++) {
                    long differing = Comparison.differences(
                            boxes, sides.get(0).answering(), sides.get(side).answering());
                    Results.record(micros[side], "whole", data.name(), reading.name(), SIDES.get(side));
                    Results.record(differing, "whole", data.name(), reading.name(), SIDES.get(side), "differing");
                }
            }
            besideIds(index, data, boxes);
        }
    }

    private static List<WholeReader> readers(GpTree index, DataSet data) throws IOException {
        List<Whole> features = Whole.load(data);
        return List.of(
                WholeReader.gptree(index, data),
                WholeReader.jts(features),
                new FlatGeobuf(FlatGeobuf.wholeFile(data)).preloaded(),
                new WholeLucene(data, features));
    }

    private static void besideIds(GpTree index, DataSet data, List<Geometry> boxes) throws IOException {
        Field field = index.field(Whole.texts(data).get(0));
        List<Geometry> points = Workload.of("knn", data).queries();
        Answering nearestTexts = point -> {
            long sum = 0;
            try (FeatureCursor found = index.features(Query.nearest(point, 20))) {
                while (found.next()) {
                    sum += Whole.sum(found.getString(field));
                }
            }
            return new long[] {sum};
        };
        Subject ids = new Subject(point -> index.ids(Query.nearest(point, 20)), points);
        Results.record(Race.cost(ids, new Subject(nearestTexts, points)), "whole", data.name(), "knn");
        Answering textsInBox = box -> {
            long sum = 0;
            for (long id : index.intersecting(box)) {
                sum += Whole.sum((String) index.property(id, field.name()));
            }
            return new long[] {sum};
        };
        ids = new Subject(index::intersecting, boxes);
        Results.record(Race.cost(ids, new Subject(textsInBox, boxes)), "whole", data.name(), "property");
    }

    static void addTables(Results results, Map<String, Table> tables) {
        List<Case> cases = Stream.of(Whole.Reading.values())
                .flatMap(reading -> DATA.stream().map(data -> new Case(reading, data)))
                .toList();
        Function<Case, String> differing = row -> SIDES.stream()
                .skip(1)
                .map(side -> Table.count(results.get("whole", row.data, row.reading.name(), side, "differing")))
                .collect(Collectors.joining("; "));
        Table table = Table.of(cases, (row, side) -> results.get("whole", row.data, row.reading.name(), side))
                .column("Read of each hit", row -> Objects.requireNonNull(LABELS.get(row.reading)))
                .column("Data", Case::data)
                .column("GP-Tree", Table::micros, "gptree")
                .column("Tuned JTS", Table::micros, "jts")
                .ratio("Speed-up", "jts", "gptree")
                .column("FlatGeobuf", Table::micros, "flatgeobuf")
                .column("Lucene", Table::micros, "lucene")
                .column("Different sums", differing);
        Table costs = new Table("With one text of each hit", Suite.ROADS, Suite.BUILDINGS);
        BiConsumer<String, String> row = (key, label) -> costs.row(
                label,
                Table.finely(results.get("whole", Suite.ROADS, key)),
                Table.finely(results.get("whole", Suite.BUILDINGS, key)));
        row.accept("knn", "The 20 nearest, through a cursor");
        row.accept("property", "The box, through `property(id, field)`");
        tables.putAll(Map.of("whole", table, "whole-over-ids", costs, "readme", readme(results)));
    }

    private static Table readme(Results results) {
        Table table = new Table("", "GP-Tree", "Tuned JTS");
        table.row(
                "From starting `java` to the first answer",
                Table.seconds(results.get("start", "gptree", "warm", "process")),
                Table.seconds(results.get("start", "jts", "warm", "process")));
        BiConsumer<Whole.Reading, String> row = (reading, label) -> table.row(
                label,
                Table.micros(results.get("whole", Suite.ROADS, reading.name(), "gptree")),
                Table.micros(results.get("whole", Suite.ROADS, reading.name(), "jts")));
        row.accept(Whole.Reading.TEXT, "The 300 roads in a box, with the class of each");
        row.accept(Whole.Reading.PROPERTIES, "With all six properties");
        row.accept(Whole.Reading.COORDINATES, "With every coordinate");
        row.accept(Whole.Reading.GEOMETRY, "With each JTS geometry");
        return table;
    }
}
