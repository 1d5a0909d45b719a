package io.gptree.reader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.writer.WriterOptions;
import io.gptree.writer.internal.IndexBuilder;
import io.gptree.writer.internal.patch.PatchBuilder;
import io.gptree.writer.internal.workspace.Settings;
import io.gptree.writer.publish.Disk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Fails or kills a writer at each file operation in turn, as SQLite's tests do. The folder starts with base.gpt and a patch on it,
 * live.gpt. Each name must then open as its old or its new content, and every commit that returned must still be somewhere.
 */
@Timeout(300)
class CrashTest {
    @TempDir
    Path root;

    /** Each writer adds the id 100. */
    enum Job {
        PATCH_IN_PLACE("live.gpt", "live.gpt", Set.of(1L, 2L, 100L)),
        PATCH_AFRESH("base.gpt", "live.gpt", Set.of(1L, 100L)),
        BUILD_OVER_PATCH(null, "live.gpt", Set.of(100L)),
        BUILD_OVER_BASE(null, "base.gpt", Set.of(100L));

        final String from;
        final String to;
        final Set<Long> after;

        Job(String from, String to, Set<Long> after) {
            this.from = from;
            this.to = to;
            this.after = after;
        }

        void run(Path folder, long id, Disk disk) throws IOException {
            Settings settings =
                    Settings.of(WriterOptions.defaults().withThreads(1).withListener(new Fixtures.Warnings()));
            try (IndexBuilder writer = from == null
                    ? new IndexBuilder(folder.resolve(to), settings, disk)
                    : PatchBuilder.open(folder.resolve(from), folder.resolve(to), settings, disk)) {
                writer.add(id, null, Fixtures.box(id, 0, id + 1, 1), Map.of("n", id));
                writer.commit();
            }
        }
    }

    /** Tells of each operation before it is done. */
    private static final class WatchedDisk extends Disk {
        interface Watcher {
            void before(String operation, int number) throws IOException;
        }

        final Watcher watcher;
        int steps;

        WatchedDisk(Watcher watcher) {
            this.watcher = watcher;
        }

        @Override
        public FileChannel create(Path path, boolean temporary, FileAttribute<?>... attributes) throws IOException {
            watcher.before("create", steps++);
            return super.create(path, temporary, attributes);
        }

        @Override
        public void write(FileChannel channel, ByteBuffer bytes, long position) throws IOException {
            watcher.before("write", steps++);
            super.write(channel, bytes, position);
        }

        @Override
        public void sync(FileChannel channel) throws IOException {
            watcher.before("sync", steps++);
        }

        @Override
        public void rename(Path from, Path to) throws IOException {
            watcher.before("rename", steps++);
            super.rename(from, to);
        }

        @Override
        public void link(Path link, Path existing) throws IOException {
            watcher.before("link", steps++);
            super.link(link, existing);
        }

        @Override
        public void delete(Path path) throws IOException {
            watcher.before("delete", steps++);
            super.delete(path);
        }
    }

    private Path start() throws IOException {
        Path folder = Files.createTempDirectory(root, "round");
        Job.BUILD_OVER_BASE.run(folder, 1, new Fixtures.UnsyncedDisk());
        Job.PATCH_AFRESH.run(folder, 2, new Fixtures.UnsyncedDisk());
        return folder;
    }

    private static Set<Long> idsIn(Path file) throws IOException {
        try (GpTree index = GpTree.open(file, OpenMode.VERIFY)) {
            Set<Long> ids = new TreeSet<>();
            index.forEachId(ids::add);
            return ids;
        }
    }

