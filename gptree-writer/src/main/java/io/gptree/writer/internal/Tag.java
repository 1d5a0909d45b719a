package io.gptree.writer.internal;

/** What a staged value is. */
enum Tag {
    NULL,
    FALSE,
    TRUE,
    INTEGER,
    DOUBLE,
    TEXT,
    BINARY;

    private static final Tag[] ALL = values();

    static Tag of(byte code) {
        return ALL[code];
    }

    @SuppressWarnings("EnumOrdinal") // It never outlives the build.
    byte code() {
        return (byte) ordinal();
    }

    /** For a set of them in an int. */
    int bit() {
        return 1 << code();
    }
}
