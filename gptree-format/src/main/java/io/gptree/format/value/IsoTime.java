package io.gptree.format.value;

import io.gptree.format.FieldType;
import java.time.Instant;
import java.time.Month;
import java.time.Year;

/** An instant in the text of ISO 8601. A date stands for its midnight, and a time with no offset is in UTC. */
public final class IsoTime {
    private static final int MONTH_AND_DAY = 6;
    private static final int NANOS_DIGITS = 9;
    private static final int MAX_YEAR_DIGITS = 9;
    private static final long SECONDS_OF_1970 = 86_400 * days(1970, 1, 1);

    /** From a day before any that four digits can name. */
    private long seconds;

    private int nanos;
    private int layout;

    /** Whether the layout and the instant give back the text. */
    private boolean isPlain;

    /** Returns false for any other text. With {@code anyYear}, a year may also be a sign and up to nine digits. */
    public boolean parse(CharSequence text, boolean anyYear) {
        int sign = !anyYear ? 0 : has(text, 0, '+') ? 1 : has(text, 0, '-') ? -1 : 0;
        int first = Math.abs(sign);
        int dash = first + 4;
        while (sign != 0 && dash <= MAX_YEAR_DIGITS && Numeral.isDigit(text, dash)) {
            dash++;
        }
        int end = dash + MONTH_AND_DAY;
        if (text.length() < end || text.charAt(dash) != '-' || text.charAt(dash + 3) != '-') {
            return false;
        }
        int size = Numeral.digits(text, first, dash - first);
        int year = sign < 0 ? -size : size;
        int month = Numeral.digits(text, dash + 1, 2);
        int day = Numeral.digits(text, dash + 4, 2);
        if (size < 0 || !isDay(year, month, day)) {
            return false;
        }
        seconds = 86_400 * days(year, month, day);
        nanos = 0;
        layout = TimeLayout.DATE;
        isPlain = sign == 0;
        return text.length() == end || ((has(text, end, 'T') || has(text, end, ' ')) && parseClock(text, end + 1));
    }

    public void set(int ofText, long ticks) {
        layout = ofText;
        seconds = SECONDS_OF_1970 + TimeLayout.epochSecond(ofText, ticks);
        nanos = TimeLayout.nanos(ofText, ticks);
    }

    /** The last text's, or {@link TimeLayout#NONE}. */
    public int layout() {
        return isPlain && Math.abs(clockSeconds()) < Long.MAX_VALUE / TimeLayout.ticksASecond(layout)
                ? layout
                : TimeLayout.NONE;
    }

    /** Of a text that has a layout. */
    public long ticks() {
        long each = TimeLayout.ticksASecond(layout);
        return layout == TimeLayout.DATE
                ? clockSeconds() / 86_400
                : each == 1 ? clockSeconds() : clockSeconds() * each + nanos / (1_000_000_000 / each);
    }

    private long clockSeconds() {
        return seconds - SECONDS_OF_1970 - TimeLayout.epochSecond(layout, 0);
    }

    static boolean isDay(int year, int month, int day) {
        return month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
    }

    /** Years start in March here, so that a leap day ends one. */
    private static long days(int year, int month, int day) {
        long years = year + 400L - (month <= 2 ? 1 : 0);
        return 365 * years
                + Math.floorDiv(years, 4)
                - Math.floorDiv(years, 100)
                + Math.floorDiv(years, 400)
                + (153 * ((month + 9) % 12) + 2) / 5
                + day;
    }

    /** A date, or one of the two kinds of timestamp. */
    public FieldType.Kind kind() {
        return TimeLayout.kind(layout);
    }

    boolean hasNanos() {
        return nanos % 1000 != 0;
    }

    public Instant instant() {
        return Instant.ofEpochSecond(seconds - SECONDS_OF_1970, nanos);
    }

    private boolean parseClock(CharSequence text, int from) {
        int at = from + 5;
        layout = TimeLayout.MINUTES | (has(text, from - 1, ' ') ? TimeLayout.SPACE : 0);
        boolean valid = add(text, from, 23, 3600) && has(text, from + 2, ':') && add(text, from + 3, 59, 60);
        if (valid && has(text, at, ':')) {
            valid = add(text, at + 1, 60, 1);
            isPlain &= !has(text, at + 1, '6');
            layout++;
            at += 3;
            if (has(text, at, '.') && Numeral.isDigit(text, at + 1)) {
                int point = at++;
                for (int place = 0; place < NANOS_DIGITS; place++) {
                    nanos = 10 * nanos + (Numeral.isDigit(text, at) ? text.charAt(at++) - '0' : 0);
                }
                layout += at - point - 1;
            }
        }
        return valid && (at == text.length() || parseOffset(text, at));
    }

    private boolean parseOffset(CharSequence text, int at) {
        int left = text.length() - at;
        int sign = has(text, at, '+') ? -1 : 1;
        if (!has(text, at, '+') && !has(text, at, '-')) {
            layout |= TimeLayout.ZULU;
            return left == 1 && has(text, at, 'Z');
        }
        long clock = seconds;
        boolean valid = add(text, at + 1, 23, sign * 3600)
                && (left == 3
                        || ((left == 5 || (left == 6 && has(text, at + 3, ':')))
                                && add(text, text.length() - 2, 59, sign * 60)));
        layout |= TimeLayout.ZULU * (left == 3 ? 2 : left - 2)
                | (sign > 0 ? TimeLayout.MINUS : 0)
                | (int) Math.abs(seconds - clock) / 60 << TimeLayout.OFFSET_SHIFT;
        return valid;
    }

    private boolean add(CharSequence text, int at, int most, int secondsEach) {
        int value = Numeral.digits(text, at, 2);
        seconds += (long) value * secondsEach;
        return value >= 0 && value <= most;
    }

    private static boolean has(CharSequence text, int at, char wanted) {
        return at < text.length() && text.charAt(at) == wanted;
    }

    public int compareWith(IsoTime other) {
        return seconds != other.seconds ? Long.compare(seconds, other.seconds) : nanos - other.nanos;
    }

    /** In under 60 bits, to about a microsecond. */
    public long rough() {
        return seconds < 0 ? 0 : seconds >= 1L << 39 ? 1L << 59 : seconds << 20 | nanos >> 10;
    }
}
