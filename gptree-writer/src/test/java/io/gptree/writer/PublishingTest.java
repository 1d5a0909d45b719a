package io.gptree.writer;

import static io.gptree.writer.GpTreeWriterTest.names;
import static io.gptree.writer.GpTreeWriterTest.point;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gptree.writer.internal.IndexBuilder;
import io.gptree.writer.internal.workspace.Settings;
import io.gptree.writer.publish.Disk;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever happens to a build, its path holds the old file or the new one, whole. */
@Timeout(300)
class PublishingTest {
    private static final int FEATURES = 12_000;

    @TempDir
    Path folder;

    /** Builds the two versions in turn at a path, until it is killed. */
    public static void main(String[] args) throws IOException {
        for (int round = 0; round < 10_000; round++) {
            build(Path.of(args[0]), round % 2, new Disk());
            System.out.println("ready");
        }
    }

    private static void build(Path file, int version, Disk disk) throws IOException {
        try (IndexBuilder builder =
                new IndexBuilder(file, Settings.of(WriterOptions.defaults().withMemory(1 << 20)), disk)) {
            for (int i = 0; i < FEATURES; i++) {
                builder.add(
                        i,
                        i % 100 == 0 ? point(i % 97, i % 89).buffer(2) : point(i % 97 + version, i % 89),
                        Map.of("n", i));
            }
            builder.commit();
        }
    }

    private byte[] version(int version) throws IOException {
        build(folder.resolve("f.gpt"), version, new Disk());
        return Files.readAllBytes(folder.resolve("f.gpt"));
    }

    @Test
    @Tag("long")
    void aBuildMayBeKilledAtAnyMoment() throws Exception {
        List<byte[]> versions = List.of(version(0), version(1));
        Random random = new Random(1);
        int leftovers = 0;
        for (int round = 0; round < 8; round++) {
            Process build = start(PublishingTest.class);
            Thread.sleep(random.nextInt(250));
            build.destroyForcibly().waitFor();
            byte[] found = Files.readAllBytes(folder.resolve("f.gpt"));
            assertTrue(versions.stream().anyMatch(whole -> Arrays.equals(whole, found)));
            List<String> others =
                    names(folder).stream().filter(name -> !name.equals("f.gpt")).toList();
            assertTrue(others.stream().filter(name -> name.contains("partial")).count() <= 1, others::toString);
            assertTrue(others.stream()
                    .allMatch(name -> name.startsWith("f.gpt.partial-")
                            || name.endsWith(".lock")
                            || name.startsWith("gptree-build-")));
            leftovers += others.size();
        }
        assertTrue(leftovers > 0);
        version(0);
        assertTrue(names(folder).stream().noneMatch(name -> name.contains("partial")));
    }

    @Test
    void aBuildThatIsToldToStopLeavesNothing() throws Exception {
        byte[] older = version(0);
        Process build = start(Stalled.class);
        assertEquals(2, names(folder).size());
        build.toHandle().destroy();
        build.waitFor();
        assertEquals(List.of("f.gpt"), names(folder));
        assertArrayEquals(older, Files.readAllBytes(folder.resolve("f.gpt")));
    }

    /** Stands in the middle of a build until it is stopped. */
    static final class Stalled {
        public static void main(String[] args) throws Exception {
            try (GpTreeWriter writer = GpTreeWriter.create(Path.of(args[0]))) {
                writer.add(1, point(1, 1));
                System.out.println("ready");
                Thread.sleep(60_000);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rw-------", "r--r-----", "rw-rw-rw-"})
    void aRebuiltFileKeepsItsModeAndIsNeverMoreOpen(String mode) throws IOException {
        assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"));
        Path file = Files.setPosixFilePermissions(
                Files.createFile(folder.resolve("f.gpt")), PosixFilePermissions.fromString(mode));
        try (GpTreeWriter writer = GpTreeWriter.create(file)) {
            String partial = names(folder).get(1);
            assertEquals(
                    "rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve(partial))));
            assertEquals(writer.commit().bytes(), Files.size(file));
        }
        assertEquals(mode, PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
    }

    @Test
    void aLinkStaysAndItsTargetIsReplaced() throws IOException {
        Path target = Files.createDirectory(folder.resolve("data")).resolve("v1.gpt");
        Files.createSymbolicLink(folder.resolve("data/current.gpt"), Path.of("v1.gpt"));
        Files.createSymbolicLink(folder.resolve("f.gpt"), Path.of("data/current.gpt"));
        // The first build finds a link that leads nowhere yet.
        for (int version = 0; version < 2; version++) {
            assertArrayEquals(version(version), Files.readAllBytes(target));
            assertTrue(Files.isSymbolicLink(folder.resolve("f.gpt")));
            assertEquals(List.of("current.gpt", "v1.gpt"), names(target.getParent()));
        }
        Path circle = Files.createSymbolicLink(folder.resolve("circle.gpt"), Path.of("circle.gpt"));
        assertThrows(FileSystemException.class, () -> GpTreeWriter.create(circle));
    }

    @Test
    void twoBuildsOfOnePathLeaveEachOtherAlone() throws Exception {
        try (GpTreeWriter slow = GpTreeWriter.create(folder.resolve("f.gpt"))) {
            version(0);
            Process other = start(Stalled.class);
            other.destroy();
            other.waitFor();
            slow.add(1, point(1, 1));
            assertEquals(slow.commit().bytes(), Files.size(folder.resolve("f.gpt")));
        }
    }

    /** Returns once the other JVM says that it is under way. */
    private Process start(Class<?> main) throws IOException {
        Process build = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        main.getName(),
                        folder.resolve("f.gpt").toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertEquals("ready", build.inputReader().readLine());
        return build;
    }
}
