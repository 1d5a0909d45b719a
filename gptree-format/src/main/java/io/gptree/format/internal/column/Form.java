package io.gptree.format.internal.column;

import io.gptree.format.value.Numeral;
import io.gptree.format.value.TimeLayout;
import org.jspecify.annotations.Nullable;

/**
 * How a number stands for a value. Each field has a table of forms, and a cell is the index of one, its <em>code</em>, with a
 * number. So a field of few different values is codes alone, a field of integers is numbers alone, and any mixture is kept exactly.
 *
 * <pre>
 * form  0 kind (1)   1 length of its text, digits after the point, or layout (3)   4 offset of its text in the dictionary (4)
 * </pre>
 */
enum Form {
    ABSENT(0, false, ""),
    NULL(1, false, ""),
    FALSE(2, false, "booleans"),
    TRUE(3, false, "booleans"),
    /** The form's own text. */
    WORD(4, false, "dictionary"),
    /** The feature's id. */
    ID(5, false, "the id"),
    INTEGER(6, true, "packed integers"),
    /** A double: the number over a power of ten. */
    DECIMAL(7, true, "packed decimals"),
    /** The number is its bits. */
    DOUBLE(8, true, "doubles"),
    /** The form's text and then the number's digits, as in {@code way/72}. */
    NUMBERED(9, true, "prefix and number"),
    /** The number is the offset, among the properties, of a length and so many bytes. */
    TEXT(10, true, "plain text"),
    BINARY(11, true, "plain bytes"),
    /** The feature's key. */
    KEY(12, false, "the key"),
    /** The text of a date or a time. The number is its ticks, and the form's size its {@link TimeLayout}. From version 3 on. */
    TIME(13, true, "packed times");

    static final int BYTES = Long.BYTES;
    static final int MAX_DIGITS = 15;
    private static final Form[] BY_KIND = values();

    final int kind;
    final boolean hasNumber;

    /** How its values are stored, in words. */
    final String encoding;

    Form(int kind, boolean hasNumber, String encoding) {
        this.kind = kind;
        this.hasNumber = hasNumber;
        this.encoding = encoding;
    }

    long encode(int size, long textOffset) {
        return kind | (long) size << 8 | textOffset << 32;
    }

    /** Null if the record is damaged. */
    static @Nullable Form of(long record) {
        int kind = (int) record & 0xFF;
        boolean isValid = kind == DECIMAL.kind
                ? size(record) <= MAX_DIGITS
                : kind < TIME.kind || (kind == TIME.kind && TimeLayout.isValid(size(record)));
        return isValid ? BY_KIND[kind] : null;
    }

    static int size(long record) {
        return (int) record >>> 8;
    }

    static int textLength(long record) {
        return of(record) == WORD || of(record) == NUMBERED ? size(record) : 0;
    }

    static long textOffset(long record) {
        return record >>> 32;
    }

    /** Division rounds correctly, so every reader gets the same double. */
    static double toDouble(long number, int digits) {
        return number / Numeral.powerOfTen(digits);
    }

    static String numbered(String prefix, long number) {
        return number >= 0 ? prefix + number : prefix + Long.toUnsignedString(number);
    }

    static long toNumber(double value, int digits) {
        return (long) Math.rint(value * Numeral.powerOfTen(digits));
    }

    /** Whether a double comes back, to the bit, from a decimal with so many digits after the point. */
    static boolean survives(double value, int digits) {
        long number = toNumber(value, digits);
        return number > -1L << 50
                && number < 1L << 50
                && Double.doubleToRawLongBits(toDouble(number, digits)) == Double.doubleToRawLongBits(value);
    }
}
