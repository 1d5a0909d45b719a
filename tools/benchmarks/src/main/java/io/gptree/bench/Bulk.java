package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Trips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Whole commands that take files in and give them out, beside DuckDB. The two take turns, and each keeps its best time. */
public final class Bulk {
    private static final int ROWS = 5_000_000;
    private static final int ROUNDS = 3;
    private static final String ZSTD = " (COMPRESSION zstd)";

    /** The bytes of a geometry's last vertex that differ within a city, in turn from x and y. That is a Z-order, and needs no extension. */
    private static final String BY_PLACE = IntStream.of(10, 2, 11, 3, 12, 4)
            .mapToObj(back -> "ST_AsWKB(geometry)[-" + back + ":-" + back + "]")
            .collect(Collectors.joining(" || "));

    private static final List<String> JOBS = List.of(
            "Build trips from CSV",
            "Build tokyo-roads from Parquet",
            "Build tokyo-buildings from Parquet",
            "Export trips as CSV",
            "Export tokyo-roads as Parquet");

    private Bulk() {}

    private static String file(String name) {
        return Cache.folder().resolve("bulk-" + name).toString();
    }

    static void measure() throws IOException {
        String trips = Trips.csv(ROWS).toString();
        build(0, trips, "trips", "floor(lon * 100), lat");
        export(3, "trips", "csv", "");
        if (new DataSet(Suite.ROADS).isOfTokyo()) {
            build(1, new DataSet(Suite.ROADS).tokyoFile().toString(), "roads", BY_PLACE);
            build(2, new DataSet(Suite.BUILDINGS).tokyoFile().toString(), "buildings", BY_PLACE);
            export(4, "roads", "parquet", ZSTD);
            duckDb("COPY (FROM '" + trips + "') TO '" + file("rows.parquet") + "'" + ZSTD);
            for (int round = 0; round < 2; round++) {
                join("csv", trips, round);
                join("parquet", file("rows.parquet"), round);
            }
        }
    }

    private static void build(int job, String input, String name, String order) throws IOException {
        String copy = "COPY (FROM '" + input + "' ORDER BY " + order + ") TO '%s'" + ZSTD;
        race(job, List.of("build", input, "--id", "id"), name + ".gpt", copy, name + ".parquet");
    }

    private static void export(int job, String name, String format, String options) throws IOException {
        String copy = "COPY (FROM '" + file(name + ".parquet") + "') TO '%s'" + options;
        race(job, List.of("export", file(name + ".gpt")), "ours." + format, copy, "theirs." + format);
    }

    private static void race(int job, List<String> command, String ours, String sql, String theirs) throws IOException {
        ProcessBuilder gptree = Processes.gptree("", command.toArray(new String[0]));
        Collections.addAll(gptree.command(), "-o", file(ours));
        double ourTime = Double.POSITIVE_INFINITY;
        double theirTime = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            Files.deleteIfExists(Path.of(file(ours)));
            Files.deleteIfExists(Path.of(file(theirs)));
            ourTime = Math.min(ourTime, Processes.seconds(gptree));
            theirTime = Math.min(theirTime, duckDb(sql.replace("%s", file(theirs))));
        }
        Results.record(ourTime, "bulk", JOBS.get(job), "gptree");
        Results.record(theirTime, "bulk", JOBS.get(job), "duckdb");
        Results.record((double) Files.size(Path.of(file(ours))), "bulk", JOBS.get(job), "gptree-bytes");
        Results.record((double) Files.size(Path.of(file(theirs))), "bulk", JOBS.get(job), "duckdb-bytes");
    }

    private static void join(String format, String rows, int round) throws IOException {
        Files.deleteIfExists(Path.of(file("ours." + format)));
        double seconds = Processes.seconds(
                Processes.gptree("", "join", file("roads.gpt"), rows, "-k", "1", "-o", file("ours." + format)));
        Results.record(
                round == 0 ? seconds : Math.min(seconds, new Results().get("bulk", "join", format)),
                "bulk",
                "join",
                format);
    }

    static void measureTenfold() throws IOException {
        for (int rows : List.of(ROWS, 10 * ROWS)) {
            String index = file("tenfold.gpt");
            ProcessBuilder build =
                    Processes.gptree("-Xmx256m", "build", Trips.csv(rows).toString(), "--id", "id", "-o", index);
            // The first run after the jar has changed also makes the launcher's archive of classes.
            Results.record(
                    rows == ROWS ? Processes.betterOfTwo(build) : Processes.seconds(build),
                    "bulk",
                    "Build",
                    String.valueOf(rows));
            ProcessBuilder export = Processes.gptree("-Xmx256m", "export", index, "-o", file("tenfold.csv"));
            Results.record(Processes.seconds(export), "bulk", "Export as CSV", String.valueOf(rows));
            Files.delete(Path.of(index));
            Files.delete(Path.of(file("tenfold.csv")));
        }
    }

    private static double duckDb(String sql) throws IOException {
        return Double.parseDouble(Processes.run(Processes.java(List.of(), Bulk.class, sql)));
    }

    /** Prints the seconds that DuckDB takes for a statement, without its start. */
    public static void main(String[] args) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = connection.createStatement()) {
            long start = System.nanoTime();
            statement.execute(args[0]);
            System.out.println((System.nanoTime() - start) / 1e9);
        }
    }

    static void addTables(Results results, Map<String, Table> tables) {
        Table table = new Table("Job", "GP-Tree", "DuckDB", "Times its time", "Our file", "Its file");
        for (String job : JOBS) {
            ToDoubleFunction<String> of = figure -> results.get("bulk", job, figure);
            table.row(
                    job,
                    Table.seconds(of.applyAsDouble("gptree")),
                    Table.seconds(of.applyAsDouble("duckdb")),
                    Table.times(of.applyAsDouble("gptree") / of.applyAsDouble("duckdb")),
                    Table.megabytes(of.applyAsDouble("gptree-bytes")),
                    Table.megabytes(of.applyAsDouble("duckdb-bytes")));
        }
        Table join = new Table("CSV in and out", "Parquet in and out");
        join.row(
                Table.seconds(results.get("bulk", "join", "csv")),
                Table.seconds(results.get("bulk", "join", "parquet")));
        Table tenfold = new Table("With `-Xmx256m`", "5 M trips", "50 M trips", "Cost");
        for (String job : List.of("Build", "Export as CSV")) {
            double once = results.get("bulk", job, String.valueOf(ROWS));
            double tenTimes = results.get("bulk", job, String.valueOf(10 * ROWS));
            tenfold.row(job, Table.seconds(once), Table.seconds(tenTimes), Table.times(tenTimes / once));
        }
        tables.putAll(Map.of("bulk", table, "bulk-join", join, "bulk-tenfold", tenfold));
    }
}
