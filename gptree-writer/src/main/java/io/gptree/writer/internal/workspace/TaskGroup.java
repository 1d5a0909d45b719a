package io.gptree.writer.internal.workspace;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** Runs the jobs of a build on threads of their own, and waits for them all. */
public final class TaskGroup {
    /** Enough for the deepest tree that doubles allow, of about 1,900 levels. */
    private static final long STACK_BYTES = 8 << 20;

    public interface Job {
        void run() throws IOException;
    }

    /** Throws again what was caught first. */
    private final AtomicReference<Job> failure = new AtomicReference<>();

    private final List<Thread> threads = new ArrayList<>();

    public void run(List<Job> jobs) throws IOException {
        try {
            jobs.forEach(this::start);
        } finally {
            rest();
        }
        finish();
    }

    public void start(Job job) {
        Thread thread = new Thread(null, () -> work(job), "gptree-build", STACK_BYTES);
        thread.start();
        threads.add(thread);
    }

    /** Waits for the jobs, whatever becomes of them. */
    public void rest() {
        threads.forEach(this::join);
        threads.clear();
    }

    /** Waits for the jobs, and throws the first failure. */
    public void finish() throws IOException {
        rest();
        Job failed = failure.get();
        if (failed != null) {
            failed.run();
        }
    }

    /** For a job to call now and then. */
    public void stopIfFailed() throws InterruptedIOException {
        if (failure.get() != null) {
            throw new InterruptedIOException("another thread of the build failed");
        }
    }

    private void work(Job job) {
        try {
            job.run();
        } catch (IOException | RuntimeException | Error e) {
            failure.compareAndSet(null, () -> {
                throw e;
            });
        }
    }

    /** Waits even when interrupted: the jobs read mappings that are released once the build ends. */
    private void join(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
                failure.compareAndSet(null, () -> {
                    throw new InterruptedIOException("the build was interrupted");
                });
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
