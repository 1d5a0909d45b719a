package io.gptree.format.value;

import java.util.Locale;
import java.util.Set;

/** How R, pandas, Excel, SAS and the databases write a missing value. */
public final class Missing {

    private static final Set<String> MARKS = Set.of("", "NA", "N/A", "#N/A", "<NA>", "NULL", "NAN", "\\N");

    /** These may mean something in another column, as "none" or "-" do. */
    private static final Set<String> LOOSE_MARKS = Set.of("NONE", "NIL", "-", "--", "?", ".");

    private static final int LONGEST = 4;

    private Missing() {}

    /** Takes a text with no space round it. */
    public static boolean isValue(String text) {
        return isAmong(MARKS, text);
    }

    public static boolean isGeometry(String cell) {
        String text = cell.strip();
        return isValue(text) || isAmong(LOOSE_MARKS, text);
    }

    private static boolean isAmong(Set<String> marks, String text) {
        return text.length() <= LONGEST && !Numeral.isDigit(text, 0) && marks.contains(text.toUpperCase(Locale.ROOT));
    }
}
