package io.gptree.reader.internal;

import io.gptree.format.internal.IndexFile;
import java.lang.ref.Reference;
import org.jspecify.annotations.Nullable;

/**
 * Lends out searchers and keeps the file mapped while any is out. State belongs to a slot of the guard, not to a
 * thread, so a million virtual threads share a few searchers, and a nested query simply takes another.
 */
public final class SearcherPool {
    /** A searcher that a huge query has bloated past this is dropped, so that it does not pin the memory. */
    private static final long MAX_IDLE_WORDS = 1 << 17;

    private final IndexFile file;
    private final Guard guard;
    private final @Nullable Loan[] idle = new Loan[Guard.SLOTS];

    /** The use of a searcher, until this is closed. */
    public final class Loan implements AutoCloseable {
        public final Searcher searcher = new Searcher(file);
        private final int ticket;

        private Loan(int ticket) {
            this.ticket = ticket;
        }

        @Override
        public void close() {
            if (searcher.finish() > MAX_IDLE_WORDS && ticket < Guard.SLOTS) {
                idle[ticket] = null;
            }
            try {
                guard.leave(ticket);
            } finally {
                // The caller may have dropped the index during the query, and the collector would then unmap it.
                Reference.reachabilityFence(file);
            }
        }
    }

    /** Not a lambda, since the first in a JVM takes milliseconds to link. */
    private record Release(IndexFile file, @Nullable Runnable afterwards) implements Runnable {
        @Override
        public void run() {
            file.close();
            if (afterwards != null) {
                afterwards.run();
            }
        }
    }

    public SearcherPool(IndexFile file, @Nullable Runnable afterRelease) {
        this.file = file;
        this.guard = new Guard(new Release(file, afterRelease));
    }

    public Loan borrow() {
        int ticket = guard.enter();
        if (ticket == Guard.CLOSED) {
            throw new IllegalStateException("the index is closed");
        }
        Loan loan = ticket < Guard.SLOTS ? idle[ticket] : null;
        return loan != null ? loan : create(ticket);
    }

    private Loan create(int ticket) {
        try {
            Loan loan = new Loan(ticket);
            if (ticket < Guard.SLOTS) {
                idle[ticket] = loan;
            }
            return loan;
        } catch (RuntimeException | Error e) {
            guard.leave(ticket);
            throw e;
        }
    }

    public void close() {
        guard.close();
    }
}
