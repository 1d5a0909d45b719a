package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKBWriter;

/** A PostgreSQL server of the benchmark's own, in a temporary folder, which it alone can reach. */
final class PostGis implements Closeable {
    private static final String BIN = "/usr/lib/postgresql/15/bin/";
    private static final int LIMIT_SECONDS = 120;

    /** Unless PostGIS is preloaded, each new connection loads it in the time that is measured. */
    private static final String SETTINGS = "-c listen_addresses= -c shared_buffers=4GB -c work_mem=512MB -c jit=off "
            + "-c maintenance_work_mem=1GB -c fsync=off -c random_page_cost=1.1 -c max_parallel_workers_per_gather=2 "
            + "-c shared_preload_libraries=postgis-3";

    /**
     * Repairs and subdivides the table {@code whole}. Done to whole polygons, that takes far too long where they have many holes. So the
     * shells are cut first, and each piece then loses the holes that lie in it.
     */
    private static final String SUBDIVIDE = """
            CREATE TEMPORARY TABLE rings AS
              SELECT id, member, path[1] > 0 AS is_hole,
                ST_MakeValid(ring.geom, 'method=structure keepcollapsed=false') AS geom
              FROM whole, ST_DumpRings(whole.geom) ring;
            CREATE INDEX ON rings USING gist (geom);
            ANALYZE rings;
            CREATE TEMPORARY TABLE shells AS
              SELECT id, member, ST_CollectionExtract(ST_Intersection(piece, square.geom), 3) AS geom
              FROM rings, ST_Subdivide(rings.geom) piece, ST_SquareGrid(0.5, piece) square
              WHERE NOT is_hole AND ST_Intersects(piece, square.geom);
            CREATE UNLOGGED TABLE land AS
              SELECT id, member, ST_Subdivide(coalesce(ST_Difference(geom, (
                SELECT ST_Union(geom) FROM rings WHERE is_hole AND member = shells.member AND geom && shells.geom
              )), geom)) AS geom FROM shells
            """;

    private final Path folder = Files.createTempDirectory("gptree-postgis-");
    private final Set<String> loaded = new HashSet<>();

    /** The server refuses to run as root. */
    private final List<String> asOwner =
            "root".equals(System.getProperty("user.name")) ? List.of("runuser", "-u", "postgres", "--") : List.of();

    PostGis() throws IOException {
        if (!asOwner.isEmpty()) {
            Processes.run("chown postgres", folder);
        }
        run("initdb -D data -U bench --auth=trust --no-sync");
        run("pg_ctl -D data -l log -w -o", SETTINGS + " -k " + folder, "start");
        sql("CREATE EXTENSION postgis");
    }

    static boolean isInstalled() {
        return Files.exists(Path.of("/usr/share/postgresql/15/extension/postgis.control"));
    }

    /** Loading, repairing, subdividing and indexing are not timed. */
    void measure(IndexJoins.Case join, Pairs expected) throws IOException {
        load(join.indexed());
        load(join.rows());
        String select =
                "SELECT " + (join.indexed().equals("countries") ? "DISTINCT" : "") + " b.id, a.id AS match_id FROM "
                        + join.rows() + " b JOIN " + join.indexed() + " a ON ST_Intersects(a.geom, b.geom)";
        long start = System.nanoTime();
        try {
            String[] totals = sql("SET statement_timeout = '" + LIMIT_SECONDS + "s'; SELECT " + Pairs.SQL + " FROM ("
                            + select + ") pairs")
                    .split("\\|", -1);
            Pairs.parse(totals[0], totals[1])
                    .record((System.nanoTime() - start) / 1e9, expected, "index-join", join.name(), "postgis");
        } catch (IOException e) {
            if (System.nanoTime() - start < LIMIT_SECONDS * 1e9) {
                throw e;
            }
            Results.record(LIMIT_SECONDS, "index-join", join.name(), "postgis", "unfinished");
        }
    }

