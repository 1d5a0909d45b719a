package io.gptree.bench;

import static io.gptree.bench.Table.count;
import static io.gptree.bench.Table.megabytes;
import static io.gptree.bench.Table.percent;
import static io.gptree.bench.Table.seconds;
import static io.gptree.bench.Table.times;

import java.util.List;
import java.util.Map;

/** The tables of scale, builds and joins. */
record OtherTables(Results results) {
    void addTo(Map<String, Table> tables) {
        tables.put("hit-rates", hitRates());
        tables.put("scale", scale());
        tables.put("tenfold", tenfold());
        tables.put("builds", builds());
        tables.put("join", join());
        tables.put("projected-join", projectedJoin());
        tables.put("spark", spark());
    }

    private Table hitRates() {
        Table table = new Table("Data", "True hits", "False hits", "Uncertain");
        for (String data : HitRates.DATA) {
            double sure = results.get(data, "true-hits");
            double uncertain = results.get(data, "uncertain");
            table.row(data, percent(sure), percent(1 - sure - uncertain), percent(uncertain));
        }
        return table;
    }

    private Table scale() {
        return Table.of(List.of(Scale.SMALL_ROADS, Scale.LARGE_ROADS, Scale.LARGE_POINTS))
                .column(
                        "Data",
                        data -> data.replaceFirst("(.*)-(\\d+)(\\d)00000", "$2.$3 M $1")
                                .replace(".0", ""))
                .column("Build", data -> seconds(results.get(data, "build")))
                .column("Peak memory", data -> megabytes(results.get(data, "memory")))
                .column("File", data -> megabytes(results.get(data, "gptree", "bytes")))
                .column("`verify`", data -> seconds(results.get(data, "verify")))
                .column("Sampled answers", data -> count(results.get(data, "sampled")))
                .column("Wrong", data -> count(results.get(data, "wrong")));
    }

    private Table tenfold() {
        Table table = new Table("From 1.8 M roads to 18 M", "Cost");
        table.row("build", times(results.get(Scale.LARGE_ROADS, "build") / results.get(Scale.SMALL_ROADS, "build")));
        for (String workload : Scale.WORKLOADS) {
            table.row(workload, Table.finely(results.get("tenfold", workload)));
        }
        return table;
    }

    private Table builds() {
        Table table = new Table("Input", "GP-Tree", "Peer", "Its time", "Speed-up");
        for (String[] row : List.of(
                new String[] {"1 M roads in memory", "api", "lucene", "Lucene"},
                new String[] {"1 M roads in memory", "api", "jts", "HPRtree, on the heap"},
                new String[] {"1 M roads, CSV", "csv", "ogr2ogr", "`ogr2ogr -f FlatGeobuf`"},
                new String[] {"1 M roads, GeoJSON", "geojson", "ogr2ogr", "`ogr2ogr -f FlatGeobuf`"})) {
            double ours = results.get("build", row[1], "gptree");
            double theirs = results.get("build", row[1], row[2]);
            table.row(row[0], seconds(ours), row[3], seconds(theirs), times(theirs / ours));
        }
        table.row("2 M roads, CSV, `-Xmx256m`", seconds(results.get("build", "small-heap")), "", "", "");
        return table;
    }

    private Table join() {
        Table table = new Table("`gptree join`, `-Xmx256m`", "Tuned JTS, `-Xms4g`", "Speed-up", "Same rows");
        double same = results.get("join", "same");
        table.row(
                seconds(results.get("join", "gptree")),
                seconds(results.get("join", "jts")),
                times(results.get("join", "jts") / results.get("join", "gptree")),
                Double.isNaN(same) ? "–" : same == 1 ? "yes" : "**no**");
        return table;
    }

    private Table projectedJoin() {
        double inGrid = results.get("projected-join", "grid");
        return Table.of(List.of("grid", "lon-lat"))
                .column("Rows", rows -> rows.equals("grid") ? "In the grid, to 0.1 m" : "In WGS 84, to 6 decimals")
                .column("Time", rows -> seconds(results.get("projected-join", rows)))
                .column("Cost", rows -> times(results.get("projected-join", rows) / inGrid))
                .column("Matches", rows -> count(results.get("projected-join", rows, "matches")));
    }

    private Table spark() {
        return Table.of(List.of("gptree", "jts"))
                .column("Join", side -> side.equals("gptree") ? "GP-Tree" : "Broadcast STRtree, prepared")
                .column("Time", side -> seconds(results.get("spark", side, "seconds")))
                .column("Times ours", side -> Pairs.speedUp(results, "spark", side))
                .column("Heap held", side -> megabytes(results.get("spark", side, "heap")))
                .column("Matches", side -> count(results.get("spark", side, "matches")));
    }
}
