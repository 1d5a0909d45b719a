package io.gptree.spark;

import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/** A task's temporary folder, on Spark's local disks. It goes when the task ends, fails or is killed. */
record Scratch(Path folder) {
    private static final long BUILD_MEMORY = 64 << 20;

    static Scratch ofTask() throws IOException {
        Path local =
                Path.of(org.apache.spark.util.Utils.getLocalDir(SparkEnv.get().conf()));
        Scratch scratch = new Scratch(Files.createTempDirectory(local, "gptree-task-"));
        atEnd(scratch::delete);
        return scratch;
    }

    /** Actions run in the reverse of the order in which they were given. */
    static void atEnd(Runnable action) {
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) context -> action.run());
    }

    Path index() {
        return folder.resolve("index.gpt");
    }

    /** A task has one core, and shares its executor's memory. */
    GpTreeWriter writer(boolean compact) throws IOException {
        WriterOptions usual = WriterOptions.defaults().withCompact(compact);
        return GpTreeWriter.create(
                index(),
                usual.withThreads(TaskContext.get().cpus()).withMemory(Math.min(usual.memory(), BUILD_MEMORY)));
    }

    private void delete() {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
            Files.delete(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
