package io.gptree.format.internal.column;

import io.gptree.format.value.TimeLayout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One field's cells for some rows. Decoding them in one loop lets their cache misses overlap, and leaves a getter two loads from an array.
 */
public final class CellBatch {

    /** For each, its code, above the kind and the size of its {@link Form}. */
    final long[] forms;

    final long[] numbers;

    /** By code, those that are known. */
    @Nullable
    String[] words = {};

    public CellBatch(int capacity) {
        forms = new long[capacity];
        numbers = new long[capacity];
    }

    public void setAbsent(int from, int to) {
        Arrays.fill(forms, from, to, Form.ABSENT.kind);
    }

    private int kindAt(int place) {
        return (int) forms[place] & 0xFF;
    }

    public boolean isNull(int place) {
        return kindAt(place) <= Form.NULL.kind;
    }

    public boolean isBoolean(int place) {
        return kindAt(place) == Form.FALSE.kind || isTrue(place);
    }

    public boolean isTrue(int place) {
        return kindAt(place) == Form.TRUE.kind;
    }

    public boolean isInteger(int place) {
        return kindAt(place) == Form.INTEGER.kind;
    }

    public long integer(int place) {
        return numbers[place];
    }

    public boolean isNumber(int place) {
        return kindAt(place) >= Form.INTEGER.kind && kindAt(place) <= Form.DOUBLE.kind;
    }

    public double real(int place) {
        // An integer is a decimal with no digits after the point.
        return kindAt(place) == Form.DOUBLE.kind
                ? Double.longBitsToDouble(numbers[place])
                : Form.toDouble(numbers[place], Form.size(forms[place]) & Form.MAX_DIGITS);
    }

    /** Null unless it is a packed time, or a text whose string, or whose prefix's, has been made before. */
    public @Nullable String knownText(int place) {
        if (kindAt(place) == Form.TIME.kind) {
            return TimeLayout.text(Form.size(forms[place]), numbers[place]);
        }
        int code = (int) (forms[place] >>> Integer.SIZE);
        String word = code < words.length ? words[code] : null;
        return word == null || kindAt(place) == Form.WORD.kind ? word : Form.numbered(word, numbers[place]);
    }
}