    private void load(String table) throws IOException {
        if (!loaded.add(table)) {
            return;
        }
        if (table.equals("countries") || table.equals("islands")) {
            loadLand();
            String id = table.equals("countries") ? "id" : "member AS id";
            sql("CREATE UNLOGGED TABLE " + table + " AS SELECT " + id + ", geom FROM land");
        } else {
            copy(table, table);
        }
        cluster(table);
    }

    private void cluster(String table) throws IOException {
        sql("CREATE INDEX " + table + "_gist ON " + table + " USING gist (geom); CLUSTER " + table + " USING " + table
                + "_gist; ANALYZE " + table);
    }

    /** The countries' polygons, which are the islands, subdivided as PostGIS's manual advises. It throws on invalid ones. */
    private void loadLand() throws IOException {
        if (loaded.add("land")) {
            copy("countries", "whole");
            sql(SUBDIVIDE);
        }
    }

    /** The type is geometry, or geography for distances in metres. */
    void loadForLookUps(String data, String table, String type) throws IOException {
        copy(data, "plain_" + table);
        sql("CREATE UNLOGGED TABLE " + table + " AS SELECT id, ST_SetSRID(geom, 4326)::" + type + " AS geom FROM plain_"
                + table + " ORDER BY plain_" + table + ".geom");
        sql("CREATE INDEX ON " + table + " USING gist (geom)");
        sql("VACUUM ANALYZE " + table);
    }

    /** Returns the script that makes one of the tiles, at random. The table is in Web Mercator already, and in the order of its index. */
    String loadForTiles(String data, Path file, List<String> addresses) throws IOException {
        String fields = data.equals("countries") ? projectLand() : projectFeatures(file);
        cluster("features");
        sql("CREATE TABLE tiles (n serial PRIMARY KEY, z int, x int, y int); INSERT INTO tiles (z, x, y) VALUES ("
                + String.join("),(", addresses).replace('/', ',') + ")");
        sql("VACUUM ANALYZE");
        return "\\set n random(1, " + addresses.size() + ")\nSELECT (SELECT ST_AsMVT(f, 'layer') FROM (SELECT " + fields
                + ", ST_AsMVTGeom(geom, ST_TileEnvelope(z, x, y), 4096, 64) AS geom FROM features "
                + "WHERE geom && ST_TileEnvelope(z, x, y, margin => 64.0 / 4096)) f) FROM tiles WHERE n = :n;\n";
    }

    /** Makes the table {@code features}, and returns its fields. A pole cannot be projected. */
    private String projectLand() throws IOException {
        loadLand();
        sql("CREATE UNLOGGED TABLE features AS SELECT id, ST_Transform(ST_SetSRID(geom, 4326), 3857) AS geom "
                + "FROM land WHERE ST_YMin(geom) > -89");
        return "id";
    }

    /** The same, for all that an index holds. */
    private String projectFeatures(Path file) throws IOException {
        Path rows = folder.resolve("rows.csv");
        Processes.run(Processes.gptree("", "export", file, "-o", rows));
        List<String> columns;
        String definitions;
        try (GpTree index = GpTree.open(file);
                Stream<String> lines = Files.lines(rows)) {
            columns = List.of(lines.findFirst().orElseThrow().split(",", -1));
            definitions = columns.stream()
                    .map(name -> '"' + name + (isNumber(index, name) ? "\" float8" : "\" text"))
                    .collect(Collectors.joining(","));
        }
        String shape = columns.get(columns.size() - 1);
        String fields = '"' + String.join("\",\"", columns.subList(0, columns.size() - 1)) + '"';
        sql("CREATE UNLOGGED TABLE plain (" + definitions + "); COPY plain FROM '" + rows + "' CSV HEADER; "
                + "CREATE UNLOGGED TABLE features AS SELECT " + fields + ", ST_Transform(ST_GeomFromText(" + shape
                + ", 4326), 3857) AS geom FROM plain");
        return fields;
    }

