package io.gptree.io.refusal;

/** One record cannot be used, though the next may be fine. The message gives the reason alone. */
public final class BadRecordException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int MAX_QUOTED = 60;

    private final boolean hasArc;

    public BadRecordException(String reason) {
        this(reason, false);
    }

    private BadRecordException(String reason, boolean hasArc) {
        super(reason, null, false, false);
        this.hasArc = hasArc;
    }

    public static BadRecordException ofArc() {
        return new BadRecordException("the geometry has a circular arc", true);
    }

    public boolean hasArc() {
        return hasArc;
    }

    /** The reason, with what the user can do to this input about it. */
    public String reasonIn(String input) {
        return getMessage() + (hasArc ? "; straighten it with `" + Converters.toGeoPackage(input) + "`" : "");
    }

    /** A user's value, short enough for a message. */
    public static String quote(CharSequence text) {
        return "'" + (text.length() > MAX_QUOTED ? text.subSequence(0, MAX_QUOTED) + "..." : text) + "'";
    }
}
