package io.gptree.format.internal.column;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The forms of one field while it is written. Texts become forms as they come, for as long as enough of them come again. So one pass
 * serves, and the table's size does not depend on the number of features.
 */
final class FormTable {
    private static final int MAX_TEXT = 512;
    private static final int MAX_FORMS = 1 << 16;
    /** So many texts of each kind are taken on trust, and a few more for each that comes again. */
    private static final int ON_TRUST = 1024;

    private static final int PER_REPEAT = 4;
    /** What a form costs on the heap beside its text. */
    private static final int OVERHEAD = 128;

    /** The memory that the tables of all fields have left. It is not the user's to set, since it decides the file's bytes. */
    static final class Room {
        private long bytes = 12 << 20;
    }

    /** A form's text is a range of an array, so that one can be looked up where it lies. */
    static final class Item {
        Form form = Form.ABSENT;
        byte[] text = new byte[0];
        int from;
        int size;

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Item item
                    && item.form == form
                    && Arrays.equals(text, from, from + size, item.text, item.from, item.from + item.size);
        }

        @Override
        public int hashCode() {
            int hash = form.kind;
            for (int i = from; i < from + size; i++) {
                hash = 257 * hash + text[i];
            }
            return hash;
        }

        int textLength() {
            return form == Form.DECIMAL ? 0 : size;
        }
    }

    final List<Item> items = new ArrayList<>(List.of(new Item()));
    private final Room room;
    private final Map<Item, Integer> byText = new HashMap<>();
    /** By kind, and after those for each number of digits. 0 if there is none yet. */
    private final int[] plainCodes = new int[Form.KEY.kind + 2 + Form.MAX_DIGITS];

    private final long[] credit = {ON_TRUST, ON_TRUST};
    private final Item probe = new Item();

    FormTable(Room room) {
        this.room = room;
    }

    /** The code of a form with no text. The digits are those of a decimal. */
    int codeOf(Form form, int digits) {
        int slot = form == Form.DECIMAL ? Form.KEY.kind + 1 + digits : form.kind;
        if (plainCodes[slot] == 0) {
            plainCodes[slot] = add(form, new byte[0], digits);
        }
        return plainCodes[slot];
    }

    /** The code of a word or a prefix, or 0 if there is no room for it. */
    int codeOf(Form form, byte[] text, int from, int length) {
        if (length > MAX_TEXT) {
            return 0;
        }
        int account = form == Form.WORD ? 0 : 1;
        probe.form = form;
        probe.text = text;
        probe.from = from;
        probe.size = length;
        Integer known = byText.get(probe);
        if (known != null) {
            credit[account] += PER_REPEAT;
            return known;
        } else if (credit[account] == 0 || items.size() >= MAX_FORMS || room.bytes < length + OVERHEAD) {
            return 0;
        }
        credit[account]--;
        room.bytes -= length + OVERHEAD;
        int code = add(form, Arrays.copyOfRange(text, from, from + length), length);
        byText.put(items.get(code), code);
        return code;
    }

    private int add(Form form, byte[] text, int size) {
        Item item = new Item();
        item.form = form;
        item.text = text;
        item.size = size;
        items.add(item);
        return items.size() - 1;
    }
}
