package io.gptree.reader;

import static io.gptree.reader.Fixtures.box;
import static io.gptree.reader.Fixtures.point;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.Header;
import io.gptree.format.internal.Section;
import io.gptree.writer.WriterOptions;
import io.gptree.writer.internal.IndexBuilder;
import io.gptree.writer.internal.workspace.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Geometry;

@Timeout(300)
class LifeCycleTest {
    private static final Query ALL = Query.range(box(-1, -1, 100, 100), Relation.INTERSECTS);
    private static final Path MAPS = Path.of("/proc/self/maps");

    @TempDir
    Path folder;

    /** A version with so many points, each of which says which version it is. */
    private Path version(String name, int size) throws IOException {
        try (IndexBuilder builder = new IndexBuilder(
                folder.resolve(name), Settings.of(WriterOptions.defaults()), new Fixtures.UnsyncedDisk())) {
            for (int i = 0; i < size; i++) {
                builder.add(i, point(i % 50, Math.floorDiv(i, 50)), Map.of("size", size));
            }
            builder.commit();
        }
        return folder.resolve(name);
    }

    private long mappings() throws IOException {
        assumeTrue(Files.exists(MAPS), "needs Linux");
        return Files.readAllLines(MAPS).stream()
                .filter(line -> line.contains(folder.toString()))
                .count();
    }

