package io.gptree.io.refusal;

/** One record cannot be used, though the next may be fine. The message gives the reason alone. */
public final class BadRecordException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int MAX_QUOTED = 60;

    public BadRecordException(String reason) {
        super(reason, null, false, false);
    }

    /** A user's value, short enough for a message. */
    public static String quote(CharSequence text) {
        return "'" + (text.length() > MAX_QUOTED ? text.subSequence(0, MAX_QUOTED) + "..." : text) + "'";
    }
}
