package io.gptree.format.value;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A number with a currency or a percent sign, as in $2.50, -€3, 12 EUR, 5% or an accountant's ($7). */
public final class Amount {
    private static final int MAX_LENGTH = 48;
    private static final String UNIT =
            "[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|BRL|SEK|NOK|DKK|PLN|CZK|kr\\.?|z\u0142|K\u010d";
    private static final Pattern FORM = Pattern.compile("(\\()?([-+\u2212])?(" + UNIT
            + ")?\\h?([-+\u2212]?[.,]?\\d(?:[\\d.,'\u2019\\h]*\\d)?)\\h?(%|" + UNIT + ")?(\\))?");

    private Amount() {}

    /** The number alone, if the text is an amount, and otherwise the text. */
    public static String bare(String text) {
        Matcher parts = text.length() > MAX_LENGTH ? null : FORM.matcher(text);
        if (parts == null
                || !parts.matches()
                || (parts.group(3) == null) == (parts.group(5) == null)
                || (parts.group(1) == null) != (parts.group(6) == null)) {
            return text;
        }
        return (parts.group(1) == null ? "" : "-") + Objects.toString(parts.group(2), "") + parts.group(4);
    }
}
