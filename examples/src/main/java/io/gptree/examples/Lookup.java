package io.gptree.examples;

import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Neighbor;
import io.gptree.reader.Query;
import java.io.IOException;
import java.nio.file.Path;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** Asks an index of countries the three kinds of question. */
public final class Lookup {
    private Lookup() {}

    public static void main(String[] args) throws IOException {
        Point berlin = new GeometryFactory().createPoint(new Coordinate(13.4, 52.5));
        try (GpTree index = GpTree.open(Path.of(args[0]))) {
            for (long id : index.intersecting(berlin)) {
                System.out.println("in " + index.property(id, "name"));
            }
            System.out.println(index.withinMetres(berlin, 300_000).length + " countries within 300 km");
            Query others = Query.nearestInMetres(berlin, 3)
                    .where(Filter.parse("name <> 'Germany'"))
                    .maxDistance(500_000);
            for (Neighbor near : index.neighbors(others)) {
                System.out.println(
                        index.property(near.id(), "name") + ": " + Math.round(near.distance() / 1000) + " km");
            }
        }
    }
}
