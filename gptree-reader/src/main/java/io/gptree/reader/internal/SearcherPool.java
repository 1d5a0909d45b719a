package io.gptree.reader.internal;

import io.gptree.format.internal.Layers;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Lends out searchers for one index, and keeps it mapped while any is out.
 *
 * <p>A searcher belongs to a slot of the guard, not to a thread or a file. So a thousand indexes and a million virtual threads share
 * a few, and a nested query simply takes another. An idle one is held weakly, so that the collector can take the buffers that a
 * huge query has left, and the file that it last served.
 */
public final class SearcherPool {
    private static final @Nullable Idle[] IDLE = new Idle[Guard.SLOTS];

    private final Layers index;
    private final Guard guard;

    private static final class Idle extends WeakReference<Loan> {
        Idle(Loan loan) {
            super(loan);
        }
    }

    /** The use of a searcher, until this is closed. */
    public static final class Loan implements AutoCloseable {
        public final Searcher searcher;
        private final int ticket;
        private SearcherPool lender;

        private Loan(SearcherPool lender, int ticket) {
            this.searcher = new Searcher(lender.index);
            this.lender = lender;
            this.ticket = ticket;
        }

        @Override
        public void close() {
            searcher.finish();
            // Once the slot is free, this loan may be another thread's.
            SearcherPool pool = lender;
            try {
                pool.guard.leave(ticket);
            } finally {
                // The caller may have dropped the index during the query, and the collector would then unmap it.
                Reference.reachabilityFence(pool);
            }
        }
    }

    /** Not a lambda, since the first in a JVM takes milliseconds to link. */
    private record Release(Layers index, @Nullable Runnable afterwards) implements Runnable {
        @Override
        public void run() {
            index.close();
            if (afterwards != null) {
                afterwards.run();
            }
        }
    }

    public SearcherPool(Layers index, @Nullable Runnable afterRelease) {
        this.index = index;
        this.guard = new Guard(new Release(index, afterRelease));
    }

    public Loan borrow() {
        int ticket = guard.enter();
        if (ticket == Guard.CLOSED) {
            throw new IllegalStateException("the index is closed");
        }
        Idle idle = ticket < Guard.SLOTS ? IDLE[ticket] : null;
        Loan loan = idle == null ? null : idle.get();
        if (loan == null) {
            return create(ticket);
        } else if (loan.lender != this) {
            loan.lender = this;
            loan.searcher.use(index);
        }
        return loan;
    }

    /** For one who has a loan: keeps the index mapped until {@link #release}. If that never comes, the collector unmaps it. */
    public int hold() {
        return guard.enterAgain();
    }

    public void release(int ticket) {
        guard.leave(ticket);
    }

    /** For one who holds the index, which may have been closed meanwhile. */
    public Loan borrowAgain() {
        try {
            return borrow();
        } catch (IllegalStateException closed) {
            return create(guard.enterAgain());
        }
    }

    private Loan create(int ticket) {
        try {
            Loan loan = new Loan(this, ticket);
            if (ticket < Guard.SLOTS) {
                IDLE[ticket] = new Idle(loan);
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
