package io.gptree.writer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.impl.PackedCoordinateSequence;

/** What a writer must not do to the JVM that it runs in. Each test has a JVM of its own. */
class HostJvmTest {
    @TempDir
    Path folder;

    private String run(Class<?> main, Path workingFolder) throws Exception {
        Process host = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "-verbose:class",
                        "-cp",
                        System.getProperty("java.class.path"),
                        main.getName())
                .directory(workingFolder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(host.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, host.waitFor(), output);
        return output;
    }

    @ParameterizedTest
    @ValueSource(strings = {".", "child"})
    void aPropertiesFileNearbyIsNotLoaded(String workingFolder) throws Exception {
        Files.writeString(folder.resolve("system.properties"), "planted=yes\n");
        String loaded = run(
                Untouched.class,
                Files.createDirectories(folder.resolve(workingFolder).normalize()));
        assertTrue(loaded.contains("chronicle.core.Jvm"));
    }

    @Test
    void aSmallBuildDoesNotStartChronicle() throws Exception {
        assertFalse(run(Small.class, folder).contains("chronicle.core.Jvm"));
    }

    static final class Small {
        public static void main(String[] args) throws IOException {
            try (GpTreeWriter writer = GpTreeWriter.create(Path.of("f.gpt"))) {
                for (int id = 0; id < 10_000; id++) {
                    writer.add(id, GpTreeWriterTest.point(id, 1), Map.of("name", "point " + id));
                }
                writer.commit();
            }
        }
    }

    static final class Untouched {
        public static void main(String[] args) throws IOException {
            // The JDK itself sets a property the first time that it is asked for the time zone.
            java.util.TimeZone.getDefault();
            Map<Object, Object> before = Map.copyOf(System.getProperties());
            try (GpTreeWriter writer = GpTreeWriter.create(Path.of("f.gpt"))) {
                writer.add(1, GpTreeWriterTest.point(1, 1), Map.of("enough to start Chronicle", new byte[5 << 20]));
                writer.commit();
            }
            assertEquals(
                    List.of(),
                    System.getProperties().entrySet().stream()
                            .filter(pair -> !before.entrySet().contains(pair))
                            .toList());
        }
    }

    @Test
    void aFeaturePastALimitIsRefusedBeforeItFillsTheHeap() throws Exception {
        run(Oversized.class, folder);
    }

    static final class Oversized {
        public static void main(String[] args) throws IOException {
            GeometryFactory factory = new GeometryFactory();
            LineString[] paths = new LineString[101];
            Arrays.fill(paths, factory.createLineString(new PackedCoordinateSequence.Double(1_000_000, 2, 0)));
            try (GpTreeWriter writer = GpTreeWriter.create(Path.of("f.gpt"))) {
                assertThrows(RefusedFeatureException.class, () -> writer.add(1, factory.createMultiLineString(paths)));
                assertThrows(
                        RefusedFeatureException.class, () -> writer.add(2, null, Map.of("a", "x".repeat(257 << 20))));
                String twoBytesEach = "\u00e9".repeat(65 << 20);
                assertThrows(
                        RefusedFeatureException.class,
                        () -> writer.add(3, null, Map.of("a", twoBytesEach, "b", twoBytesEach)));
                writer.add(4, paths[0]);
                assertEquals(1, writer.commit().features());
            }
        }
    }
}
