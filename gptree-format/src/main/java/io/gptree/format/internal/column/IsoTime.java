package io.gptree.format.internal.column;

import java.time.Month;
import java.time.Year;

/** An instant in the text of ISO 8601. A date stands for its midnight, and a time with no offset is in UTC. */
final class IsoTime {
    private static final int DATE_LENGTH = 10;
    private static final int NANOS_DIGITS = 9;

    /** From a day before any that four digits can name. */
    private long seconds;

    private int nanos;

    /** Returns false for any other text. */
    boolean parse(CharSequence text) {
        if (text.length() < DATE_LENGTH || text.charAt(4) != '-' || text.charAt(7) != '-') {
            return false;
        }
        int year = Numeral.digits(text, 0, 4);
        int month = Numeral.digits(text, 5, 2);
        int day = Numeral.digits(text, 8, 2);
        if (year < 0
                || month < 1
                || month > 12
                || day < 1
                || day > Month.of(month).length(Year.isLeap(year))) {
            return false;
        }
        // Years start in March here, so that a leap day ends one.
        int years = year + 400 - (month <= 2 ? 1 : 0);
        seconds = 86_400
                * (365L * years + years / 4 - years / 100 + years / 400 + (153 * ((month + 9) % 12) + 2) / 5 + day);
        nanos = 0;
        return text.length() == DATE_LENGTH
                || ((has(text, DATE_LENGTH, 'T') || has(text, DATE_LENGTH, ' ')) && parseClock(text, DATE_LENGTH + 1));
    }

    private boolean parseClock(CharSequence text, int from) {
        int at = from + 5;
        boolean valid = add(text, from, 23, 3600) && has(text, from + 2, ':') && add(text, from + 3, 59, 60);
        if (valid && has(text, at, ':')) {
            valid = add(text, at + 1, 60, 1);
            at += 3;
            if (has(text, at, '.') && Numeral.isDigit(text, at + 1)) {
                at++;
                for (int place = 0; place < NANOS_DIGITS; place++) {
                    nanos = 10 * nanos + (Numeral.isDigit(text, at) ? text.charAt(at++) - '0' : 0);
                }
            }
        }
        return valid && parseOffset(text, at);
    }

    private boolean parseOffset(CharSequence text, int at) {
        int left = text.length() - at;
        int sign = has(text, at, '+') ? -1 : 1;
        if (!has(text, at, '+') && !has(text, at, '-')) {
            return left == 0 || (left == 1 && has(text, at, 'Z'));
        }
        return add(text, at + 1, 23, sign * 3600)
                && (left == 3
                        || ((left == 5 || (left == 6 && has(text, at + 3, ':')))
                                && add(text, text.length() - 2, 59, sign * 60)));
    }

    private boolean add(CharSequence text, int at, int most, int secondsEach) {
        int value = Numeral.digits(text, at, 2);
        seconds += (long) value * secondsEach;
        return value >= 0 && value <= most;
    }

    private static boolean has(CharSequence text, int at, char wanted) {
        return at < text.length() && text.charAt(at) == wanted;
    }

    int compareWith(IsoTime other) {
        return seconds != other.seconds ? Long.compare(seconds, other.seconds) : nanos - other.nanos;
    }

    /** In under 60 bits, to about a microsecond. */
    long rough() {
        return seconds << 20 | nanos >> 10;
    }
}
