package io.gptree.examples;

import io.gptree.reader.Feature;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Field;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import io.gptree.reader.ReloadingGpTree;
import io.gptree.reader.Snap;
import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.PatchWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/** Writes a small index, reads it in the less obvious ways, and patches it. */
public final class Tour {
    private Tour() {}

    public static void main(String[] args) throws IOException, ParseException {
        Path path = Path.of(args[0]);
        WKTReader wkt = new WKTReader();
        try (GpTreeWriter writer =
                GpTreeWriter.create(path, WriterOptions.defaults().withThreads(2))) {
            writer.setCrs("EPSG:4326", CoordinateUnit.DEGREES);
            writer.add(42L, wkt.read("POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))"), Map.of("name", "park"));
            writer.add(43L, wkt.read("POINT (1 1)"), Map.of("name", "gate"));
            writer.commit();
        }
        Geometry area = wkt.read("POLYGON ((0 0, 3 0, 0 3, 0 0))");
        try (GpTree index = GpTree.open(path)) {
            Field name = index.field("name");
            try (FeatureCursor found =
                    index.features(Query.range(area, Relation.INTERSECTS)).sortById()) {
                while (found.next()) {
                    int vertices = 0;
                    while (found.nextPath()) {
                        vertices += found.vertexCount();
                    }
                    System.out.println(found.getString(name) + " " + found.id() + " with " + vertices + " vertices");
                }
            }

            List<Feature> kept =
                    index.stream(Query.range(area, Relation.WITHIN)).toList();
            System.out.println(
                    kept.stream().map(feature -> feature.getString(name)).toList());

            Query inside = Query.range(area, Relation.WITHIN);
            long count = index.count(inside);
            boolean ranToEnd = index.forEach(inside, id -> id != 43); // False stops the query.
            long holder = index.idAt(3.5, 3.5, -1); // Allocates nothing.
            System.out.println(count + " " + ranToEnd + " " + holder);

            Query border = Query.nearest(wkt.read("POINT (3 3.5)"), 1).toEdges();
            Snap snap = index.snap(border).get(0);
            System.out.println(snap.id() + " at " + snap.x() + "," + snap.y());

            index.joinOthers(feature -> Query.nearest(feature, 1))
                    .forEach(pair -> System.out.println(pair.id() + " is nearest to " + pair.matchId()));
            index.join(index, Relation.INTERSECTS, (row, matches) -> {
                        matches.keepLargestOverlap().next();
                        return row.id() + " has a share of " + matches.share() + " in " + matches.id();
                    })
                    .forEach(System.out::println);
        }
        Path live = path.resolveSibling("live.gpt");
        try (PatchWriter patch = PatchWriter.on(path).writeTo(live)) {
            patch.add(43L, wkt.read("POINT (2 1)"), Map.of("name", "new gate"));
            patch.delete(42L);
            System.out.println(patch.commit().features() + " feature");
        }
        try (ReloadingGpTree handle = ReloadingGpTree.open(live)) {
            handle.reload();
            System.out.println(namesNear(handle, wkt.read("POINT (2 2)"), "new gate"));
        }
    }

    private static List<String> namesNear(ReloadingGpTree handle, Geometry place, String usersText) {
        Query query = Query.nearestInMetres(place, 5)
                .where(Filter.equal("name", usersText))
                .maxDistance(200_000)
                .timeout(Duration.ofSeconds(1));

        return handle.read(index -> index.stream(query)
                .map(near -> near.getString(index.field("name")))
                .toList());
    }
}
