package io.gptree.format.value;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Notation;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A date, and perhaps a time, as people write them: 2026/3/14, 14.03.2026, 3/14/2026 1:05 PM, 14 Mar 2026 or March 14th, 2026. One
 * instance is reused from value to value.
 */
public final class DateText {
    private static final int MIN_LENGTH = 6;
    private static final int MAX_LENGTH = 64;

    /** A year of two digits below this one is of the 2000s, as in POSIX. */
    private static final int PIVOT = 69;

    private static final List<String> MONTHS =
            Stream.of(Month.values()).map(Month::name).toList();
    private static final List<String> WEEKDAYS =
            Stream.of(DayOfWeek.values()).map(DayOfWeek::name).toList();
    private static final List<String> ORDINALS = List.of("st", "nd", "rd", "th");

    private final IsoTime time = new IsoTime();
    private final int[] numbers = new int[3];

    /** The digits of each of the three, or 0 for a month's name. */
    private final int[] widths = new int[3];

    /** The time and the zone, in ISO's spelling. */
    private final StringBuilder clock = new StringBuilder();

    private String text = "";
    private int at;
    private boolean isIso;

    /** Returns false if it is no date in any order. */
    public boolean parse(String given) {
        text = given;
        isIso = time.parse(given, true);
        if (isIso || given.length() < MIN_LENGTH || given.length() > MAX_LENGTH) {
            return isIso;
        }
        at = 0;
        clock.setLength(0);
        if (named(WEEKDAYS) > 0) {
            skip(",");
            skip(" ");
        }
        return readParts()
                && (at == text.length() || readClock())
                && (fits(Notation.DMY) || fits(Notation.MDY))
                && time.parse(clock.length() == 0 ? "2000-01-01" : "2000-01-01" + clock, false);
    }

    private boolean readParts() {
        char separator = 0;
        boolean mixed = false;
        int names = 0;
        for (int part = 0; part < 3; part++) {
            if (part > 0) {
                int before = at;
                char next = at < text.length() ? text.charAt(at) : 0;
                skip("/.-,");
                skip(" ");
                mixed |= at == before || next == ' ' || next == ',' || (part == 2 && next != separator);
                separator = next;
            }
            int start = at;
            numbers[part] = readNumber(4);
            widths[part] = at - start;
            if (widths[part] == 0) {
                numbers[part] = named(MONTHS);
                names++;
            } else if (widths[part] <= 2 && at + 2 <= text.length() && isLetter(at)) {
                at += ORDINALS.contains(text.substring(at, at + 2).toLowerCase(Locale.ROOT)) ? 2 : 0;
            }
            if (widths[part] == 3 || (widths[part] == 0 && numbers[part] == 0)) {
                return false;
            }
        }
        boolean hasYear = widths[0] == 4 ? widths[2] <= 2 : widths[2] >= 2;
        return hasYear && widths[1] <= 2 && widths[2] > 0 && (names == 1 || (names == 0 && !mixed));
    }

    private boolean readClock() {
        skip(",");
        if (!skip("T ")) {
            return false;
        }
        int start = at;
        int hour = readNumber(2);
        if (at == start || !skip(":")) {
            return false;
        }
        int minutes = at;
        while (Numeral.isDigit(text, at) || (Numeral.isDigit(text, at + 1) && ":.,".indexOf(text.charAt(at)) >= 0)) {
            at++;
        }
        String rest = text.substring(minutes, at).replace(',', '.');
        skip(" ");
        boolean afternoon = skipWord("PM");
        if (afternoon || skipWord("AM")) {
            hour = hour < 1 || hour > 12 ? 99 : hour % 12 + (afternoon ? 12 : 0);
        }
        skip(" ");
        boolean utc = skipWord("UTC") || skipWord("GMT") || skipWord("Z");
        clock.append('T').append(hour / 10).append(hour % 10).append(':').append(rest);
        boolean hasOffset = at < text.length() && (text.charAt(at) == '+' || text.charAt(at) == '-');
        clock.append(hasOffset ? text.substring(at) : utc ? "Z" : "");
        return hasOffset || at == text.length();
    }

    private int readNumber(int mostDigits) {
        int value = 0;
        for (int end = at + mostDigits; at < end && Numeral.isDigit(text, at); at++) {
            value = 10 * value + text.charAt(at) - '0';
        }
        return value;
    }

    /** The place from 1 of a name that stands here whole or cut to three or four letters, or else 0. */
    private int named(List<String> names) {
        int end = at;
        while (end < text.length() && isLetter(end)) {
            end++;
        }
        for (int i = 0; end - at >= 3 && i < names.size(); i++) {
            if ((end - at <= 4 || end - at == names.get(i).length())
                    && names.get(i).regionMatches(true, 0, text, at, end - at)) {
                at = end;
                return i + 1;
            }
        }
        return 0;
    }

    private boolean isLetter(int index) {
        return (char) ((text.charAt(index) | 0x20) - 'a') < 26;
    }

    private boolean skip(String anyOf) {
        boolean found = at < text.length() && anyOf.indexOf(text.charAt(at)) >= 0;
        at += found ? 1 : 0;
        return found;
    }

    private boolean skipWord(String word) {
        boolean found = text.regionMatches(true, at, word, 0, word.length());
        at += found ? word.length() : 0;
        return found;
    }

    /** Where the month stands among the three parts. */
    private int monthPlace(Notation order) {
        if (widths[0] == 4 || widths[1] == 0 || widths[0] == 0) {
            return widths[0] == 0 ? 0 : 1;
        }
        return order == Notation.MDY || (order != Notation.DMY && numbers[1] > 12) ? 0 : 1;
    }

    private int year() {
        return widths[0] == 4
                ? numbers[0]
                : widths[2] == 4 ? numbers[2] : numbers[2] + (numbers[2] < PIVOT ? 2000 : 1900);
    }

    private int day(Notation order) {
        return numbers[widths[0] == 4 ? 2 : 1 - monthPlace(order)];
    }

    /** Whether it is a real day in this order. With none given, only one that leaves no doubt is. */
    public boolean fits(Notation order) {
        return isIso
                || (IsoTime.isDay(year(), numbers[monthPlace(order)], day(order))
                        && (order == Notation.DMY || order == Notation.MDY || !(hasShortYear() || isTwoDays())));
    }

    /** Whether the two orders make two real days of it. */
    public boolean isTwoDays() {
        return needsOrder() && numbers[0] != numbers[1] && Math.max(numbers[0], numbers[1]) <= 12;
    }

    /** Whether it is in figures, with the year last. */
    public boolean needsOrder() {
        return !isIso && monthPlace(Notation.DMY) != monthPlace(Notation.MDY);
    }

    public boolean hasShortYear() {
        return !isIso && widths[0] != 4 && widths[2] != 4;
    }

    /** Whether it is finer than a microsecond. */
    public boolean hasNanos() {
        return time.hasNanos();
    }

    public FieldType.Kind kind() {
        return time.kind();
    }

    /** For an order that {@link #fits}. A text that is ISO's already stays as it is. */
    public String iso(Notation order) {
        return isIso
                ? text
                : LocalDate.of(year(), numbers[monthPlace(order)], day(order)).toString() + clock;
    }
}