    private static long openFiles() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("/proc/self/fd"))) {
            return files.count();
        }
    }

    @Test
    void aCursorKeepsItsOwnFileAcrossAReloadAndThenReleasesIt() throws IOException {
        try (ReloadingGpTree handle = ReloadingGpTree.open(version("live.gpt", 10))) {
            Field size = handle.read(index -> index.field("size"));
            FeatureCursor old = handle.read(index -> index.features(Query.withinDistance(point(0, 0), 99)));
            FeatureCursor closedEarly = handle.read(index -> index.features(ALL));
            version("live.gpt", 20);
            handle.reload();
            closedEarly.close();
            closedEarly.close();

            assertEquals(2, mappings());
            while (old.next()) {
                assertEquals(10, old.getLong(size));
                assertEquals(old.id(), old.distance());
            }
            assertEquals(1, mappings());
            assertFalse(old.next());
            assertThrows(IllegalStateException.class, () -> old.getLong(size));
            assertThrows(IllegalStateException.class, closedEarly::next);
            assertEquals(20, (long) handle.read(index -> index.feature(3).getLong(size)));
        }
    }

    @Test
    void aCursorThatIsClosedUnderAnotherThreadUnmapsNothing() throws Exception {
        GpTree index = GpTree.open(version("f.gpt", 1000));
        FeatureCursor found = index.features(ALL);
        assertTrue(CompletableFuture.supplyAsync(found::next).get());
        index.close();
        found.close();

        assertEquals(1, mappings());
        assertThrows(IllegalStateException.class, found::geometry);
    }

    @Test
    void cursorsThatAreLeftOpenGoWithTheCollector() throws Exception {
        GpTree index = GpTree.open(version("f.gpt", 10));
        for (int i = 0; i < 1000; i++) {
            assertTrue(index.features(ALL).next());
        }
        index.close();
        index = null;
        while (mappings() > 0) {
            System.gc();
            Thread.sleep(10);
        }
    }

    @Test
    void aStreamThatIsDroppedPinsNothing() throws IOException {
        GpTree index = GpTree.open(version("f.gpt", 1000));
        Iterator<Feature> features = index.stream(ALL).iterator();
        Feature first = features.next();
        index.close();

        assertEquals(0, mappings());
        assertEquals(1000L, first.property("size"));
        assertThrows(IllegalStateException.class, features::next);
    }

    @Test
    void aRunningQueryOutlivesCloseAndThenReleasesTheMapping() throws IOException {
        GpTree index = GpTree.open(version("f.gpt", 1000));
        AtomicInteger seen = new AtomicInteger();
        index.forEach(ALL, id -> {
            if (seen.incrementAndGet() == 1) {
                index.close();
                assertTrue(assertDoesNotThrow(this::mappings) > 0);
            }
            return true;
        });
        assertEquals(1000, seen.get());
        assertEquals(0, mappings());
        assertEquals(
                "the index is closed",
                assertThrows(IllegalStateException.class, () -> index.count(ALL))
                        .getMessage());
        assertThrows(IllegalStateException.class, index::size);
        index.close();
    }

    @Test
    @Timeout(60)
    void anIndexThatIsNeverClosedIsReleasedOnceUnreachable() throws Exception {
        AtomicInteger seen = new AtomicInteger();
        GpTree.open(version("f.gpt", 1000)).forEach(ALL, id -> {
            if (seen.incrementAndGet() % 200 == 0) {
                System.gc();
            }
            return true;
        });
        assertEquals(1000, seen.get());
        while (mappings() > 0) {
            System.gc();
            Thread.sleep(20);
        }
    }

    @Test
    void closingUnderLoadGivesWholeAnswersOrTheException() throws Exception {
        Path file = version("f.gpt", 2000);
        ExecutorService pool = Executors.newFixedThreadPool(40);
        for (int round = 0; round < 20; round++) {
            GpTree index = GpTree.open(file);
            CountDownLatch running = new CountDownLatch(4);
            List<Future<?>> workers = IntStream.range(0, 40)
                    .<Future<?>>mapToObj(i -> pool.submit(() -> assertThrows(IllegalStateException.class, () -> {
                        while (true) {
                            assertEquals(2000, index.ids(ALL).length);
                            running.countDown();
                            Thread.yield();
                        }
                    })))
                    .toList();
            running.await();
            index.close();
            for (Future<?> worker : workers) {
                worker.get();
            }
        }
        pool.shutdown();
        assertEquals(0, mappings());
    }

    @Test
    void aThousandIndexesShareTheirBuffersAndMapEachFileOnce() throws IOException {
        Path file = version("f.gpt", 100);
        Geometry outline = point(25, 1).buffer(30, 1000);
        List<GpTree> open = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            open.add(GpTree.open(file));
            assertEquals(100, open.get(i).intersecting(outline).length);
        }
        assertTrue(mappings() <= 2000);
        long held = heapInUse();
        open.forEach(GpTree::close);
        open.clear();
        assertTrue(held - heapInUse() < 16 << 20);
    }

    private static long heapInUse() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    @Test
    void queriesNestDeeperThanThereAreSlots() throws Exception {
        try (GpTree index = GpTree.open(version("f.gpt", 300))) {
            FutureTask<Void> nesting = new FutureTask<>(() -> nest(index, 300), null);
            new Thread(null, nesting, "deep", 16 << 20).start();
            nesting.get();
        }
        assertEquals(0, mappings());
    }

    private static void nest(GpTree index, int depth) {
        List<Long> ids = new ArrayList<>();
        index.forEach(ALL, id -> {
            if (depth > 0 && ids.size() == 1) {
                nest(index, depth - 1);
            }
            return ids.add(id);
        });
        assertEquals(300, Set.copyOf(ids).size());
    }

    @Test
    void anInterruptedThreadHurtsNobody() throws IOException {
        try (GpTree index = GpTree.open(version("f.gpt", 100))) {
            Thread.currentThread().interrupt();
            assertEquals(100, index.count(ALL));
            assertTrue(Thread.interrupted());
            assertEquals(
                    100L, CompletableFuture.supplyAsync(() -> index.count(ALL)).join());
        }
    }

    @Test
    void virtualThreadsShareAFewSearchers() throws Exception {
        assumeTrue(Runtime.version().feature() >= 21, "needs Java 21");
        ExecutorService pool = (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        try (GpTree index = GpTree.open(version("f.gpt", 100))) {
            Callable<Boolean> parking = () -> index.forEach(ALL, id -> {
                        if (id == 50) {
                            java.util.concurrent.locks.LockSupport.parkNanos(1_000_000);
                        }
                        return true;
                    })
                    && index.count(ALL) == 100;
            for (Future<Boolean> answer : pool.invokeAll(Collections.nCopies(20_000, parking))) {
                assertTrue(answer.get());
            }
        }
        pool.shutdown();
        assertEquals(0, mappings());
    }

    @Test
    void aBadNewFileLeavesTheOldInService() throws IOException {
        Path path = version("live.gpt", 10);
        try (ReloadingGpTree handle = ReloadingGpTree.open(path)) {
            assertFalse(handle.reload());
            byte[] damaged = Files.readAllBytes(version("next.gpt", 20));
            damaged[Header.bytes(Section.count(false, false, false)) + 40] ^= 1;
            Files.move(Files.write(folder.resolve("next.gpt"), damaged), path, StandardCopyOption.ATOMIC_MOVE);
            assertThrows(CorruptIndexException.class, handle::reload);
            Files.delete(path);
            assertThrows(NoSuchFileException.class, handle::reload);
            assertEquals(10L, handle.<Long>read(GpTree::size));
            version("live.gpt", 30);
            assertTrue(handle.reload());
            assertEquals(30L, handle.<Long>read(GpTree::size));
        }
        assertEquals(0, mappings());
    }

    @Test
    void sixteenThreadsSeeWholeVersionsThroughAThousandSwaps() throws Exception {
        List<Path> versions = List.of(version("a.gpt", 700), version("b.gpt", 900), version("c.gpt", 1100));
        Path path = Files.copy(versions.get(0), folder.resolve("live.gpt"));
        ExecutorService pool = Executors.newFixedThreadPool(16);
        AtomicBoolean swapping = new AtomicBoolean(true);
        Set<Long> sizesSeen = ConcurrentHashMap.newKeySet();
        try (ReloadingGpTree handle = ReloadingGpTree.open(path)) {
            long mapped = mappings();
            long files = openFiles();
            Runnable reader = () -> {
                while (swapping.get()) {
                    sizesSeen.add(handle.read(index -> {
                        long[] ids = index.ids(ALL);
                        Thread.yield();
                        assertEquals((long) ids.length, index.property(ids[ids.length - 1], "size"));
                        return (long) ids.length;
                    }));
                }
            };
            List<Future<?>> readers = IntStream.range(0, 16)
                    .<Future<?>>mapToObj(i -> pool.submit(reader))
                    .toList();
            try {
                for (int swap = 1; swap <= 1000; swap++) {
                    Files.move(
                            Files.copy(versions.get(swap % 3), folder.resolve("next")),
                            path,
                            StandardCopyOption.ATOMIC_MOVE);
                    assertTrue(handle.reload());
                }
            } finally {
                swapping.set(false);
                pool.shutdown();
            }
            for (Future<?> done : readers) {
                done.get();
            }
            assertEquals(Set.of(700L, 900L, 1100L), sizesSeen);
            assertEquals(mapped, mappings());
            assertTrue(openFiles() <= files);
        }
        assertEquals(0, mappings());
    }
}
