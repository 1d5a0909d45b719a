package io.gptree.reader.internal.search;

import io.gptree.format.internal.geometry.Parts;
import io.gptree.reader.internal.answer.Found;
import io.gptree.reader.internal.answer.Hit;
import io.gptree.reader.internal.answer.PartList;
import io.gptree.reader.internal.deadline.Deadline;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** What the caller wants of the features: their ids, their number, the smallest id, a call for each, or where they are stored. */
public final class Answer {
    private static final int LONG_RANGE = 256;

    private enum Form {
        LIST,
        COUNT,
        SMALLEST,
        CALLS,
        PARTS
    }

    private final Deadline deadline;
    private final IdBuffer ids = new IdBuffer();
    private final PartList places = new PartList();

    /** That of the parts which are added. */
    public int layer;

    private Form form = Form.COUNT;
    private @Nullable LongPredicate callback;
    private long count;
    private long smallest;
    private boolean stopped;

    public Answer(Deadline deadline) {
        this.deadline = deadline;
    }

    public void startListing() {
        ids.clear();
        ids.dropRanges();
        start(Form.LIST);
    }

    public void startPlacing() {
        places.clear();
        start(Form.PARTS);
    }

    public void startCounting() {
        start(Form.COUNT);
    }

    public void startKeepingSmallest() {
        smallest = Long.MAX_VALUE;
        start(Form.SMALLEST);
    }

    public void startCalling(LongPredicate receiver) {
        callback = receiver;
        start(Form.CALLS);
    }

    private void start(Form wanted) {
        form = wanted;
        count = 0;
        stopped = false;
    }

    boolean takesRepeats() {
        return form == Form.SMALLEST;
    }

    /** Takes one part of a feature, and no other of it. */
    public void add(Parts parts, int ordinal) {
        if (form == Form.PARTS) {
            addWord(parts, ordinal & -Long.SIZE, 1L << ordinal);
        } else {
            add(parts.id(ordinal));
        }
    }

    public void add(long id) {
        if (form == Form.LIST) {
            ids.add(id);
        } else if (form == Form.SMALLEST) {
            smallest = Math.min(smallest, id);
        } else if (form == Form.CALLS && !stopped) {
            deadline.look();
            stopped = !Objects.requireNonNull(callback).test(id);
        }
        count++;
    }

    /** Adds the ids of some of the 64 parts from a multiple of 64 on. */
    void addWord(Parts parts, int base, long picked) {
        if (form == Form.LIST && picked != 0 && ids.gather(parts, base, picked)) {
            count += Long.bitCount(picked);
        } else if (form == Form.PARTS) {
            places.add(Hit.ofPart(layer, base), picked);
            count += Long.bitCount(picked);
        } else if (form == Form.COUNT) {
            count += Long.bitCount(picked);
        } else {
            for (long left = picked; left != 0; left &= left - 1) {
                add(parts.id(base + (long) Long.numberOfTrailingZeros(left)));
            }
        }
    }

    /** Adds the ids of a range of parts. Returns false, having done nothing, if they are better given a word at a time. */
    boolean addRange(Parts parts, int first, int end) {
        if (form == Form.LIST && end - first >= LONG_RANGE) {
            ids.addRange(parts, first, end);
        } else if (form != Form.COUNT) {
            return false;
        }
        count += end - first;
        return true;
    }

    /** False once the callback has said to stop. */
    public boolean wantsMore() {
        return !stopped;
    }

    public long count() {
        return count;
    }

    public long smallestOr(long absent) {
        return count == 0 ? absent : smallest;
    }

    public Found toFound() {
        return Found.of(places.copy(), count);
    }

    public long[] toArray() {
        return ids.toArray(Math.toIntExact(count), deadline);
    }

    /** Lets go of the caller's callback, and of the index. */
    public void finish() {
        ids.dropRanges();
        callback = null;
    }
}
