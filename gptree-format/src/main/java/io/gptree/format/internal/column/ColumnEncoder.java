package io.gptree.format.internal.column;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gptree.format.internal.storage.Bits;
import io.gptree.format.internal.storage.Sink;
import io.gptree.format.value.IsoTime;
import io.gptree.format.value.TimeLayout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes properties as {@link PropertyColumns} reads them, a row at a time. A row's fields must come in ascending order. */
public final class ColumnEncoder {
    private static final int BLOCK = 1 << PropertyColumns.BLOCK_SHIFT;
    /** A field is a column if one row in so many has it. */
    private static final int SPARSEST_COLUMN = 8;

    private static final int MAX_COLUMNS = 1024;
    private static final int MAX_SUFFIX = 18;
    private static final int DATE_LENGTH = 10;

    private final Sink index;
    private final Sink values;
    private final Sink rare;
    private final Bits bits;
    private final Field[] fields;
    private final List<Field> columns = new ArrayList<>();
    private int rowInBlock;
    private long id;
    private final IsoTime time = new IsoTime();
    private final byte[] timeText = new byte[TimeLayout.MAX_LENGTH];
    private boolean hasTimes;

    /** Takes how many rows have each field. The sinks are empty, and {@code rare} gets the cells alone. */
    public ColumnEncoder(long[] counts, long rows, Sink index, Sink values, Sink rare) {
        this.index = index;
        this.values = values;
        this.rare = rare;
        this.bits = new Bits(values);
        this.fields = new Field[counts.length];
        FormTable.Room room = new FormTable.Room();
        for (int number = 0; number < fields.length; number++) {
            boolean isColumn = counts[number] * SPARSEST_COLUMN >= rows && columns.size() < MAX_COLUMNS;
            fields[number] = new Field(number, isColumn ? columns.size() : PropertyColumns.RARE, new FormTable(room));
            if (isColumn) {
                columns.add(fields[number]);
            }
        }
    }

    public void startRow(long featureId) {
        id = featureId;
    }

    public void putNull(int field) throws IOException {
        fields[field].put(Form.NULL, 0);
    }

    /** For a text that is the feature's key. */
    public void putKey(int field) throws IOException {
        fields[field].put(Form.KEY, 0);
    }

    public void putBoolean(int field, boolean truth) throws IOException {
        fields[field].put(truth ? Form.TRUE : Form.FALSE, 0);
    }

    public void putInteger(int number, long value) throws IOException {
        Field field = fields[number];
        field.repeatsId &= value == id;
        field.put(field.repeatsId ? Form.ID : Form.INTEGER, value);
    }

    /** A column keeps to the digits that its last block needed, so that most of its cells have one code. */
    public void putDouble(int number, double value) throws IOException {
        Field field = fields[number];
        int digits = 0;
        while (digits <= Form.MAX_DIGITS && !Form.survives(value, digits)) {
            digits++;
        }
        if (digits > Form.MAX_DIGITS) {
            field.put(Form.DOUBLE, Double.doubleToRawLongBits(value));
            return;
        }
        field.digitsNeeded = Math.max(field.digitsNeeded, digits);
        digits = field.digits > digits && Form.survives(value, field.digits) ? field.digits : digits;
        field.put(field.forms.codeOf(Form.DECIMAL, digits), true, Form.toNumber(value, digits));
    }

    /** For the text that has this layout and these ticks. */
    public void putTime(int number, int layout, long ticks) throws IOException {
        Field field = fields[number];
        int length = field.triesTimesAsWords() ? TimeLayout.print(layout, ticks, timeText) : 0;
        if ((length == 0 || !putWord(field, timeText, 0, length)) && !putTicks(field, layout, ticks)) {
            putUnknown(field, timeText, 0, TimeLayout.print(layout, ticks, timeText));
        }
    }

    /** Takes UTF-8. */
    public void putText(int number, byte[] text, int from, int length) throws IOException {
        Field field = fields[number];
        if (length >= DATE_LENGTH
                && length <= TimeLayout.MAX_LENGTH
                && text[from + 4] == '-'
                && time.parse(new String(text, from, length, ISO_8859_1), false)
                && time.layout() != TimeLayout.NONE) {
            putTime(number, time.layout(), time.ticks());
        } else if (!putWord(field, text, from, length)) {
            putUnknown(field, text, from, length);
        }
    }

    private boolean putWord(Field field, byte[] text, int from, int length) throws IOException {
        int code = field.forms.codeOf(Form.WORD, text, from, length);
        if (code != 0) {
            field.put(code, false, 0);
        }
        return code != 0;
    }

    private boolean putTicks(Field field, int layout, long ticks) throws IOException {
        int code = field.forms.codeOfTimes(layout);
        if (code != 0) {
            field.put(code, true, ticks);
            field.packedTimes++;
            hasTimes = true;
        }
        return code != 0;
    }

    /** Whether any is packed as a number, which a reader of version 2 would not know. */
    public boolean hasTimes() {
        return hasTimes;
    }

    private void putUnknown(Field field, byte[] text, int from, int length) throws IOException {
        int end = from + length;
        int suffix = suffixOf(text, from, end);
        int code = suffix == end ? 0 : field.forms.codeOf(Form.NUMBERED, text, from, suffix - from);
        if (code == 0) {
            store(field, Form.TEXT, text, from, length);
            return;
        }
        long value = 0;
        for (int i = suffix; i < end; i++) {
            value = 10 * value + text[i] - '0';
        }
        field.put(code, true, value);
    }

