package io.gptree.examples;

import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Field;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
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
            Field name = index.field("name");
            Query others = Query.nearestInMetres(berlin, 3).where(Filter.parse("name <> 'Germany'"));
            try (FeatureCursor found = index.features(others)) {
                while (found.next()) {
                    System.out.println(found.getString(name) + ": " + Math.round(found.distance() / 1000) + " km");
                }
            }
        }
    }
}
