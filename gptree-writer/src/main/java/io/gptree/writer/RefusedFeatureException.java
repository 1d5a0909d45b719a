package io.gptree.writer;

/** A feature cannot be stored, and was left out. The writer can go on. */
public final class RefusedFeatureException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** What is wrong with the feature. */
    private final String reason;

    /** For the feature that would have been this record, counting from 0. */
    public RefusedFeatureException(long record, long id, String reason) {
        super("record " + record + " (id " + id + "): " + reason);
        this.reason = reason;
    }

    /** The message without the record and the id, for a caller that has its own way to say which feature it was. */
    public String reason() {
        return reason;
    }
}
