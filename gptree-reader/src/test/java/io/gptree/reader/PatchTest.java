package io.gptree.reader;

import static io.gptree.reader.Fixtures.assertIds;
import static io.gptree.reader.Fixtures.point;
import static io.gptree.reader.Fixtures.sorted;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.Header;
import io.gptree.format.internal.IndexFile;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.PatchWriter;
import io.gptree.writer.RefusedFeatureException;
import io.gptree.writer.RepeatedIdException;
import io.gptree.writer.WriterOptions;
import io.gptree.writer.internal.patch.PatchBuilder;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** What a patch promises beside its answers. */
class PatchTest {
    @TempDir
    Path folder;

    private Path base;
    private Path live;

    @BeforeEach
    void buildBase() throws IOException {
        base = Fixtures.write(
                folder.resolve("base.gpt"),
                IntStream.range(0, 10_000)
                        .mapToObj(i -> (Geometry) Fixtures.line(i % 100, i / 100, i % 100 + 0.5, i / 100))
                        .toList(),
                20,
                16);
        live = folder.resolve("live.gpt");
    }

    private void patch(Path from, Consumer<PatchWriter> changes) throws IOException {
        try (PatchWriter patch = PatchWriter.create(from, live)) {
            changes.accept(patch);
            patch.commit();
        }
    }

    private Set<String> files() {
        return Set.of(folder.toFile().list());
    }

    @Test
    void aSecondWriterThatCannotWaitFails() throws IOException {
        patch(
                base,
                patch -> assertTrue(assertThrows(FileSystemException.class, () -> PatchWriter.create(base, live))
                        .getMessage()
                        .contains("another writer")));
        patch(live, patch -> patch.delete(1));
    }

    @Test
    void swappedArgumentsAreToldApartAndCostNoIndex() throws IOException {
        assertTrue(assertThrows(NoSuchFileException.class, () -> PatchWriter.create(live, base))
                .getMessage()
                .contains("the index comes first, and the patch to write, here " + base + ", second"));
        Fixtures.write(live, List.of(point(1, 1)), 20, 16);
        byte[] before = Files.readAllBytes(base);
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        try (PatchWriter patch =
                PatchWriter.on(live).writeTo(base, WriterOptions.defaults().withListener(warnings))) {
            patch.commit();
        }
        String kept = files().stream()
                .filter(name -> name.startsWith("base.gpt.replaced-"))
                .findAny()
                .orElseThrow();
        assertArrayEquals(before, Files.readAllBytes(folder.resolve(kept)));
        assertTrue(warnings.heard.get(0).contains(kept));
    }

    @Test
    void aBuildInsideAPatchOfTheSameNameDoesNotWaitForItselfAndIsKept() throws IOException {
        try (PatchBuilder patch = Fixtures.patch(base, live)) {
            Fixtures.write(live, List.of(point(1, 1)), 20, 16);
            patch.commit();
        }
        assertEquals(
                1,
                files().stream()
                        .filter(name -> name.startsWith("live.gpt.replaced-"))
                        .count());
    }