    /** Where the last digits start, less any leading zeros. */
    private static int suffixOf(byte[] text, int from, int end) {
        int start = end;
        while (start > from && end - start < MAX_SUFFIX && text[start - 1] >= '0' && text[start - 1] <= '9') {
            start--;
        }
        while (start < end - 1 && text[start] == '0') {
            start++;
        }
        return start;
    }

    public void putBinary(int field, byte[] bytes, int from, int length) throws IOException {
        store(fields[field], Form.BINARY, bytes, from, length);
    }

    private void store(Field field, Form form, byte[] bytes, int from, int length) throws IOException {
        long offset = values.position();
        values.putVarint(length);
        values.put(bytes, from, length);
        field.bytes += values.position() - offset;
        field.put(form, offset);
    }

    public void endRow() throws IOException {
        if (++rowInBlock == BLOCK) {
            writeBlock();
        }
    }

    private void writeBlock() throws IOException {
        for (Field column : columns) {
            column.writeBlock();
        }
        rowInBlock = 0;
    }

    /** Ends the index and the values. */
    public void finish() throws IOException {
        if (rowInBlock > 0) {
            writeBlock();
        }
        if (!columns.isEmpty()) {
            values.reserve(Long.BYTES).putLong(0);
        }
    }

    public void writeDictionary(Sink out) throws IOException {
        out.reserve(PropertyColumns.FIELDS_OFFSET).putLong(columns.size()).putLong(fields.length);
        long offset = PropertyColumns.FIELDS_OFFSET
                + (long) fields.length * PropertyColumns.FIELD_BYTES
                + (long) columns.size() * Integer.BYTES;
        for (Field field : fields) {
            long formBytes = (long) field.forms.count() * Form.BYTES;
            out.reserve(PropertyColumns.FIELD_BYTES)
                    .putInt(field.column)
                    .putInt(field.forms.count())
                    .putLong(offset)
                    .putLong(field.bytes + formBytes + field.forms.textBytes());
            offset += formBytes;
        }
        for (Field column : columns) {
            out.reserve(Integer.BYTES).putInt(column.number);
        }
        for (Field field : fields) {
            field.forms.writeForms(out, offset);
            offset += field.forms.textBytes();
        }
        for (Field field : fields) {
            field.forms.writeTexts(out);
        }
    }

    private final class Field {
        final int number;
        final int column;
        final FormTable forms;
        long bytes;
        boolean repeatsId = true;
        int digits;
        int digitsNeeded;
        long packedTimes;
        /** The block being filled. A code's complement stands for a cell that has a number. */
        private final int[] codes;

        private final long[] numbers;

        Field(int number, int column, FormTable forms) {
            this.number = number;
            this.column = column;
            this.forms = forms;
            this.codes = new int[column == PropertyColumns.RARE ? 0 : BLOCK];
            this.numbers = new long[codes.length];
        }

        /** A code takes fewer bits than ticks do, so the dictionary is tried until it has refused more times than it could hold. */
        boolean triesTimesAsWords() {
            return packedTimes < FormTable.MAX_FORMS;
        }

        void put(Form form, long value) throws IOException {
            put(forms.codeOf(form, 0), form.hasNumber, value);
        }

        void put(int code, boolean hasNumber, long value) throws IOException {
            if (column != PropertyColumns.RARE) {
                codes[rowInBlock] = hasNumber ? ~code : code;
                numbers[rowInBlock] = value;
                return;
            }
            long start = rare.position();
            rare.putVarint(number);
            rare.putVarint(2L * code + (hasNumber ? 1 : 0));
            if (hasNumber) {
                rare.putVarint(value << 1 ^ value >> 63);
            }
            bytes += rare.position() - start;
        }

        void writeBlock() throws IOException {
            int leastCode = Integer.MAX_VALUE;
            int greatestCode = 0;
            long least = Long.MAX_VALUE;
            long greatest = Long.MIN_VALUE;
            for (int i = 0; i < rowInBlock; i++) {
                leastCode = Math.min(leastCode, codes[i] ^ codes[i] >> 31);
                greatestCode = Math.max(greatestCode, codes[i] ^ codes[i] >> 31);
                least = codes[i] < 0 ? Math.min(least, numbers[i]) : least;
                greatest = codes[i] < 0 ? Math.max(greatest, numbers[i]) : greatest;
            }
            int codeWidth = Bits.widthOf((long) greatestCode - leastCode);
            int numberWidth = least > greatest ? 0 : Bits.widthOf(greatest - least);
            long start = values.position();
            index.reserve(PropertyColumns.HEADER_BYTES)
                    .putLong(least > greatest ? 0 : least)
                    .putLong(start)
                    .putInt(leastCode)
                    .putInt(codeWidth | numberWidth << 8);
            for (int i = 0; i < rowInBlock && codeWidth + numberWidth > 0; i++) {
                bits.put((long) (codes[i] ^ codes[i] >> 31) - leastCode, codeWidth);
                bits.put(numbers[i] - least & codes[i] >> 31, numberWidth);
            }
            bits.flush();
            Arrays.fill(codes, 0);
            bytes += PropertyColumns.HEADER_BYTES + values.position() - start;
            digits = digitsNeeded;
            digitsNeeded = 0;
        }
    }
}
