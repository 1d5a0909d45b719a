package io.gptree.format.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gptree.format.FieldType.Kind;

/**
 * How an ISO date or time is spelt, in 20 bits. With its <em>ticks</em>, that gives back its text. The ticks count from 1970 on the clock as
 * it is written: days for a date, and otherwise seconds, or the last digit of their fraction.
 *
 * <pre>
 * layout  bits 0-3 precision: date, minutes, seconds, or 2 plus the digits of a fraction   4 a space in place of the T
 *         5-7 zone: none, Z, +01, +0100 or +01:00   8 its sign is a minus   9-19 its minutes
 * </pre>
 */
public final class TimeLayout {
    /** For a text that has none, such as a leap second, or a year of five digits. */
    public static final int NONE = -1;

    public static final int DATE = 0;
    public static final int MAX_LENGTH = 35;
    static final int MINUTES = 1;
    static final int SECONDS = 2;
    static final int SPACE = 1 << 4;
    static final int ZULU = 1 << 5;
    static final int MINUS = 1 << 8;
    static final int OFFSET_SHIFT = 9;
    private static final int PRECISION = 0xF;
    private static final int ZONE = 7 * ZULU;
    private static final int SECONDS_A_DAY = 86_400;
    private static final long FIRST_DAY = -719_528;
    private static final long LAST_DAY = 2_932_896;

    private TimeLayout() {}

    /** With a T, and seconds that have so many digits after them. */
    public static int ofSeconds(int digits, boolean isUtc) {
        return SECONDS + digits | (isUtc ? ZULU : 0);
    }

    public static boolean isValid(int layout) {
        return layout == DATE
                || ((layout & PRECISION) != DATE
                        && digits(layout) <= 9
                        && (layout & ZONE) <= 4 * ZULU
                        && layout >>> OFFSET_SHIFT < 24 * 60);
    }

    public static Kind kind(int layout) {
        return layout == DATE ? Kind.DATE : (layout & ZONE) == 0 ? Kind.TIMESTAMP : Kind.TIMESTAMPTZ;
    }

    private static int digits(int layout) {
        return Math.max(0, (layout & PRECISION) - SECONDS);
    }

    static long ticksASecond(int layout) {
        return (long) Numeral.powerOfTen(digits(layout));
    }

    /** Whether its year has four digits. */
    public static boolean isInRange(int layout, long ticks) {
        long day = layout == DATE ? ticks : Math.floorDiv(ticks, SECONDS_A_DAY * ticksASecond(layout));
        return day >= FIRST_DAY && day <= LAST_DAY;
    }

    /** Ticks beyond the range stand for its ends, so that times never fall as ticks rise. */
    private static long clockSeconds(int layout, long ticks) {
        return layout == DATE
                ? SECONDS_A_DAY * Math.max(FIRST_DAY, Math.min(LAST_DAY, ticks))
                : Math.max(
                        FIRST_DAY * SECONDS_A_DAY,
                        Math.min((LAST_DAY + 1) * SECONDS_A_DAY - 1, Math.floorDiv(ticks, ticksASecond(layout))));
    }

    private static int fraction(int layout, long ticks) {
        long each = ticksASecond(layout);
        return (int) (each == 1 ? 0 : isInRange(layout, ticks) ? Math.floorMod(ticks, each) : ticks < 0 ? 0 : each - 1);
    }

    /** Of the instant. With no zone, the clock is in UTC. */
    public static long epochSecond(int layout, long ticks) {
        return clockSeconds(layout, ticks) + ((layout & MINUS) == 0 ? -60L : 60L) * (layout >>> OFFSET_SHIFT);
    }

    public static int nanos(int layout, long ticks) {
        return fraction(layout, ticks) * (int) Numeral.powerOfTen(9 - digits(layout));
    }

    public static String text(int layout, long ticks) {
        byte[] text = new byte[MAX_LENGTH];
        return new String(text, 0, print(layout, ticks, text), ISO_8859_1);
    }

    /** Returns the length. */
    public static int print(int layout, long ticks, byte[] out) {
        long seconds = clockSeconds(layout, ticks);
        int at = printDate((int) Math.floorDiv(seconds, SECONDS_A_DAY), out);
        if (layout == DATE) {
            return at;
        }
        int ofDay = Math.floorMod(seconds, SECONDS_A_DAY);
        at = print((layout & SPACE) == 0 ? 'T' : ' ', ofDay / 3600, 2, out, at);
        at = print(':', ofDay / 60 % 60, 2, out, at);
        at = (layout & PRECISION) == MINUTES ? at : print(':', ofDay % 60, 2, out, at);
        at = digits(layout) == 0 ? at : print('.', fraction(layout, ticks), digits(layout), out, at);
        return (layout & ZONE) == 0 ? at : printZone(layout, out, at);
    }

    /** Years start in March here, so that a leap day ends one, and come in eras of 400. */
    private static int printDate(int day, byte[] out) {
        int sinceFirstEra = day + 719_468 + 146_097;
        int ofEra = sinceFirstEra % 146_097;
        int year = (ofEra - ofEra / 1460 + ofEra / 36_524 - ofEra / 146_096) / 365;
        int ofYear = ofEra - (365 * year + year / 4 - year / 100);
        int month = (5 * ofYear + 2) / 153;
        printDigits(400 * (sinceFirstEra / 146_097 - 1) + year + month / 10, 4, out, 0);
        print('-', (month + 2) % 12 + 1, 2, out, 4);
        return print('-', ofYear - (153 * month + 2) / 5 + 1, 2, out, 7);
    }

    private static int printZone(int layout, byte[] out, int from) {
        int minutes = layout >>> OFFSET_SHIFT;
        if ((layout & ZONE) == ZULU) {
            return print('Z', 0, 0, out, from);
        }
        int at = print((layout & MINUS) == 0 ? '+' : '-', minutes / 60, 2, out, from);
        return (layout & ZONE) == 2 * ZULU
                ? at
                : (layout & ZONE) == 3 * ZULU
                        ? printDigits(minutes % 60, 2, out, at)
                        : print(':', minutes % 60, 2, out, at);
    }

    private static int print(char mark, int number, int width, byte[] out, int at) {
        out[at] = (byte) mark;
        return printDigits(number, width, out, at + 1);
    }

    private static int printDigits(int number, int width, byte[] out, int at) {
        for (int i = width - 1, left = number; i >= 0; i--, left /= 10) {
            out[at + i] = (byte) ('0' + left % 10);
        }
        return at + width;
    }
}
