package io.gptree.bench;

import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.nio.file.Path;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;

/** A program that builds an index of three points, prints their number, and ends. */
public final class SmallBuild {
    private SmallBuild() {}

    public static void main(String[] args) throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(Path.of(args[0]))) {
            for (int id = 0; id < 3; id++) {
                writer.add(id, new GeometryFactory().createPoint(new Coordinate(id, id)));
            }
            System.out.println(writer.commit().features());
        }
    }
}
