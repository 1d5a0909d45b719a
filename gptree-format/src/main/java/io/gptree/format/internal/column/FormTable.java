package io.gptree.format.internal.column;

import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.util.Arrays;

/**
 * The forms of one field while it is written. Texts become forms as they come, for as long as enough of them come again. So one pass
 * serves, and the table's size does not depend on the number of features.
 */
final class FormTable {
    private static final int MAX_TEXT = 512;
    static final int MAX_FORMS = 1 << 16;
    /** So many texts of each kind are taken on trust, and a few more for each that comes again. */
    private static final int ON_TRUST = 1024;

    private static final int PER_REPEAT = 4;
    /** What a form is charged beside its text. */
    private static final int OVERHEAD = 128;

    /** The memory that the tables of all fields have left. It is not the user's to set, since it decides the file's bytes. */
    static final class Room {
        private long bytes = 12 << 20;
    }

    private final Room room;

    /** By code, as in the file, but with offsets into {@link #texts}. Code 0 is absent. */
    private long[] forms = new long[2];

    private int count = 1;
    private byte[] texts = {};
    private int textBytes;

    /** Open addressing: a hash above a code. Flat arrays stay in the cache while the sorted runs stream through it. */
    private long[] slots = new long[4];

    /** By kind, and after those for each number of digits. 0 if there is none yet. */
    private final int[] plainCodes = new int[Form.TIME.kind + 1 + Form.MAX_DIGITS];

    private final long[] credit = {ON_TRUST, ON_TRUST};

    FormTable(Room room) {
        this.room = room;
    }

    int count() {
        return count;
    }

    int textBytes() {
        return textBytes;
    }

    /** The code of a form with no text. The digits are those of a decimal. */
    int codeOf(Form form, int digits) {
        int slot = form == Form.DECIMAL ? Form.TIME.kind + digits : form.kind;
        if (plainCodes[slot] == 0) {
            plainCodes[slot] = add(form.encode(digits, 0));
        }
        return plainCodes[slot];
    }

    /** The code of the times of a layout, or 0 if there is no room for it. */
    int codeOfTimes(int layout) {
        return codeOf(Form.TIME.encode(layout, 0), texts, 0, 0, -1);
    }

    /** The code of a word or a prefix, or 0 if there is no room for it. */
    int codeOf(Form form, byte[] text, int from, int length) {
        return length > MAX_TEXT ? 0 : codeOf(form.encode(length, 0), text, from, length, form == Form.WORD ? 0 : 1);
    }

    /** Takes the account that pays for it, or -1. */
    private int codeOf(long form, byte[] text, int from, int length, int account) {
        long mixed = form;
        for (int i = from; i < from + length; i++) {
            mixed = 257 * mixed + text[i];
        }
        int hash = (int) (mixed * 0x9E37_79B9_7F4A_7C15L >>> Integer.SIZE);
        int known = find(hash, form, text, from, length);
        if (account >= 0 && known != 0) {
            credit[account] += PER_REPEAT;
        }
        if (known != 0
                || (account >= 0 && credit[account] == 0)
                || count >= MAX_FORMS
                || room.bytes < length + OVERHEAD) {
            return known;
        } else if (account >= 0) {
            credit[account]--;
        }
        room.bytes -= length + OVERHEAD;
        return insert(hash, form, text, from, length);
    }

    private int find(int hash, long form, byte[] text, int from, int length) {
        for (int at = hash & slots.length - 1; slots[at] != 0; at = at + 1 & slots.length - 1) {
            int code = (int) slots[at];
            if (slots[at] >> Integer.SIZE == hash && (int) forms[code] == (int) form) {
                int start = (int) Form.textOffset(forms[code]);
                if (Arrays.equals(texts, start, start + length, text, from, from + length)) {
                    return code;
                }
            }
        }
        return 0;
    }

    private int insert(int hash, long form, byte[] text, int from, int length) {
        if (textBytes + length > texts.length) {
            texts = Arrays.copyOf(texts, 2 * (textBytes + length));
        }
        System.arraycopy(text, from, texts, textBytes, length);
        int code = add(form | (long) textBytes << Integer.SIZE);
        textBytes += length;
        if (2 * count > slots.length) {
            long[] old = slots;
            slots = new long[4 * Integer.highestOneBit(count)];
            Arrays.stream(old).filter(slot -> slot != 0).forEach(this::place);
        }
        place((long) hash << Integer.SIZE | code);
        return code;
    }

    private void place(long slot) {
        int at = (int) (slot >> Integer.SIZE) & slots.length - 1;
        while (slots[at] != 0) {
            at = at + 1 & slots.length - 1;
        }
        slots[at] = slot;
    }

    private int add(long form) {
        forms = count < forms.length ? forms : Arrays.copyOf(forms, 2 * count);
        forms[count] = form;
        return count++;
    }

    /** Takes where its texts will start in the dictionary. */
    void writeForms(Sink out, long textOffset) throws IOException {
        for (int code = 0; code < count; code++) {
            long form = forms[code];
            out.reserve(Form.BYTES)
                    .putLong(Form.textLength(form) == 0 ? (int) form : form + (textOffset << Integer.SIZE));
        }
    }

    void writeTexts(Sink out) throws IOException {
        out.put(texts, 0, textBytes);
    }
}
