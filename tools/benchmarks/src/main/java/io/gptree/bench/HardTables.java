package io.gptree.bench;

import static io.gptree.bench.Table.micros;
import static io.gptree.bench.Table.times;

import java.util.List;
import java.util.Map;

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

    private Table relations() {
        List<HardCase> rows = HardCase.RELATION_DATA.stream()
                .flatMap(data -> HardCase.RELATION_QUERIES.stream()
                        .map(queries -> new HardCase(data, queries, "intersects", false)))
                .toList();
        Table.ByColumn<HardCase> table = Table.of(rows)
                .column("Data", HardCase::data)
                .column("Query", HardCase::queries)
                .column("intersects", hard -> micros(ours(hard)));
        for (String relation : HardCase.RELATIONS.subList(1, HardCase.RELATIONS.size())) {
            table.column(relation, hard -> times(ours(hard.asking(relation)) / ours(hard)));
        }
        return table;
    }

    private Table borders() {
        Table.ByColumn<String> table = Table.of(HardCase.RELATIONS).column("Relation", relation -> relation);
        for (HardCase border : HardCase.BORDERS) {
            table.column(
                    border.queries().equals("first") ? border.data() : border.queries(),
                    relation -> micros(ours(border.asking(relation))) + "; " + micros(theirs(border.asking(relation))));
        }
        return table;
    }

    private Table pairs() {
        return Table.of(HardCase.pairs())
                .column("Case; against", HardCase.Pair::label)
                .column("Time", pair -> micros(ours(pair.hard())))
                .column("Against", pair -> micros(ours(pair.easy())))
                .column("Cost", pair -> times(ours(pair.hard()) / ours(pair.easy())));
    }

    private Table races() {
        return Table.of(HardCase.races())
                .column("Data", HardCase::data)
                .column("Query", HardCase::queries)
                .column("Question", HardCase::question)
                .column("GP-Tree", hard -> micros(ours(hard)))
                .column("JTS", hard -> micros(theirs(hard)))
                .column("Speed-up", this::speedUp);
    }

    private String speedUp(HardCase hard) {
        return times(theirs(hard) / ours(hard));
    }

    private Table overlap() {
        return Table.of(HardCase.OVERLAPPING)
                .column("Data", data -> data)
                .column("WKB", data -> Table.megabytes(results.get("hard", data, "wkb")))
                .column("File over WKB", data -> overWkb(data, "bytes"))
                .column("Temporary over WKB", data -> overWkb(data, "temporary"))
                .column("Build", data -> Table.seconds(results.get("hard", data, "build")))
                .column("Point", data -> micros(ours(HardCase.intersecting(data, "points"))))
                .column("Speed-up", data -> speedUp(HardCase.intersecting(data, "points")))
                .column("Outline", data -> micros(ours(HardCase.intersecting(data, "outlines"))))
                .column("Speed-up", data -> speedUp(HardCase.intersecting(data, "outlines")));
    }

    private String overWkb(String data, String size) {
        return times(results.get("hard", data, size) / results.get("hard", data, "wkb"));
    }

    private Table checks() {
        List<String> all = HardCase.all().stream().map(HardCase::key).toList();
        List<String> small = all.stream()
                .filter(key -> !Double.isNaN(results.get(key, "small-heap-results")))
                .toList();
        long other = small.stream()
                .filter(key -> results.get(key, "small-heap-results") != results.get(key, "results"))
                .count();
        return Table.of(List.of(all))
                .column("Cases", keys -> Table.count(keys.size()))
                .column("Queries compared", keys -> total(keys, "compared"))
                .column("Different answers", keys -> total(keys, "differing"))
                .column("Different only on invalid shapes", keys -> total(keys, "undefined"))
                .column("Cases run under `-Xmx32m`", keys -> Table.count(small.size()))
                .column("With other results there", keys -> Table.count((double) other));
    }

    private String total(List<String> keys, String figure) {
        return Table.count(
                keys.stream().mapToDouble(key -> results.get(key, figure)).sum());
    }
}