    private static List<Path> list(Path folder, String pattern) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.getFileName().toString().matches(pattern))
                    .toList();
        }
    }

    /** In live.gpt, or in a file that is kept of it. */
    private static Set<Long> idsEverLive(Path folder) throws IOException {
        Set<Long> ids = new TreeSet<>();
        for (Path file : list(folder, "live\\.gpt(\\.replaced-\\w+)?")) {
            ids.addAll(idsIn(file));
        }
        return ids;
    }

    private static void assertOldOrNew(Path folder, Job job, boolean hasReturned) throws IOException {
        Set<Long> found = idsIn(folder.resolve(job.to));
        Set<Long> before = job.to.equals("live.gpt") ? Set.of(1L, 2L) : Set.of(1L);
        assertTrue(found.equals(job.after) || (!hasReturned && found.equals(before)), found::toString);
        assertTrue(idsEverLive(folder).containsAll(Set.of(1L, 2L)));
    }

    @ParameterizedTest
    @EnumSource
    void eachOperationMayFailOnceOrFromThenOn(Job job) throws IOException {
        for (boolean persists : new boolean[] {false, true}) {
            int failures = 0;
            for (int step = 0, steps = 1; step < steps; step++) {
                Path folder = start();
                int failing = step;
                WatchedDisk disk = new WatchedDisk((operation, number) -> {
                    if (number == failing || (persists && number > failing)) {
                        throw new IOException("No space left on device");
                    }
                });
                boolean hasReturned = false;
                try {
                    job.run(folder, 100, disk);
                    hasReturned = true;
                    steps = disk.steps;
                } catch (IOException | UncheckedIOException e) {
                    assertTrue(e.getMessage().contains("No space left"), e::toString);
                    failures++;
                    steps = Math.max(steps, step + 2);
                }
                assertOldOrNew(folder, job, hasReturned);
                assertEquals(List.of(), list(folder, ".*(partial|lock|tmp).*"));
            }
            assertTrue(failures > 30);
        }
    }

    /** What a kill leaves is what the folder holds at that moment, locks and partial files included. */
    @ParameterizedTest
    @EnumSource
    void aWriterMayBeKilledBeforeEachOperationAndTheNextGoesOn(Job job) throws IOException {
        Path folder = start();
        List<Path> snapshots = new ArrayList<>();
        job.run(folder, 100, new WatchedDisk((operation, number) -> {
            snapshots.add(Files.createTempDirectory(root, "killed"));
            for (Path file : list(folder, ".*")) {
                Files.copy(file, snapshots.get(number).resolve(file.getFileName()));
            }
        }));
        assertTrue(snapshots.size() > 30);
        for (Path left : snapshots) {
            assertOldOrNew(left, job, false);
            job.run(left, 100, new Fixtures.UnsyncedDisk());
            assertOldOrNew(left, job, true);
            assertEquals(List.of(), list(left, ".*(partial|lock).*"));
        }
    }

    /** A rival runs from start to end, or as far as it can, before each of a patch's operations in turn. */
    @ParameterizedTest
    @EnumSource(names = {"PATCH_IN_PLACE", "BUILD_OVER_PATCH", "BUILD_OVER_BASE"})
    void aRivalMayComeAtEachOperation(Job rival) throws Exception {
        for (int step = 0, steps = 1; step < steps; step++) {
            Path folder = start();
            FutureTask<Void> task = new FutureTask<>(() -> {
                rival.run(folder, 200, new Fixtures.UnsyncedDisk());
                return null;
            });
            int arrival = step;
            WatchedDisk disk = new WatchedDisk((operation, number) -> {
                if (number == arrival) {
                    Thread thread = new Thread(task);
                    thread.start();
                    while (thread.isAlive() && thread.getState() != Thread.State.TIMED_WAITING) {
                        Thread.yield();
                    }
                }
            });
            Job.PATCH_IN_PLACE.run(folder, 100, disk);
            task.get();
            steps = disk.steps;
            assertTrue(idsEverLive(folder).containsAll(Set.of(1L, 2L, 100L)));
            assertTrue(idsIn(folder.resolve(rival.to)).contains(200L));
        }
    }

    /** Repeats a job, and says each id once it is committed. Arguments: the folder, the job and the first id. */
    public static void main(String[] args) throws IOException {
        for (long id = Long.parseLong(args[2]); System.in.available() == 0; id++) {
            try {
                Job.valueOf(args[1]).run(Path.of(args[0]), id, new Disk());
                System.out.println(id);
            } catch (FileSystemException refused) {
                assertTrue(refused.getMessage().contains("another writer"), refused::toString);
            }
        }
    }

    @Test
    void processesMayRaceAndBeKilled() throws Exception {
        Path folder = start();
        List<Job> jobs = List.of(Job.PATCH_IN_PLACE, Job.PATCH_IN_PLACE, Job.PATCH_AFRESH, Job.BUILD_OVER_BASE);
        List<Process> writers = new ArrayList<>();
        for (Job job : jobs) {
            String firstId = String.valueOf(1_000_000L * (writers.size() + 1));
            writers.add(Fixtures.java(CrashTest.class, folder.toString(), job.name(), firstId)
                    .start());
        }
        Set<Long> committed = new TreeSet<>();
        for (int i = 0; i < writers.size(); i++) {
            List<Long> told = writers.get(i)
                    .inputReader()
                    .lines()
                    .limit(6)
                    .map(Long::valueOf)
                    .toList();
            assertEquals(6, told.size());
            writers.get(i).toHandle().destroyForcibly();
            writers.get(i).waitFor();
            if (jobs.get(i).from != null) {
                committed.addAll(told);
                writers.get(i).inputReader().lines().map(Long::valueOf).forEach(committed::add);
            }
        }
        committed.removeAll(idsEverLive(folder));
        assertEquals(Set.of(), committed);
    }

    @Test
    void aFileSystemWithNoSyncOfFoldersOrNoLinksServesAllTheSame() throws IOException {
        Path folder = start();
        Job.BUILD_OVER_BASE.run(folder, 100, new Disk() {
            @Override
            public void sync(FileChannel channel) throws IOException {
                // Only a folder cannot be read as a file.
                channel.read(ByteBuffer.allocate(1), 0);
            }

            @Override
            public void link(Path link, Path existing) {
                throw new UnsupportedOperationException();
            }
        });
        assertOldOrNew(folder, Job.BUILD_OVER_BASE, true);
    }

    @Test
    void theFileAndWhatIsKeptAreOnTheDiskBeforeTheRenameAndThatBeforeTheReturn() throws IOException {
        List<String> steps = new ArrayList<>();
        Job.BUILD_OVER_BASE.run(start(), 100, new WatchedDisk((operation, number) -> steps.add(operation)));
        assertEquals(
                List.of("write", "sync", "link", "sync", "rename", "sync"),
                steps.subList(steps.size() - 6, steps.size()));
    }
}
