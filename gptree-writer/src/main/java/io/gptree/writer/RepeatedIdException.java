package io.gptree.writer;

/** Two features have one id. Records are counted from 0, in the order in which they were added. */
public final class RepeatedIdException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** The id. */
    private final long id;

    /** The earlier record. */
    private final long firstRecord;

    /** The later record. */
    private final long secondRecord;

    /** For two records with this id. */
    public RepeatedIdException(long id, long firstRecord, long secondRecord) {
        super("id " + id + " is repeated: records " + firstRecord + " and " + secondRecord + ", counting from 0");
        this.id = id;
        this.firstRecord = firstRecord;
        this.secondRecord = secondRecord;
    }

    /** The id that is repeated. */
    public long id() {
        return id;
    }

    /** The earlier of the two. */
    public long firstRecord() {
        return firstRecord;
    }

    /** The later of the two. */
    public long secondRecord() {
        return secondRecord;
    }
}
