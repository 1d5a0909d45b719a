package io.gptree.io.text;

import io.gptree.format.value.TypedValue;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Values as text for people and for tables. */
public final class Text {
    private Text() {}

    /** Null is empty, and bytes are hexadecimal. */
    public static String of(@Nullable Object value) {
        return value == null ? "" : TypedValue.text(value);
    }

    /** Spells out every character that could steer a terminal. */
    public static String printable(String text) {
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            appendEscaped(out, text.charAt(i));
        }
        return out.toString();
    }

    static void appendEscaped(StringBuilder out, char c) {
        boolean reordersText = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
        if (c == '\n' || c == '\r' || c == '\t') {
            out.append(c == '\n' ? "\\n" : c == '\r' ? "\\r" : "\\t");
        } else if (Character.isISOControl(c) || reordersText) {
            out.append("\\u").append(HexFormat.of().toHexDigits(c));
        } else {
            out.append(c);
        }
    }
}
