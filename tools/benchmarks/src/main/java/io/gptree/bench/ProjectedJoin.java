package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Transform;
import io.gptree.io.geometry.Geometries;
import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Joins five million rows to Great Britain's land in its national grid: as longitude and latitude, and already projected. */
final class ProjectedJoin {
    private static final int ROWS = 5_000_000;
    private static final int RUNS = 3;
    private static final String GRID = "EPSG:27700";
    private static final Envelope BRITAIN = new Envelope(-8, 2, 49.8, 59.5);

    private ProjectedJoin() {}

    static void measure() throws IOException {
        Transform toGrid = Transform.between(Crs.WGS_84, Crs.of(GRID));
        Path index = Cache.derived(
                "britain.gpt",
                target -> DataSet.write(target, WriterOptions.defaults(), writer -> {
                    writer.setCrs(GRID, CoordinateUnit.METRES);
                    Stream<Geometry> land = new DataSet("islands")
                            .stream().filter(island -> BRITAIN.covers(island.getEnvelopeInternal()));
                    DataSet.add(land.map(toGrid::apply), writer);
                }));
        time("lon-lat", index, rows("britain-lon-lat.csv", "lon,lat", "%d,%.6f,%.6f%n", UnaryOperator.identity()));
        time("grid", index, rows("britain-grid.csv", "x,y", "%d,%.1f,%.1f%n", toGrid::apply));
    }

    private static Path rows(String name, String columns, String form, UnaryOperator<Geometry> change)
            throws IOException {
        return Cache.derivedText(name, out -> {
            Random random = new Random(3);
            out.write("n," + columns + "\n");
            for (int i = 0; i < ROWS; i++) {
                Coordinate point = change.apply(Geometries.point(random.nextDouble(-5, 1), random.nextDouble(50.5, 56)))
                        .getCoordinate();
                out.write(String.format(Locale.ROOT, form, i, point.x, point.y));
            }
        });
    }

    private static void time(String label, Path index, Path rows) throws IOException {
        Path joined = Cache.file("joined-gptree.csv");
        ProcessBuilder join = Processes.gptree("-Xmx256m", "join", index, rows, "-o", joined);
        Results.record(Processes.leastSeconds(RUNS, () -> Processes.run(join)), "projected-join", label);
        try (Stream<String> lines = Files.lines(joined)) {
            Results.record(lines.count() - 1.0, "projected-join", label, "matches");
        }
        Files.delete(joined);
    }

    static Table table(Results results) {
        double inGrid = results.get("projected-join", "grid");
        return Table.of(List.of("grid", "lon-lat"), (rows, figure) -> results.get("projected-join", rows, figure))
                .column("Rows", rows -> rows.equals("grid") ? "In the grid, to 0.1 m" : "In WGS 84, to 6 decimals")
                .column("Time", rows -> Table.seconds(results.get("projected-join", rows)))
                .column("Cost", rows -> Table.times(results.get("projected-join", rows) / inGrid))
                .column("Matches", Table::count, "matches");
    }
}
