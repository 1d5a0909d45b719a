package io.gptree.writer;

/** Two features have one id. Records are counted from 0, in the order in which they were added. */
public final class RepeatedIdException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** The id. */
    private final long id;

    /** The key, or the id's digits. */
    private final String key;

    /** The earlier record. */
    private final long firstRecord;

    /** The later record. */
    private final long secondRecord;

    /** For two records with this id. */
    public RepeatedIdException(long id, long firstRecord, long secondRecord) {
        this(id, Long.toString(id), firstRecord, secondRecord);
    }

    /** For two records with this key. */
    public RepeatedIdException(String key, long firstRecord, long secondRecord) {
        this(firstRecord, key, firstRecord, secondRecord);
    }

    private RepeatedIdException(long id, String key, long firstRecord, long secondRecord) {
        super("id " + key + " is repeated: records " + firstRecord + " and " + secondRecord + ", counting from 0");
        this.id = id;
        this.key = key;
        this.firstRecord = firstRecord;
        this.secondRecord = secondRecord;
    }

    /** The id that is repeated, or where it is a key, the position of its first record. */
    public long id() {
        return id;
    }

    /** The key that is repeated, or the id's digits. */
    public String key() {
        return key;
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
