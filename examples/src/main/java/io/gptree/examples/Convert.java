package io.gptree.examples;

import io.gptree.io.FeatureSource;
import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.nio.file.Path;

/** Builds an index of any file that the command reads. */
public final class Convert {
    private Convert() {}

    public static void main(String[] args) throws IOException {
        Path input = Path.of(args[0]);
        Path index = Path.of(args[1]);
        try (GpTreeWriter writer = GpTreeWriter.create(index)) {
            FeatureSource.of(input).withFields("name").addTo(writer);
            System.out.println(writer.commit().features() + " features");
        }
    }
}
