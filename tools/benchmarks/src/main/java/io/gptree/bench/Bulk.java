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
import java.util.List;
import java.util.Map;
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

    private static Path file(String name) {
        return Cache.file("bulk-" + name);
    }

    static void measure() throws IOException {
        Path trips = Trips.csv(ROWS);
        build(0, trips, "trips", "floor(lon * 100), lat");
        export(3, "trips", "csv", "");
        if (new DataSet(Suite.ROADS).isOfTokyo()) {
            build(1, new DataSet(Suite.ROADS).tokyoFile(), "roads", BY_PLACE);
            build(2, new DataSet(Suite.BUILDINGS).tokyoFile(), "buildings", BY_PLACE);
            export(4, "roads", "parquet", ZSTD);
            duckDb("COPY (FROM '" + trips + "') TO '" + file("rows.parquet") + "'" + ZSTD);
            double[] seconds = Race.least(2, () -> join("csv", trips), () -> join("parquet", file("rows.parquet")));
            Results.record(seconds[0], "bulk", "join", "csv");
            Results.record(seconds[1], "bulk", "join", "parquet");
        }
    }

    private static void build(int job, Path input, String name, String order) throws IOException {
        String copy = "COPY (FROM '" + input + "' ORDER BY " + order + ") TO '%s'" + ZSTD;
        race(job, "build --id id", input, file(name + ".gpt"), copy, file(name + ".parquet"));
    }

    private static void export(int job, String name, String format, String options) throws IOException {
        String copy = "COPY (FROM '" + file(name + ".parquet") + "') TO '%s'" + options;
        race(job, "export", file(name + ".gpt"), file("ours." + format), copy, file("theirs." + format));
    }

    private static void race(int job, String command, Path input, Path ours, String sql, Path theirs)
            throws IOException {
        Race.Turn gptree = () -> {
            Files.deleteIfExists(ours);
            Files.deleteIfExists(theirs);
            return Processes.seconds(Processes.gptree("", command, input, "-o", ours));
        };
        double[] seconds = Race.least(ROUNDS, gptree, () -> duckDb(sql.replace("%s", theirs.toString())));
        Results.record(seconds[0], "bulk", JOBS.get(job), "gptree");
        Results.record(seconds[1], "bulk", JOBS.get(job), "duckdb");
        Results.record(Files.size(ours), "bulk", JOBS.get(job), "gptree-bytes");
        Results.record(Files.size(theirs), "bulk", JOBS.get(job), "duckdb-bytes");
    }

    private static double join(String format, Path rows) throws IOException {
        Files.deleteIfExists(file("ours." + format));
        return Processes.seconds(
                Processes.gptree("", "join -k 1", file("roads.gpt"), rows, "-o", file("ours." + format)));
    }

    static void measureTenfold() throws IOException {
        for (int rows : List.of(ROWS, 10 * ROWS)) {
            Path index = file("tenfold.gpt");
            ProcessBuilder build = Processes.gptree("-Xmx256m", "build --id id", Trips.csv(rows), "-o", index);
            // The first run after the jar has changed also makes the launcher's archive of classes.
            double seconds = rows == ROWS ? Processes.betterOfTwo(build) : Processes.seconds(build);
            Results.record(seconds, "bulk", "Build", String.valueOf(rows));
            ProcessBuilder export = Processes.gptree("-Xmx256m", "export", index, "-o", file("tenfold.csv"));
            Results.record(Processes.seconds(export), "bulk", "Export as CSV", String.valueOf(rows));
            Files.delete(index);
            Files.delete(file("tenfold.csv"));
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
        Table table = Table.of(JOBS, (job, figure) -> results.get("bulk", job, figure))
                .column("Job", job -> job)
                .column("GP-Tree", Table::seconds, "gptree")
                .column("DuckDB", Table::seconds, "duckdb")
                .ratio("Times its time", "gptree", "duckdb")
                .column("Our file", Table::megabytes, "gptree-bytes")
                .column("Its file", Table::megabytes, "duckdb-bytes");
        Table join = Table.of(List.of("bulk/join"), results::get)
                .column("CSV in and out", Table::seconds, "csv")
                .column("Parquet in and out", Table::seconds, "parquet");
        Table tenfold = new Table("With `-Xmx256m`", "5 M trips", "50 M trips", "Cost");
        for (String job : List.of("Build", "Export as CSV")) {
            double once = results.get("bulk", job, String.valueOf(ROWS));
            double tenTimes = results.get("bulk", job, String.valueOf(10 * ROWS));
            tenfold.row(job, Table.seconds(once), Table.seconds(tenTimes), Table.times(tenTimes / once));
        }
        tables.putAll(Map.of("bulk", table, "bulk-join", join, "bulk-tenfold", tenfold));
    }
}
