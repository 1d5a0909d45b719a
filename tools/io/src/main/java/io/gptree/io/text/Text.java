package io.gptree.io.text;

import io.gptree.format.value.JsonText;
import io.gptree.format.value.TypedValue;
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
            JsonText.appendEscaped(out, text.charAt(i));
        }
        return out.toString();
    }
}