    @Test
    void aNumberIsNeverGivenToTwoKeys() throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(base)) {
            writer.addByKey("first", point(0, 0), Map.of());
            writer.commit();
        }
        patch(base, patch -> patch.addByKey("second", point(1, 1), Map.of()));
        patch(live, patch -> patch.deleteByKey("second"));
        patch(live, patch -> patch.deleteByKey("unknown"));
        patch(live, patch -> patch.addByKey("third", point(2, 2), Map.of()));
        try (GpTree index = GpTree.open(live, OpenMode.VERIFY)) {
            assertEquals(OptionalLong.of(2), index.idOf("third"));
            assertFalse(index.hasId(1));
        }
    }

    @Test
    void aPollRefusesWhatItsCheckDoesAndTellsOfALostBase() throws IOException {
        patch(base, patch -> patch.delete(0));
        try (ReloadingGpTree handle = ReloadingGpTree.open(live)) {
            patch(live, patch -> patch.delete(1));
            AtomicInteger checks = new AtomicInteger();
            Consumer<GpTree> check = index -> Objects.checkIndex(index.size() + checks.incrementAndGet(), 9999);
            for (int i = 0; i < 5; i++) {
                assertThrows(IndexOutOfBoundsException.class, () -> handle.poll(check));
            }
            assertEquals(1, checks.get());
            assertEquals(9999, handle.<Long>read(GpTree::size));
            patch(live, patch -> LongStream.range(2, 9).forEach(patch::delete));
            assertTrue(handle.poll(check));
            Files.move(base, folder.resolve("aside"));
            assertThrows(NoSuchFileException.class, () -> handle.poll(check));
            assertEquals(9991, handle.<Long>read(GpTree::size));
            Files.move(folder.resolve("aside"), base);
            assertFalse(handle.poll(check));
        }
    }

    @Test
    void theBaseIsNeverWrittenAndMustBeTheOne() throws IOException {
        byte[] before = Files.readAllBytes(base);
        patch(base, patch -> patch.delete(0));
        Files.createSymbolicLink(folder.resolve("link.gpt"), base);
        for (Path from : List.of(base, live)) {
            assertThrows(IllegalArgumentException.class, () -> PatchWriter.create(from, base));
            assertThrows(IllegalArgumentException.class, () -> PatchWriter.create(from, folder.resolve("link.gpt")));
        }
        assertArrayEquals(before, Files.readAllBytes(base));
        Path moved =
                Files.move(live, Files.createDirectory(folder.resolve("away")).resolve("live.gpt"));
        assertTrue(assertThrows(NoSuchFileException.class, () -> GpTree.open(moved))
                .getMessage()
                .contains("is a patch on it"));
        Fixtures.write(moved.resolveSibling("base.gpt"), List.of(point(1, 1)), 20, 16);
        assertTrue(assertThrows(FileSystemException.class, () -> GpTree.open(moved))
                .getMessage()
                .contains("not the file that the patch"));
        Files.move(base, moved.resolveSibling("base.gpt"), StandardCopyOption.REPLACE_EXISTING);
        try (GpTree index = GpTree.open(Files.createSymbolicLink(live, moved), OpenMode.VERIFY)) {
            assertEquals(9999, index.size());
        }
    }

    @Test
    void aPatchInAJarBringsItsBase() throws IOException {
        patch(base, patch -> patch.delete(0));
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(folder.resolve("a.jar")))) {
            for (Path file : List.of(base, live)) {
                out.putNextEntry(new ZipEntry("maps/" + file.getFileName()));
                Files.copy(file, out);
            }
        }
        try (GpTree index =
                GpTree.openResource(URI.create("jar:" + folder.resolve("a.jar").toUri() + "!/maps/live.gpt")
                        .toURL())) {
            assertEquals(9999, index.size());
        }
    }

    @Test
    @Timeout(120)
    void aReloadTakesANewPatchWithNoFailedQueryAndLeavesTheBaseAlone() throws Exception {
        patch(base, patch -> patch.delete(0));
        try (ReloadingGpTree handle = ReloadingGpTree.open(live)) {
            Path aside = folder.resolve("aside");
            AtomicBoolean done = new AtomicBoolean();
            CompletableFuture<Void> queries = CompletableFuture.runAsync(() -> {
                while (!done.get()) {
                    assertEquals(9999L, handle.<Long>read(index -> index.idAt(99, 99, -1)));
                }
            });
            for (long id = 1; id < 10; id++) {
                long next = id;
                patch(live, patch -> patch.delete(next));
                // What is not there can be neither mapped nor checked.
                Files.move(base, aside);
                assertTrue(handle.reload());
                Files.move(aside, base);
                assertEquals(9999 - id, handle.<Long>read(GpTree::size));
            }
            done.set(true);
            queries.get();
        }
    }

    @Test
    void theNearestToAClearingAreFoundFromItsEdge() throws IOException {
        patch(
                base,
                patch -> LongStream.range(0, 10_000).filter(id -> id % 100 < 96).forEach(patch::delete));
        try (GpTree patched = GpTree.open(live, OpenMode.VERIFY);
                GpTree whole = GpTree.open(base)) {
            Query nearest = Query.nearest(point(1, 50), 3);
            assertEquals(5096, patched.ids(nearest)[0]);
            assertEquals(new Envelope(96, 99.5, 0, 99), patched.extent());
            long visited = patched.explain(nearest).nodesVisited();
            long toList = whole.explain(Query.nearest(point(1, 50), 9600)).nodesVisited();
            assertTrue(2 * visited < toList, visited + " nodes beside " + toList);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theNearestThatOnlyOneLayerHasAreFoundWithoutSearchingAllOfTheOther(boolean inPatch) throws IOException {
        patch(
                base,
                patch -> LongStream.range(0, 3000)
                        .forEach(i -> patch.add(-1 - i, point(i % 50 * 2, i / 50 * 1.6), Map.of("new", true))));
        Query query =
                Query.nearest(point(50.1, 50.1), 3).where(inPatch ? Filter.equal("new", true) : Filter.isNull("new"));
        try (GpTree patched = GpTree.open(live)) {
            assertEquals(patched.neighbors(query.maxDistance(9)), patched.neighbors(query));
            assertEquals(inPatch, patched.snap(query).get(2).id() < 0);
            assertTrue(patched.explain(query).nodesVisited() < 200);
        }
    }

    @Test
    void aPointFarFromEveryChangeIsLookedUpInTheBaseAlone() throws IOException {
        patch(
                base,
                patch ->
                        LongStream.range(0, 100).forEach(i -> patch.add(-1 - i, Fixtures.box(i, i, i + 0.1, i + 0.1))));
        try (GpTree patched = GpTree.open(live);
                GpTree whole = GpTree.open(base)) {
            long askingThePatch = IntStream.range(0, 1000)
                    .mapToObj(i -> Query.range(point(i / 10 + 0.5, i / 10 + i % 10 / 10.0), Relation.INTERSECTS))
                    .filter(query -> patched.explain(query).nodesVisited()
                            > whole.explain(query).nodesVisited())
                    .count();
            assertTrue(askingThePatch < 250, askingThePatch + " of 1,000");
            assertEquals(-8, patched.idAt(7.05, 7.05, 0));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.MIN_VALUE, 1e-200, 1e-105, 1e-7, 1, 1e160, 1e297})
    void changesOfAnySizeAreFoundAtTheirPoints(double unit) throws IOException {
        Random random = new Random(1);
        List<Geometry> changes = IntStream.range(0, 200)
                .mapToObj(i -> {
                    int x = random.nextInt(-400, 400);
                    int y = random.nextInt(-400, 400);
                    int side = i == 0 ? 500 : i % 3;
                    return side == 0
                            ? point(x * unit, y * unit)
                            : (Geometry) Fixtures.box(x * unit, y * unit, (x + side) * unit, (y + side) * unit);
                })
                .toList();
        patch(base, patch -> IntStream.range(0, changes.size()).forEach(i -> patch.add(-1 - i, changes.get(i))));
        try (GpTree patched = GpTree.open(live, OpenMode.VERIFY)) {
            for (int i = 0; i < changes.size(); i++) {
                long id = -1 - i;
                for (Coordinate at : changes.get(i).getCoordinates()) {
                    assertFalse(patched.forEachAt(at.x, at.y, found -> found != id), at::toString);
                }
            }
            assertEquals(0, patched.idAt(Double.MAX_VALUE, -Double.MAX_VALUE, 0));
        }
    }

    @Test
    void anIdThatIsBothChangedAndDeletedOrChangedTwiceIsRefused() {
        assertTrue(assertThrows(
                        IllegalArgumentException.class,
                        () -> patch(base, patch -> {
                            patch.add(7, point(1, 1));
                            patch.delete(7);
                        }))
                .getMessage()
                .contains("id 7 is both changed and deleted"));
        assertThrows(
                RepeatedIdException.class,
                () -> patch(base, patch -> List.of(1, 2).forEach(x -> patch.add(7, point(x, 1)))));
        assertThrows(
                RefusedFeatureException.class, () -> patch(base, patch -> patch.addByKey("way/7", null, Map.of())));
        assertEquals(Set.of("base.gpt"), files());
    }

    @Test
    void aFileOfVersion1IsABaseToo() throws IOException {
        Path old = Files.copy(Fixtures.ROOT.resolve("spec/golden/v1-fields.gpt"), folder.resolve("old.gpt"));
        try (GpTree before = GpTree.open(old)) {
            Query fuel = Query.withinDistance(point(0, 0), 1000).where(Filter.equal("kind", "fuel"));
            long[] ids = sorted(before.ids(fuel));
            patch(old, patch -> {
                patch.delete(ids[0]);
                patch.add(ids[1], point(1, 1), Map.of("kind", 7L));
            });
            try (GpTree after = GpTree.open(live, OpenMode.VERIFY)) {
                assertIds(after.ids(fuel), Arrays.copyOfRange(ids, 2, ids.length));
                assertFalse(after.hasId(ids[0]));
                assertEquals(7L, after.property(ids[1], "kind"));
            }
        }
    }

    /** With the checksums made good again, a change to the section must be caught, or else change no answer. */
    @Test
    void damageToThePatchSectionIsHarmless() throws IOException {
        base = Fixtures.write(
                base,
                IntStream.range(0, 256)
                        .mapToObj(i -> (Geometry) point(i % 16, i / 16))
                        .toList(),
                20,
                8);
        patch(base, patch -> {
            LongStream.range(0, 128).forEach(patch::delete);
            patch.add(128, Fixtures.box(20, 20, 22, 21));
        });
        byte[] whole = Files.readAllBytes(live);
        Header.Slot slot;
        try (IndexFile file = IndexFile.open(live)) {
            slot = file.header.slots().get(file.header.slots().size() - 1);
        }
        int caught = 0;
        for (int at = (int) slot.offset(); at < whole.length; at++) {
            byte[] changed = whole.clone();
            changed[at] ^= (byte) (1 << at % 8);
            Files.delete(live);
            Files.write(live, Damage.reseal(changed));
            try {
                Damage.exercise(live);
                try (GpTree index = GpTree.open(live, OpenMode.VERIFY)) {
                    assertIds(
                            index.withinDistance(point(0, 0), 99),
                            LongStream.range(128, 256).toArray());
                    assertTrue(IntStream.range(0, 45)
                            .allMatch(i -> index.idAt(20 + i / 5 / 4.0, 20 + i % 5 / 4.0, -1) == 128));
                }
            } catch (CorruptIndexException | FileSystemException e) {
                caught++;
            }
        }
        assertTrue(caught > slot.length() / 2);
    }
}
