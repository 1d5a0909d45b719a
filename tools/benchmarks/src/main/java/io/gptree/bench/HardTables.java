package io.gptree.bench;

import static io.gptree.bench.Table.micros;
import static io.gptree.bench.Table.times;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The tables of the hard cases. */
record HardTables(Results results) {
    void addTo(Map<String, Table> tables) {
        tables.put("hard-relations", relations());
        tables.put("hard-borders", borders());
        tables.put("hard-pairs", pairs());
        tables.put("hard-races", races());
        tables.put("hard-overlap", overlap());
        tables.put("hard-checks", checks());
    }

    private double ours(HardCase hard) {
        return results.get(hard.key(), "us");
    }

    private double theirs(HardCase hard) {
        return results.get(hard.key(), "jts-us");
    }

    private static Table withRelations(String... first) {
        return new Table(
                Stream.concat(Stream.of(first), HardCase.RELATIONS.stream()).toList());
    }

    private Table relations() {
        Table table = withRelations("Data", "Query");
        for (String data : HardCase.RELATION_DATA) {
            for (String queries : HardCase.RELATION_QUERIES) {
                List<HardCase> cases = new HardCase(data, queries, "", false).forEachRelation();
                double intersects = ours(cases.get(0));
                table.row(Stream.concat(
                                Stream.of(data, queries, micros(intersects)),
                                cases.stream().skip(1).map(hard -> times(ours(hard) / intersects)))
                        .toList());
            }
        }
        return table;
    }

    private Table borders() {
        Table table = new Table(Stream.concat(
                        Stream.of("Relation"),
                        HardCase.BORDERS.stream()
                                .map(border -> border.queries().equals("first") ? border.data() : border.queries()))
                .toList());
        for (String relation : HardCase.RELATIONS) {
            table.row(Stream.concat(
                            Stream.of(relation),
                            HardCase.BORDERS.stream()
                                    .map(border -> new HardCase(border.data(), border.queries(), relation, true))
                                    .map(hard -> micros(ours(hard)) + "; " + micros(theirs(hard))))
                    .toList());
        }
        return table;
    }

    private Table pairs() {
        Table table = new Table("Case; against", "Time", "Against", "Cost");
        for (HardCase.Pair pair : HardCase.pairs()) {
            table.row(
                    pair.label(),
                    micros(ours(pair.hard())),
                    micros(ours(pair.easy())),
                    times(ours(pair.hard()) / ours(pair.easy())));
        }
        return table;
    }

    private Table races() {
        Table table = new Table("Data", "Query", "Question", "GP-Tree", "JTS", "Speed-up");
        for (HardCase hard : HardCase.races()) {
            table.row(
                    hard.data(),
                    hard.queries(),
                    hard.question(),
                    micros(ours(hard)),
                    micros(theirs(hard)),
                    times(theirs(hard) / ours(hard)));
        }
        return table;
    }

    private Table overlap() {
        Table table = new Table(
                "Data",
                "WKB",
                "File over WKB",
                "Temporary over WKB",
                "Build",
                "Point",
                "Speed-up",
                "Outline",
                "Speed-up");
        for (String data : HardCase.OVERLAPPING) {
            double wkb = results.get("hard", data, "wkb");
            HardCase points = new HardCase(data, "points", "intersects", true);
            HardCase outlines = new HardCase(data, "outlines", "intersects", true);
            table.row(
                    data,
                    Table.megabytes(wkb),
                    times(results.get("hard", data, "bytes") / wkb),
                    times(results.get("hard", data, "temporary") / wkb),
                    Table.seconds(results.get("hard", data, "build")),
                    micros(ours(points)),
                    times(theirs(points) / ours(points)),
                    micros(ours(outlines)),
                    times(theirs(outlines) / ours(outlines)));
        }
        return table;
    }

    private Table checks() {
        Table table = new Table(
                "Cases",
                "Queries compared",
                "Different answers",
                "Different only on invalid shapes",
                "Cases run under `-Xmx32m`",
                "With other results there");
        List<HardCase> all = HardCase.all();
        List<HardCase> small = all.stream()
                .filter(hard -> !Double.isNaN(results.get(hard.key(), "small-heap-results")))
                .toList();
        table.row(
                Table.count(all.size()),
                Table.count(all.stream()
                        .mapToDouble(hard -> results.get(hard.key(), "compared"))
                        .sum()),
                Table.count(all.stream()
                        .mapToDouble(hard -> results.get(hard.key(), "differing"))
                        .sum()),
                Table.count(all.stream()
                        .mapToDouble(hard -> results.get(hard.key(), "undefined"))
                        .sum()),
                Table.count(small.size()),
                Table.count((double) small.stream()
                        .filter(hard ->
                                results.get(hard.key(), "small-heap-results") != results.get(hard.key(), "results"))
                        .count()));
        return table;
    }
}
