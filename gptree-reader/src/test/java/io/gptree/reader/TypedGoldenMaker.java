package io.gptree.reader;

import io.gptree.format.FieldType;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.PatchWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Makes the golden file of types and keys, unless it exists. The answers are spelt out here. */
final class TypedGoldenMaker {
    private static final int FEATURES = 12;

    /** Each is a type, and then what is given and what it stands for, in turns. */
    private static final List<List<String>> COLUMNS = List.of(
            List.of("integer", "1,200", "integer:1200", "NA", "null", "+7", "integer:7"),
            List.of(
                    "double:comma",
                    "1.200,50",
                    "double:1200.5",
                    "-2,5E-10",
                    "double:-2.5E-10",
                    "1e17",
                    "double:1.0E17",
                    "0,30000000000000004",
                    "double:0.30000000000000004"),
            List.of("decimal(30,2)", "2.50", "double:2.5", "12345678901234567890.1", "text:12345678901234567890.10"),
            List.of("boolean", "TRUE", "boolean:true", "no", "boolean:false"),
            List.of(
                    "date:dmy",
                    "01/02/2026",
                    "text:2026-02-01",
                    "+12026-01-01",
                    "text:+12026-01-01",
                    "-0044-03-15",
                    "text:-0044-03-15"),
            List.of("timestamp(9)", "3/14/2026 1:05 PM", "text:2026-03-14T13:05"),
            List.of("timestamptz", "2026-03-14 13:05:09 UTC", "text:2026-03-14T13:05:09Z"),
            List.of("binary", "00FF", "binary:00ff"),
            List.of("json", "[1]", "text:[1]"));

    private TypedGoldenMaker() {}

    static void make() throws IOException {
        Path file = Fixtures.ROOT.resolve("spec/golden/v2-types.gpt");
        if (Files.exists(file)) {
            return;
        }
        List<String> checks = new ArrayList<>(List.of("id\tway/1\tnone", "type\tname\ttext", "type\tmixed\tnone"));
        try (GpTreeWriter writer =
                GpTreeWriter.create(file, WriterOptions.defaults().withIndexedFields("field4"))) {
            for (int id = 0; id < FEATURES; id++) {
                String key = id % 4 == 0 ? "Zürich " + id : "way/" + id * 72;
                Map<String, Object> values = new LinkedHashMap<>();
                values.put("name", key);
                values.put("mixed", id % 2 == 0 ? "a" : true);
                checks.addAll(List.of(
                        "key\t" + id + "\t" + key, "id\t" + key + "\t" + id, "property\t" + id + " name\ttext:" + key));
                for (int field = 0; field < COLUMNS.size(); field++) {
                    List<String> column = COLUMNS.get(field);
                    int at = 1 + 2 * (id % (column.size() / 2));
                    values.put("field" + field, column.get(at));
                    checks.add("property\t" + id + " field" + field + "\t" + column.get(at + 1));
                    checks.add("written\t" + id + " field" + field + "\ttext:" + column.get(at));
                }
                writer.addByKey(key, id == 5 ? null : Fixtures.point(id * 5 % 7, id), values);
            }
            for (int field = 0; field < COLUMNS.size(); field++) {
                writer.setFieldType(
                        "field" + field, FieldType.parse(COLUMNS.get(field).get(0)));
                checks.add("type\tfield" + field + "\t" + COLUMNS.get(field).get(0));
            }
            writer.commit();
        }
        Files.write(file.resolveSibling("v2-types.tsv"), checks);
    }

    /** On v2-types. The key that had the highest id is gone again, and a later one gets the next. */
    static void makePatch() throws IOException {
        Path file = Fixtures.ROOT.resolve("spec/golden/v2-next-id.gpt");
        if (Files.exists(file)) {
            return;
        }
        for (String key : List.of("first", "second")) {
            try (PatchWriter patch = PatchWriter.on(Files.exists(file) ? file : file.resolveSibling("v2-types.gpt"))
                    .writeTo(file)) {
                patch.addByKey(key, Fixtures.point(20, 20), Map.of());
                patch.deleteByKey(key.equals("first") ? "way/72" : "first");
                patch.commit();
            }
        }
        Files.write(
                file.resolveSibling("v2-next-id.tsv"),
                List.of("count\t\t12", "id\tfirst\tnone", "id\tway/72\tnone", "id\tsecond\t13", "point\t20 20\t13"));
    }

    /** The last of its times are more than the dictionary takes on trust. */
    static void makeTimes() throws IOException {
        Path file = Fixtures.ROOT.resolve("spec/golden/v3-times.gpt");
        if (Files.exists(file)) {
            return;
        }
        Random random = new Random(3);
        List<String> checks = new ArrayList<>(List.of("count\t\t1200", "type\tat\ttimestamptz(9)"));
        List<String> odd =
                List.of("0000-01-01", "9999-12-31T23:59:59.999", "2016-12-31T23:59:60Z", "1969-12-31 23:59:59.9-00:00");
        try (GpTreeWriter writer =
                GpTreeWriter.create(file, WriterOptions.defaults().withIndexedFields("at"))) {
            for (int id = 0; id < 1200; id++) {
                String time = id < 1196 ? PackedTimesTest.time(random).getKey() : odd.get(id - 1196);
                writer.add(id, Fixtures.point(id, 0), Map.of("at", time));
                if (id >= 1000) {
                    checks.add("property\t" + id + " at\ttext:" + time);
                }
            }
            writer.setFieldType("at", FieldType.parse("timestamptz(9)"));
            writer.commit();
        }
        Files.write(file.resolveSibling("v3-times.tsv"), checks);
    }
}
