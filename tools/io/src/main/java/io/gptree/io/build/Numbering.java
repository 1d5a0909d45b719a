package io.gptree.io.build;

import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;

/** Numbers the records that have no id of their own: from 0, or on from the largest id of an index. */
final class Numbering {
    /** The number of the record before {@link #position}. */
    private long last;

    private long position;

    Numbering(long largestId) {
        last = largestId;
    }

    /** Positions ascend. One that is passed over, as that of a bad record is, keeps its number. */
    long idAt(long at) throws InputException {
        try {
            last = Math.addExact(last, at + 1 - position);
        } catch (ArithmeticException e) {
            throw new InputException("there is no id after the largest, " + Long.MAX_VALUE + "; give " + Setting.ID);
        }
        position = at + 1;
        return last;
    }

    /** Notes a record that keeps its id, and so takes no number. */
    long keep(long at, long id) {
        last = Math.max(last, id);
        position = at + 1;
        return id;
    }
}
