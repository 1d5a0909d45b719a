package io.gptree.io.text;

import io.gptree.io.refusal.BadRecordException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Coordinates as people type them: 48°30'00"N, N 48 30.5, 48d30m, 48:30:00, 4830N or 33.5 S, alone or as a pair. */
public final class CoordinateText {
    private static final int LONGEST = 64;
    private static final String NUMBER = "(\\d{1,3}(?:[.,]\\d+)?)";
    private static final Pattern ANGLE = Pattern.compile("(?i)([NSEW])?\\s*([-+])?" + NUMBER + "\\s*(°|deg|d|:)?"
            + "(?:(?:(?<=\\D)\\s*|-)" + NUMBER + "\\s*('(?!')|min|m|:)?"
            + "(?:(?:(?<=\\D)\\s*|-)" + NUMBER
            + "\\s*(\"|''|sec|(?<=m\\s?\\d{1,2}(?:[.,]\\d{1,12})?)(?-i:s))?)?)?\\s*([NSEW])?");

    /** As in lists of ports and airfields. The widths are fixed, so an easting or a northing in metres is not taken for one. */
    private static final Pattern RUN_TOGETHER =
            Pattern.compile("(?i)([NSEW]?)\\s*(\\d{2,3}?)(\\d\\d)(\\d\\d)??([.,]\\d+)?\\s*([NSEW]?)");

    /** As data portals end an address with its place. */
    private static final Pattern BRACKETED = Pattern.compile("(?s)(.*\\s)?[(\\[]([^()\\[\\]]*)[)\\]]");

    /** @param compass its letter in upper case, or 0 */
    private record Angle(double degrees, char compass) {
        boolean fits(boolean asLongitude) {
            return compass == 0 || (compass == 'E' || compass == 'W') == asLongitude;
        }
    }

    private CoordinateText() {}

    /** NaN unless it is in degrees, with a letter or a mark that says so. Throws {@link BadRecordException} for a letter of the other axis. */
    public static double degrees(String text, boolean isLongitude) {
        Angle angle = text.length() > LONGEST ? null : angle(plain(text));
        if (angle != null && !angle.fits(isLongitude)) {
            throw new BadRecordException("coordinate " + BadRecordException.quote(text) + " is a "
                    + (isLongitude ? "latitude, where a longitude" : "longitude, where a latitude") + " should be");
        }
        return angle == null ? Double.NaN : angle.degrees;
    }

    public static boolean isDegrees(String text) {
        return text.length() <= LONGEST && angle(plain(text)) != null;
    }

    /** The x and y of a text that holds both, or null. Compass letters settle their order, where there are any. */
    public static double @Nullable [] pair(String cell, boolean longitudeFirst) {
        Matcher bracketed = BRACKETED.matcher(cell.strip());
        String text = plain(bracketed.matches() ? bracketed.group(2) : cell);
        // Two bare integers are as likely one number, with a decimal comma or in groups.
        if (text.length() > 2 * LONGEST || (!bracketed.matches() && text.matches("[-+]?\\d+[, ]\\d+(\\.\\d+)?"))) {
            return null;
        }
        double[] found = null;
        for (int at = 1; at < text.length(); at++) {
            boolean isSeparator = ",;/".indexOf(text.charAt(at)) >= 0;
            if (isSeparator || text.charAt(at) == ' ' || "NSEW".indexOf(text.charAt(at - 1)) >= 0) {
                double[] split = pair(
                        half(text.substring(0, at)), half(text.substring(isSeparator ? at + 1 : at)), longitudeFirst);
                if (split != null && found != null && !Arrays.equals(split, found)) {
                    return null;
                }
                found = split != null ? split : found;
            }
        }
        return found;
    }

    /** Whether a cell has more than its pair. */
    public static boolean hasAddress(String cell) {
        Matcher bracketed = BRACKETED.matcher(cell.strip());
        return bracketed.matches() && bracketed.group(1) != null;
    }

    /** Whether a pair says its own order. */
    public static boolean hasCompass(String cell) {
        return Arrays.equals(pair(cell, true), pair(cell, false));
    }

    private static double @Nullable [] pair(@Nullable Angle first, @Nullable Angle second, boolean longitudeFirst) {
        if (first == null || second == null || (first.compass == 0) != (second.compass == 0)) {
            return null;
        }
        boolean inOrder = first.compass == 0 ? longitudeFirst : first.fits(true);
        return !second.fits(!inOrder)
                ? null
                : inOrder ? new double[] {first.degrees, second.degrees} : new double[] {second.degrees, first.degrees};
    }

    private static @Nullable Angle half(String text) {
        String number = text.strip();
        return number.matches("[-+]?\\d{1,3}([.,]\\d+)?")
                ? new Angle(Double.parseDouble(number.replace(',', '.')), (char) 0)
                : angle(number);
    }

    /** With one spelling of each mark, and of a space. */
    private static String plain(String text) {
        StringBuilder plain = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            plain.append(
                    switch (c) {
                        case '\u00ba', '\u02da' -> '°';
                        case '\u2032', '\u2018', '\u2019', '\u00b4', '`' -> '\'';
                        case '\u2033', '\u201c', '\u201d' -> '"';
                        case '\u2212' -> '-';
                        case '\u00a0', '\u202f', '\t', '\n', '\r' -> ' ';
                        default -> c;
                    });
        }
        return plain.toString().strip();
    }

    private static @Nullable Angle angle(String text) {
        Matcher parts = ANGLE.matcher(apart(text));
        if (!parts.matches() || (parts.group(1) != null && parts.group(9) != null)) {
            return null;
        }
        String letter = Objects.toString(parts.group(1), Objects.toString(parts.group(9), ""))
                .toUpperCase(Locale.ROOT);
        boolean isMarked = !letter.isEmpty()
                || "°".equals(parts.group(4))
                || (parts.group(4) != null && parts.group(5) != null)
                || parts.group(6) != null;
        double degrees = size(parts.group(3), parts.group(5), parts.group(7));
        if (!isMarked
                || (!letter.isEmpty() && parts.group(2) != null)
                || !(degrees <= (letter.matches("[NS]") ? 90 : 360))) {
            return null;
        }
        boolean negative = "-".equals(parts.group(2)) || letter.matches("[SW]");
        return new Angle(negative ? 0 - degrees : degrees, letter.isEmpty() ? 0 : letter.charAt(0));
    }

    /** With spaces between degrees, minutes and seconds that are run together. */
    private static String apart(String text) {
        Matcher parts = RUN_TOGETHER.matcher(text);
        String letter = parts.matches() ? parts.group(1) + parts.group(6) : "";
        return letter.length() != 1 || parts.group(2).length() != (letter.matches("(?i)[NS]") ? 2 : 3)
                ? text
                : parts.group(2) + " " + parts.group(3) + (parts.group(4) == null ? "" : " " + parts.group(4))
                        + Objects.toString(parts.group(5), "") + letter;
    }

    /** NaN if a part is 60 or more, or any but the last has decimals. */
    private static double size(String degrees, @Nullable String minutes, @Nullable String seconds) {
        double sum = 0;
        int units = 0;
        for (String part :
                Stream.of(degrees, minutes, seconds).filter(Objects::nonNull).toList()) {
            double value = Double.parseDouble(part.replace(',', '.'));
            sum = units == 0 || (value < 60 && sum == Math.rint(sum)) ? 60 * sum + value : Double.NaN;
            units = Math.max(1, 60 * units);
        }
        return sum / units;
    }
}
