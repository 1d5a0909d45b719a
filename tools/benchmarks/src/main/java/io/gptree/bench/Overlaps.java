package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Districts;
import io.gptree.reader.GpTree;
import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;

/** Joins that measure overlaps, on the real sets with zones laid over them, beside PostGIS and held to its figures. */
final class Overlaps {
    /** Only what lies in several zones is cut. */
    private static final String LARGEST = """
            WITH spans AS MATERIALIZED (
              SELECT r.id, min(z.id) AS low, max(z.id) AS high FROM zones z JOIN ROWS r ON ST_Intersects(z.geom, r.geom) GROUP BY r.id)
            SELECT id, low FROM spans WHERE low = high UNION ALL (
              SELECT DISTINCT ON (r.id) r.id, z.id FROM spans JOIN ROWS r USING (id) JOIN zones z ON ST_Intersects(z.geom, r.geom)
              WHERE low < high GROUP BY r.id, z.id ORDER BY r.id, sum(SIZE(ST_Intersection(z.geom, r.geom)::TYPE)) DESC, z.id)""";

    private static final String SUM = """
            SELECT z.id, sum(SIZE(CASE WHEN ST_Covers(z.geom, r.geom) THEN r.geom ELSE ST_Intersection(z.geom, r.geom) END::TYPE))
            FROM zones z JOIN ROWS r ON ST_Intersects(z.geom, r.geom) GROUP BY z.id""";

    private record Job(String rows, boolean isLargest) {
        String name() {
            return (isLargest ? "`--largest`, " : "`--sum overlap`, ") + rows;
        }
    }

    /** @param pieces the most vertices in a piece of a zone. PostGIS is credited with the quickest */
    private record Zones(String name, boolean isProjected, int across, int verticesEach, List<Integer> pieces) {}

    private static final List<Job> JOBS =
            List.of(new Job("buildings", true), new Job("roads", false), new Job("buildings", false));
    private static final List<Zones> ZONES = List.of(
            new Zones("324 of 2,000 vertices", true, 18, 2000, List.of(64, 512)),
            new Zones("The same, in degrees", false, 18, 2000, List.of(64, 512)),
            new Zones("4 of 1 M vertices", true, 2, 1_000_000, List.of(512)));

    private Overlaps() {}

    static void measure() throws IOException {
        if (!PostGis.isInstalled()) {
            System.err.println("The overlaps are left out. They need postgresql-15-postgis-3.");
            return;
        }
        try (PostGis postGis = new PostGis()) {
            for (Zones zones : ZONES) {
                for (Job job : JOBS) {
                    measure(job, zones, postGis);
                }
            }
        }
    }

    private static void measure(Job job, Zones zones, PostGis postGis) throws IOException {
        String table = job.rows + (zones.isProjected ? "_projected" : "_degrees");
        String source = new DataSet("tokyo-" + job.rows).tokyoFile().toString();
        String crs = zones.isProjected ? "EPSG:32654" : "EPSG:4326";
        Path rows = Cache.derived(
                table + ".gpt",
                target -> Processes.run(Processes.gptree("", "build", source, "--to-crs", crs, "-o", target)));
        Path index = Cache.derived(table + "-zones-" + zones.across + ".gpt", target -> layOver(rows, zones, target));
        Path output = Cache.folder().resolve("overlaps.csv");
        String flags = job.isLargest ? "--largest --keep id" : "--sum overlap";
        String key = "overlaps/" + job.name() + "/" + zones.name;
        Results.record(
                Processes.betterOfTwo(Processes.gptree("-Xmx256m", "join " + flags, index, rows, "-o", output)),
                key,
                "gptree");

        postGis.loadIndex(rows, table, 0);
        String select = (job.isLargest ? LARGEST : SUM)
                .replace("ROWS", table)
                .replace("SIZE", job.rows.equals("roads") ? "ST_Length" : "ST_Area")
                .replace("TYPE", zones.isProjected ? "geometry" : "geography");
        double least = Double.POSITIVE_INFINITY;
        for (int piece : zones.pieces) {
            String pieces = table + "_zones_" + zones.across + "_" + piece;
            postGis.loadIndex(index, pieces, piece);
            least = Math.min(least, Processes.seconds(() -> postGis.copyOut(select.replace("zones z", pieces + " z"))));
        }
        Results.record(least, key, "postgis");
        Results.record(difference(job, read(output), read(postGis.output())), key, "difference");
    }

    private static void layOver(Path rows, Zones zones, Path target) throws IOException {
        try (GpTree index = GpTree.open(rows);
                GpTreeWriter writer = GpTreeWriter.create(target)) {
            writer.setCrs(
                    index.crs().orElseThrow(), zones.isProjected ? CoordinateUnit.METRES : CoordinateUnit.DEGREES);
            List<Geometry> all = new Districts(index.extent(), zones.across, zones.verticesEach)
                    .stream().toList();
            IntStream.range(0, all.size()).forEach(id -> writer.add(id, all.get(id)));
            writer.commit();
        }
    }

    /** The second column by the first. */
    private static Map<String, Double> read(Path csv) throws IOException {
        try (Stream<String> lines = Files.lines(csv)) {
            return lines.skip(1)
                    .map(line -> line.split(",", -1))
                    .collect(Collectors.toMap(cells -> cells[0], cells -> Double.valueOf(cells[1])));
        }
    }

    /** How many rows have another zone, or the largest relative difference of a sum. */
    private static double difference(Job job, Map<String, Double> ours, Map<String, Double> theirs) throws IOException {
        if (!ours.keySet().equals(theirs.keySet())) {
            throw new IOException(
                    job.name() + " has " + ours.size() + " rows, and other ones than PostGIS's " + theirs.size());
        }
        DoubleStream differences = ours.entrySet().stream().mapToDouble(row -> {
            double other = theirs.getOrDefault(row.getKey(), Double.NaN);
            return row.getValue() == other ? 0 : job.isLargest ? 1 : Math.abs(row.getValue() / other - 1);
        });
        return job.isLargest ? differences.sum() : differences.max().orElseThrow();
    }

    static Table table(Results results) {
        Table table = new Table("Join", "Zones", "GP-Tree", "PostGIS", "Speed-up", "Difference");
        for (Job job : JOBS) {
            for (Zones zones : ZONES) {
                String key = "overlaps/" + job.name() + "/" + zones.name;
                double difference = results.get(key, "difference");
                table.row(
                        job.name(),
                        zones.name,
                        Table.seconds(results.get(key, "gptree")),
                        Table.seconds(results.get(key, "postgis")),
                        Table.times(results.get(key, "postgis") / results.get(key, "gptree")),
                        job.isLargest || Double.isNaN(difference)
                                ? Table.count(difference)
                                : String.format(Locale.ROOT, "%.1e", difference));
            }
        }
        return table;
    }
}
