package io.gptree.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.gptree.writer.GpTreeWriter;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.io.WKTReader;

@Timeout(60)
class ExamplesTest {
    @TempDir
    Path folder;

    private void publish(String name) throws Exception {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("live.gpt"))) {
            writer.add(1, new WKTReader().read("POLYGON((10 50,15 50,15 55,10 55,10 50))"), Map.of("name", name));
            writer.commit();
        }
    }

    @Test
    void theProgramsPrintWhatTheyShould() throws Exception {
        publish("Here");
        PrintStream original = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
            Lookup.main(new String[] {folder.resolve("live.gpt").toString()});
            Tour.main(new String[] {folder.resolve("tour.gpt").toString()});
            Convert.main(new String[] {
                Path.of(System.getProperty("gptree.root", ".."), "examples/data/countries.geojson")
                        .toString(),
                folder.resolve("countries.gpt").toString()
            });
        } finally {
            System.setOut(original);
        }
        assertEquals(
                List.of(
                        "Here: 0 km",
                        "park 42 with 5 vertices",
                        "gate 43 with 1 vertices",
                        "[gate]",
                        "1 false 42",
                        "42 at 3.0,4.0",
                        "42 is nearest to 43",
                        "43 is nearest to 42",
                        "42 has a share of 1.0 in 42",
                        "43 has a share of 1.0 in 42",
                        "1 feature",
                        "[new gate]",
                        "177 features"),
                printed.toString(UTF_8).lines().toList());
    }
}