    /** Makes a clustered table of an index's ids and shapes, repaired, and subdivided to so many vertices unless that is 0. */
    void loadIndex(Path file, String table, int piece) throws IOException {
        if (!loaded.add(table)) {
            return;
        }
        Path rows = folder.resolve("rows.tsv");
        try (GpTree index = GpTree.open(file);
                FeatureCursor all = index.featuresInFileOrder();
                Writer out = Files.newBufferedWriter(rows)) {
            while (all.next()) {
                out.write(all.id() + "\t" + HexFormat.of().formatHex(new WKBWriter().write(all.geometry())) + "\n");
            }
        }
        sql("CREATE TEMPORARY TABLE shapes (id bigint, geom geometry); COPY shapes FROM '" + rows
                + "'; CREATE UNLOGGED TABLE " + table
                + " AS SELECT id, " + (piece == 0 ? "ST_MakeValid(geom)" : "ST_Subdivide(geom, " + piece + ")")
                + " AS geom FROM shapes; "
                + "CREATE INDEX ON " + table + " (id)");
        cluster(table);
        sql("VACUUM " + table);
    }

    /** Writes a query's rows to the {@link #output}, as CSV. */
    void copyOut(String select) throws IOException {
        sql("COPY (" + select + ") TO '" + output() + "' CSV HEADER");
    }

    Path output() {
        return folder.resolve("output.csv");
    }

    private static boolean isNumber(GpTree index, String column) {
        return index.fields().contains(column)
                && index.fieldType(column).orElseThrow().kind().isNumber();
    }

    /** Runs a script under pgbench, as prepared statements. */
    Serving.Load bench(String script, int connections, int seconds) throws IOException {
        Files.writeString(folder.resolve("script.sql"), script);
        String pgbench = "pgbench -U bench -n -M prepared -f script.sql --log --log-prefix=times";
        String report = run(pgbench, "-h", folder, "-c", connections, "-T", seconds, "postgres");
        Path log;
        try (Stream<Path> files = Files.list(folder)) {
            log = files.filter(file -> String.valueOf(file.getFileName()).startsWith("times"))
                    .findFirst()
                    .orElseThrow();
        }
        long[] micros = Files.readAllLines(log).stream()
                .mapToLong(line -> Long.parseLong(line.split(" ", -1)[2]))
                .sorted()
                .toArray();
        Files.delete(log);
        return new Serving.Load(
                Double.parseDouble(report.replaceFirst("(?s).*tps = ([\\d.]+).*", "$1")),
                micros[micros.length / 100 * 99] / 1e6);
    }

    /** A row for each member of each feature, with the members numbered right through. */
    private void copy(String data, String table) throws IOException {
        Path rows = folder.resolve("rows.tsv");
        try (Writer out = Files.newBufferedWriter(rows)) {
            List<Geometry> features = new DataSet(data).load();
            long member = 0;
            for (int id = 0; id < features.size(); id++) {
                for (int part = 0; part < features.get(id).getNumGeometries(); part++) {
                    byte[] wkb = new WKBWriter().write(features.get(id).getGeometryN(part));
                    out.write(id + "\t" + member++ + "\t" + HexFormat.of().formatHex(wkb) + "\n");
                }
            }
        }
        sql("CREATE UNLOGGED TABLE " + table + " (id bigint, member bigint, geom geometry); COPY " + table + " FROM '"
                + rows + "'");
    }

    private String sql(String statements) throws IOException {
        return run("psql -U bench -d postgres -qAt", "-h", folder, "-c", statements);
    }

    private String run(String words, Object... arguments) throws IOException {
        List<String> command = Lists.concat(asOwner, Processes.command(BIN + words, arguments));
        return Processes.run(new ProcessBuilder(command).directory(folder.toFile()));
    }

    @Override
    public void close() throws IOException {
        run("pg_ctl -D data -m immediate stop");
        Cache.delete(folder);
    }
}
