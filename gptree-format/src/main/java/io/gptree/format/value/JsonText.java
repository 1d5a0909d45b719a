package io.gptree.format.value;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Values as JSON. It escapes more than JSON needs, so that the result is safe to show on a terminal. */
public final class JsonText {
    /** Valid JSON with no space between its tokens, to be written as it is. */
    public record Raw(String json) {}

    private JsonText() {}

    /** Takes properties, and lists and maps of them. NaN and infinity, which JSON lacks, become strings. */
    public static StringBuilder append(StringBuilder out, @Nullable Object value) {
        if (value instanceof Map<?, ?> members) {
            out.append('{');
            String separator = "";
            for (Map.Entry<?, ?> member : members.entrySet()) {
                append(
                        append(out.append(separator), String.valueOf(member.getKey()))
                                .append(':'),
                        member.getValue());
                separator = ",";
            }
            return out.append('}');
        } else if (value instanceof List<?> elements) {
            out.append('[');
            for (int i = 0; i < elements.size(); i++) {
                append(out.append(i == 0 ? "" : ","), elements.get(i));
            }
            return out.append(']');
        } else if (value instanceof Raw raw) {
            raw.json.chars().forEach(c -> appendEscaped(out, (char) c));
            return out;
        } else if (value instanceof Double number && Double.isFinite(number)) {
            return DoubleText.append(out, number);
        } else if (value == null || value instanceof Boolean || value instanceof Long || value instanceof Integer) {
            return out.append(value);
        }
        out.append('"');
        String text = TypedValue.text(value);
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            appendEscaped(c == '"' || c == '\\' ? out.append('\\') : out, c);
        }
        return out.append('"');
    }

    /** Spells out a character that could steer a terminal. */
    public static void appendEscaped(StringBuilder out, char c) {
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
