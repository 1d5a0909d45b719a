package io.gptree.bench;

import static io.gptree.bench.Table.micros;

import java.util.List;
import java.util.Map;
import java.util.function.Function;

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

    private double figure(HardCase hard, String name) {
        return results.get(hard.key(), name);
    }

    private double ours(HardCase hard) {
        return figure(hard, "us");
    }

    private Table relations() {
        var table = Table.of(HardCase.relations(), (hard, relation) -> ours(hard.asking(relation)))
                .column("Data", HardCase::data)
                .column("Query", HardCase::queries)
                .column("intersects", Table::micros, "intersects");
        HardCase.RELATIONS.stream().skip(1).forEach(relation -> table.ratio(relation, relation, "intersects"));
        return table;
    }

    private Table borders() {
        Table.ByColumn<String> table =
                Table.of(HardCase.RELATIONS, results::get).column("Relation", name -> name);
        for (HardCase border : HardCase.BORDERS) {
            String header = border.queries().equals("first") ? border.data() : border.queries();
            Function<HardCase, String> both = hard -> micros(ours(hard)) + "; " + micros(figure(hard, "jts-us"));
            table.column(header, both.compose(border::asking));
        }
        return table;
    }

    private Table pairs() {
        return Table.of(HardCase.pairs(), (pair, side) -> ours(side.equals("hard") ? pair.hard() : pair.easy()))
                .column("Case; against", HardCase.Pair::label)
                .column("Time", Table::micros, "hard")
                .column("Against", Table::micros, "easy")
                .ratio("Cost", "hard", "easy");
    }

    private Table races() {
        return Table.of(HardCase.races(), this::figure)
                .column("Data", HardCase::data)
                .column("Query", HardCase::queries)
                .column("Question", HardCase::question)
                .column("GP-Tree", Table::micros, "us")
                .column("JTS", Table::micros, "jts-us")
                .ratio("Speed-up", "jts-us", "us");
    }

    private Table overlap() {
        return Table.of(HardCase.OVERLAPPING, (data, figure) -> results.get("hard", data, figure))
                .column("Data", data -> data)
                .column("WKB", Table::megabytes, "wkb")
                .ratio("File over WKB", "bytes", "wkb")
                .ratio("Temporary over WKB", "temporary", "wkb")
                .column("Build", Table::seconds, "build")
                .column("Point", Table::micros, "points/intersects/us")
                .ratio("Speed-up", "points/intersects/jts-us", "points/intersects/us")
                .column("Outline", Table::micros, "outlines/intersects/us")
                .ratio("Speed-up", "outlines/intersects/jts-us", "outlines/intersects/us");
    }

    private Table checks() {
        List<String> all = HardCase.all().stream().map(HardCase::key).toList();
        List<String> small = all.stream()
                .filter(key -> !Double.isNaN(results.get(key, "small-heap-results")))
                .toList();
        long other = small.stream()
                .filter(key -> results.get(key, "small-heap-results") != results.get(key, "results"))
                .count();
        return Table.of(List.of(all), this::total)
                .column("Cases", keys -> Table.count(keys.size()))
                .column("Queries compared", Table::count, "compared")
                .column("Different answers", Table::count, "differing")
                .column("Different only on invalid shapes", Table::count, "undefined")
                .column("Cases run under `-Xmx32m`", keys -> Table.count(small.size()))
                .column("With other results there", keys -> Table.count((double) other));
    }

    private double total(List<String> keys, String figure) {
        return keys.stream().mapToDouble(key -> results.get(key, figure)).sum();
    }
}
