package io.gptree.format.value;

import org.jspecify.annotations.Nullable;

/**
 * How a value was written, as a pattern in which digits stand for places in the value's own text. So 2.50 and 7.10 have one pattern, as
 * do 28/02/2026 and 14/11/2025, and a column needs only a few.
 */
public final class Spelling {
    /** For the first place. No number or date holds one of these private characters. */
    private static final char FIRST_PLACE = '\ue000';

    private static final int PLACES = 64;

    private Spelling() {}

    /** Each run of digits is sought after the last, and then from the start. */
    public static String patternOf(String written, String own) {
        StringBuilder pattern = new StringBuilder(written);
        int after = 0;
        for (int at = 0; at < written.length(); ) {
            int longest = 0;
            int found = 0;
            for (int i = 0; i < own.length() && own.length() <= PLACES && Numeral.isDigit(written, at); i++) {
                int place = (after + i) % own.length();
                int length = sharedDigits(written, at, own, place);
                found = length > longest ? place : found;
                longest = Math.max(longest, length);
            }
            for (int i = 0; i < longest; i++) {
                pattern.setCharAt(at + i, (char) (FIRST_PLACE + found + i));
            }
            after = longest > 0 ? found + longest : after;
            at += Math.max(1, longest);
        }
        return pattern.toString();
    }

    private static int sharedDigits(String written, int at, String own, int place) {
        int length = 0;
        while (Numeral.isDigit(written, at + length)
                && place + length < own.length()
                && written.charAt(at + length) == own.charAt(place + length)) {
            length++;
        }
        return length;
    }

    /** A value as it was written, or with no pattern as it is. */
    public static @Nullable Object asWritten(@Nullable String pattern, @Nullable Object value) {
        return pattern == null ? value : apply(pattern, value == null ? "" : TypedValue.text(value));
    }

    public static String apply(String pattern, String own) {
        char[] written = pattern.toCharArray();
        for (int at = 0; at < written.length; at++) {
            int place = written[at] - FIRST_PLACE;
            written[at] = place >= 0 && place < Math.min(PLACES, own.length()) ? own.charAt(place) : written[at];
        }
        return new String(written);
    }
}
