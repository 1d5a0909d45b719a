package io.gptree.io.parallel;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks on all cores, and what they deliver one at a time, in the order of the tasks. A thread whose turn has not come
 * leaves its deliveries for the thread before it, or waits if enough have been left already, so memory stays flat.
 */
public final class OrderedExecutor {
    private static final int MAX_PENDING_DELIVERIES = 8192;

    public interface Action {
        void run() throws IOException;
    }

    public interface Task {
        void run(Turn turn) throws IOException;
    }

    /** A task's place in the order. */
    public interface Turn {
        /** For a caller that has no other thread. */
        Turn AT_ONCE = Action::run;

        void deliver(Action delivery) throws IOException;

        /** Waits for the turn, and runs what has been delivered. */
        default void serve() throws IOException {}
    }

    /** Called by one thread at a time. */
    public interface Tasks {
        /** Null at the end, and ever after. */
        @Nullable
        Task next();
    }

    private final Tasks tasks;
    private final int mostLeft;

    private final Object takeLock = new Object();
    private long turnsTaken;

    private long turnsEnded;
    private final Map<Long, Place> left = new HashMap<>();
    private volatile @Nullable Action failure;

    /** At most {@code mostLeft} finished tasks wait for their turn. */
    public OrderedExecutor(Tasks tasks, int mostLeft) {
        this.tasks = tasks;
        this.mostLeft = mostLeft;
    }

    /** On all cores. */
    public void run() throws IOException {
        run(Runtime.getRuntime().availableProcessors());
    }

    /** Throws the failure of the first task that has one. */
    public void run(int threadCount) throws IOException {
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < threadCount; i++) {
            Thread thread = new Thread(this::work, "gptree-worker");
            thread.start();
            threads.add(thread);
        }
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException e) {
            failByInterrupt();
        }
        Action failed = failure;
        if (failed != null) {
            failed.run();
        }
    }

    private void work() {
        try {
            while (failure == null) {
                Task task;
                Place turn;
                synchronized (takeLock) {
                    task = tasks.next();
                    turn = new Place(turnsTaken++);
                }
                if (task == null) {
                    return;
                }
                turn.run(task);
            }
        } catch (IOException | RuntimeException | Error e) {
            fail(() -> {
                throw e;
            });
        }
    }

    private void failByInterrupt() {
        Thread.currentThread().interrupt();
        fail(() -> {
            throw new InterruptedIOException("interrupted");
        });
    }

    private synchronized void fail(Action throwing) {
        if (failure == null) {
            failure = throwing;
        }
        notifyAll();
    }

    private synchronized void await(long turn) throws InterruptedIOException {
        try {
            while (turnsEnded != turn && failure == null) {
                wait();
            }
        } catch (InterruptedException e) {
            failByInterrupt();
        }
        if (failure != null) {
            throw new InterruptedIOException("another task failed");
        }
    }

    /** Returns false if the turn must be served by its own thread. */
    private synchronized boolean leave(Place turn) {
        boolean early = turnsEnded != turn.number && left.size() < mostLeft;
        if (early) {
            left.put(turn.number, turn);
        }
        return early;
    }

    /** Returns the next turn, if it was left. */
    private synchronized @Nullable Place endTurn() {
        turnsEnded++;
        notifyAll();
        return left.remove(turnsEnded);
    }

    private final class Place implements Turn {
        private final long number;
        private final List<Action> pending = new ArrayList<>();

        Place(long number) {
            this.number = number;
        }

        /** One query can have millions of results, and those are delivered as they come. */
        @Override
        public void deliver(Action delivery) throws IOException {
            pending.add(delivery);
            if (pending.size() >= MAX_PENDING_DELIVERIES) {
                serve();
            }
        }

        private void run(Task task) throws IOException {
            boolean whole = false;
            try {
                task.run(this);
                whole = true;
            } finally {
                if (!whole) {
                    serve();
                }
            }
            for (Place due = leave(this) ? null : this; due != null; due = endTurn()) {
                due.serve();
            }
        }

        @Override
        public void serve() throws IOException {
            await(number);
            try {
                for (Action delivery : pending) {
                    delivery.run();
                }
            } finally {
                pending.clear();
            }
        }
    }
}
