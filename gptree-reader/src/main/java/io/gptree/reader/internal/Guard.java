package io.gptree.reader.internal;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Lets readers in until it is closed, and runs an action once the last has left. Each reader writes the guard's number in a slot
 * on a cache line of its own, so that threads do not contend. All guards share the slots.
 */
public final class Guard {
    public static final int CLOSED = -1;

    /** The tickets from this one on are shared, by readers that have no slot. */
    static final int SLOTS =
            Integer.highestOneBit(Math.max(64, 8 * Runtime.getRuntime().availableProcessors() - 1));

    private static final int STRIPES = 8;
    private static final int STRIPE_INTS = 16;
    private static final long FREE = 0;
    private static final Slot[] READERS = new Slot[SLOTS];
    private static final AtomicLong GUARDS = new AtomicLong();

    static {
        for (int i = 0; i < SLOTS; i++) {
            READERS[i] = new Slot();
        }
    }

    /** Padded to two cache lines, because processors fetch them in pairs. */
    @SuppressWarnings({"serial", "unused", "checkstyle:MultipleVariableDeclarations"})
    private static final class Slot extends AtomicLong {
        long p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14;
    }

    private final long number = GUARDS.incrementAndGet();

    /** Counted in a few stripes, each a cache line from the next. */
    private final AtomicIntegerArray readersWithNoSlot = new AtomicIntegerArray(STRIPES * STRIPE_INTS);

    private final AtomicInteger drained = new AtomicInteger();
    private final Runnable whenDrained;
    private volatile boolean closed;

    public Guard(Runnable whenDrained) {
        this.whenDrained = whenDrained;
    }

    /** Returns a ticket for {@link #leave}, or {@link #CLOSED}. */
    @SuppressWarnings("deprecation") // Its successor, threadId, is not in Java 17.
    public int enter() {
        int ticket = claim((int) Thread.currentThread().getId());
        // Claim, then look; close does the reverse. So one of the two always sees the other.
        if (closed) {
            leave(ticket);
            return CLOSED;
        }
        return ticket;
    }

    /** For one who is in, and means to stay long. It takes no slot, and is let in even after the close. */
    @SuppressWarnings("deprecation") // As in enter.
    public int enterAgain() {
        int stripe = (int) (Thread.currentThread().getId() % STRIPES) * STRIPE_INTS;
        readersWithNoSlot.incrementAndGet(stripe);
        return SLOTS + stripe;
    }

    private int claim(int start) {
        for (int i = 0; i < SLOTS; i++) {
            int slot = (start + i) & (SLOTS - 1);
            if (READERS[slot].get() == FREE && READERS[slot].compareAndSet(FREE, number)) {
                return slot;
            }
        }
        return enterAgain();
    }

    public void leave(int ticket) {
        if (ticket < SLOTS) {
            READERS[ticket].set(FREE);
        } else {
            readersWithNoSlot.decrementAndGet(ticket - SLOTS);
        }
        if (closed) {
            finishIfIdle();
        }
    }

    public void close() {
        closed = true;
        finishIfIdle();
    }

    private void finishIfIdle() {
        for (Slot slot : READERS) {
            if (slot.get() == number) {
                return;
            }
        }
        for (int stripe = 0; stripe < STRIPES; stripe++) {
            if (readersWithNoSlot.get(stripe * STRIPE_INTS) != 0) {
                return;
            }
        }
        if (drained.compareAndSet(0, 1)) {
            whenDrained.run();
        }
    }
}
