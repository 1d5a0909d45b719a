package io.gptree.reader.internal.filter;

import io.gptree.format.internal.column.Scalar;
import io.gptree.reader.internal.deadline.Deadline;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.agrona.collections.IntArrayList;

/** SQL's pattern, in which % stands for any text and _ for any one character. It is matched on the stored bytes. */
public final class LikePattern {
    public static final int NO_ESCAPE = -1;

    private static final int ANY_TEXT = -1;
    private static final int ANY_CHARACTER = -2;
    private static final int MAX_LENGTH = 1000;

    /** Code points, and the two wildcards. */
    private final int[] symbols;

    private final boolean anyCase;

    /** Throws {@link IllegalArgumentException} if it is too long, or ends in its escape. */
    public LikePattern(String pattern, int escape, boolean anyCase) {
        this.anyCase = anyCase;
        IntArrayList parsed = new IntArrayList();
        boolean escaped = false;
        for (int c : pattern.codePoints().toArray()) {
            if (escaped || c != escape) {
                parsed.addInt(escaped || (c != '%' && c != '_') ? fold(c) : c == '%' ? ANY_TEXT : ANY_CHARACTER);
            }
            escaped = !escaped && c == escape;
        }
        if (escaped || parsed.size() > MAX_LENGTH) {
            throw new IllegalArgumentException(
                    escaped
                            ? "a pattern ends in its escape character"
                            : "a pattern may have at most " + MAX_LENGTH + " characters");
        }
        this.symbols = parsed.toIntArray();
    }

    /** The text of a pattern that matches this text alone, with a backslash as its escape. */
    public static String quote(String text) {
        return text.replaceAll("[%_\\\\]", "\\\\$0");
    }

    /** A number or a boolean is matched as it is written, since a table's cell may have been stored as one. */
    boolean matches(Scalar stored, Scratch scratch) {
        StringBuilder spare = scratch.spelling();
        spare.setLength(0);
        if (stored.kind() == Scalar.Kind.BOOLEAN) {
            spare.append(stored.number().exact() != 0);
        } else if (stored.kind() == Scalar.Kind.NUMBER) {
            stored.number().appendTo(spare);
        }
        return stored.kind() != Scalar.Kind.OPAQUE
                && matches(stored, spare, stored.isText() ? stored.length() : spare.length(), scratch.deadline());
    }

    /** Only the last % need ever take more, so there is no recursion. */
    private boolean matches(Scalar stored, StringBuilder spelt, int length, Deadline deadline) {
        int symbol = 0;
        int at = 0;
        int afterWildcard = -1;
        int wildcardEnd = 0;
        while (at < length && afterWildcard < symbols.length) {
            if (symbol < symbols.length && symbols[symbol] == ANY_TEXT) {
                afterWildcard = ++symbol;
                wildcardEnd = at;
            } else if (symbol < symbols.length
                    && (symbols[symbol] == ANY_CHARACTER
                            || symbols[symbol] == fold(stored.isText() ? codePoint(stored, at) : spelt.charAt(at)))) {
                symbol++;
                at += width(stored, at);
            } else if (afterWildcard < 0) {
                return false;
            } else {
                deadline.tick();
                symbol = afterWildcard;
                wildcardEnd += width(stored, wildcardEnd);
                at = wildcardEnd;
            }
        }
        while (symbol < symbols.length && symbols[symbol] == ANY_TEXT) {
            symbol++;
        }
        return symbol == symbols.length;
    }

    private static int width(Scalar stored, int at) {
        int first = stored.isText() ? stored.byteAt(at) : 0;
        return first < 0xC0 ? 1 : Math.min(stored.length() - at, first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4);
    }

    private static int codePoint(Scalar text, int at) {
        int width = width(text, at);
        int code = text.byteAt(at) & (width == 1 ? 0xFF : 0x7F >> width);
        for (int i = 1; i < width; i++) {
            code = code << 6 | text.byteAt(at + i) & 0x3F;
        }
        return code;
    }

    private int fold(int character) {
        return anyCase ? Character.toLowerCase(Character.toUpperCase(character)) : character;
    }

    @Override
    public String toString() {
        String pattern = Arrays.stream(symbols)
                .mapToObj(c -> c == ANY_TEXT ? "%" : c == ANY_CHARACTER ? "_" : quote(Character.toString(c)))
                .collect(Collectors.joining());
        return (anyCase ? "ILIKE " : "LIKE ")
                + Literal.of(pattern)
                + (pattern.indexOf('\\') >= 0 ? " ESCAPE '\\'" : "");
    }
}
