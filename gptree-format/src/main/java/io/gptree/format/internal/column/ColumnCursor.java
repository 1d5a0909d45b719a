package io.gptree.format.internal.column;

import static io.gptree.format.internal.column.PropertyColumns.BLOCK_SHIFT;
import static io.gptree.format.internal.column.PropertyColumns.HEADER_BYTES;
import static io.gptree.format.internal.column.PropertyColumns.RARE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.internal.storage.Bits;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.value.Tag;
import io.gptree.format.value.TimeLayout;
import io.gptree.format.value.ValueBatch;
import java.nio.MappedByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the cells of {@link PropertyColumns}. */
final class ColumnCursor implements PropertyCursor {
    private static final int MOST_FORMS_KEPT = 1 << 11;
    private static final long[] NO_FORMS = {};

    private final PropertyColumns store;
    private final Region dictionary;
    private final Region values;

    private long row;
    private int field = -1;
    private int column;
    private int formCount;
    private long forms;
    private int code;
    private long number;
    private boolean isTime;
    private @Nullable ColumnCursor keyCell;

    /** By code, those of the field that have been gathered, and otherwise 0. That is also the form of code 0, which is absent. */
    private long[] knownForms = NO_FORMS;

    private boolean hasIds;
    private @Nullable String @Nullable [] texts;
    /** The block whose header was last read. Neighbouring rows share it. */
    private long block = -1;

    private long baseNumber;
    private long firstBit;
    private int baseCode;
    private int codeWidth;
    private int numberWidth;
    /** Where the next varint is, and where the rare cells of the row end. */
    private long at;

    private long end;

    ColumnCursor(PropertyColumns store) {
        this.store = store;
        this.dictionary = store.dictionary;
        this.values = store.values;
    }

    int field() {
        return field;
    }

    @Override
    public ColumnCursor moveTo(long newRow, int newField) {
        setField(newField);
        row = newRow;
        if (column == RARE) {
            startRare(row);
            boolean found = false;
            while (!found && at < end) {
                found = readRare() == field;
            }
            code = found ? code : 0;
            return this;
        }
        if (row >> BLOCK_SHIFT != block) {
            readHeader();
        }
        int width = codeWidth + numberWidth;
        long bit = firstBit + (row & (1 << BLOCK_SHIFT) - 1) * width;
        long cell = width == 0 ? 0 : Bits.read(values, bit, width <= Bits.ONE_LOAD ? width : codeWidth);
        code = baseCode + (int) (cell & (1L << codeWidth) - 1);
        number = baseNumber
                + (width <= Bits.ONE_LOAD ? cell >>> codeWidth : Bits.read(values, bit + codeWidth, numberWidth));
        return this;
    }

    private void setField(int next) {
        if (next != field || next < 0) {
            long record = store.recordOf(next);
            column = dictionary.getInt(record);
            formCount = dictionary.getInt(record + 4);
            forms = dictionary.getLong(record + 8);
            field = next;
            isTime = store.types.isTime(next);
            texts = null;
            knownForms = NO_FORMS;
            block = Long.MIN_VALUE;
        }
    }

    private void readHeader() {
        long header = ((row >> BLOCK_SHIFT) * store.columnCount + column) * HEADER_BYTES;
        long widths = store.index.getLong(header + 16);
        baseNumber = store.index.getLong(header);
        firstBit = store.index.getLong(header + 8) * Byte.SIZE;
        baseCode = (int) widths;
        codeWidth = (int) (widths >> 32) & 0xFF;
        numberWidth = (int) (widths >> 40) & 0xFF;
        block = row >> BLOCK_SHIFT;
    }

    void startRare(long newRow) {
        row = newRow;
        at = store.rareStarts.end() + store.rareStarts.get(row);
        end = store.rareStarts.end() + store.rareStarts.get(row + 1);
    }

    boolean nextRare() {
        boolean more = at < end;
        if (more) {
            setField((int) readRare());
        }
        return more;
    }

    /** Reads a cell, and returns its field. */
    private long readRare() {
        long ofField = varint(store.rare);
        long flagged = varint(store.rare);
        long zigzag = (flagged & 1) == 0 ? 0 : varint(store.rare);
        code = (int) (flagged >>> 1);
        number = zigzag >>> 1 ^ -(zigzag & 1);
        return ofField;
    }

    private long varint(Region region) {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = region.getByte(at++);
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw region.corrupt(at, "a number of more than 64 bits");
    }

    /** Returns false, having added nothing, if the feature lacks the field. */
    boolean addTo(ValueBatch row, String name) {
        long record = record();
        long nextCell = at;
        Form form = store.formOf(record);
        switch (form) {
            case ABSENT -> {}
            case ID -> row.putLong(name, store.parts.id(this.row));
            case INTEGER -> row.putLong(name, number);
            case DECIMAL -> row.putDouble(name, Form.toDouble(number, Form.size(record)));
            case DOUBLE -> row.put(name, Tag.DOUBLE, 0, number);
            case TIME -> row.put(name, Tag.TIME, Form.size(record), number);
            default -> row.put(name, value());
        }
        at = nextCell;
        return form != Form.ABSENT;
    }

    /** Where the cell of a row starts among the values, or -1 if its field is rare. */
    long offsetOf(long ofRow, int ofField) {
        setField(ofField);
        if (column == RARE) {
            return -1;
        }
        row = ofRow;
        readHeader();
        return firstBit + (row & (1 << BLOCK_SHIFT) - 1) * (codeWidth + numberWidth) >> 3;
    }

    @Override
    public long handle() {
        return row;
    }

    @Override
    public PropertyCursor moveToHandle(long handle, int ofField) {
        if (handle != ABSENT) {
            return moveTo(handle, ofField);
        }
        setField(ofField);
        code = 0;
        return this;
    }

    private long record() {
        if (code < 0 || code >= formCount) {
            throw dictionary.corrupt(forms, "field " + field + " has no form " + code);
        }
        return dictionary.getLong(forms + (long) code * Form.BYTES);
    }

    @Override
    public int code() {
        return code;
    }

    @Override
    public long number() {
        return number;
    }

    @Override
    public boolean isConstant() {
        return store.formOf(record()).kind <= Form.WORD.kind;
    }

    @Override
    public boolean isOrdered() {
        Form form = store.formOf(record());
        return form == Form.INTEGER || form == Form.DECIMAL || form == Form.TIME;
    }

    @Override
    public PropertyCursor withNumber(long other) {
        number = other;
        return this;
    }

    @Override
    public void survey(int base, long picked, int ofField, int[] codes, long[] numbers) {
        long ownRows = picked & ~store.parts.sharingIds(base, picked);
        moveTo(base, ofField);
        int width = codeWidth + numberWidth;
        long bit = firstBit + (long) (base & (1 << BLOCK_SHIFT) - 1) * width;
        for (long left = picked; left != 0; left &= left - 1) {
            int i = Long.numberOfTrailingZeros(left);
            boolean isQuick = column != RARE && width <= Bits.ONE_LOAD && (ownRows >>> i & 1) != 0;
            long cell = isQuick ? Bits.read(values, bit + (long) i * width, width) : 0;
            codes[i] = isQuick ? baseCode + (int) (cell & (1L << codeWidth) - 1) : -1;
            numbers[i] = baseNumber + (cell >>> codeWidth);
        }
    }

    @Override
    public boolean isInTreeOrder() {
        return true;
    }

    @Override
    public Scalar read(Scalar into) {
        long record = record();
        into.ofTimes(isTime);
        return switch (store.formOf(record)) {
            case ABSENT, NULL -> into.setNull();
            case FALSE -> into.set(false);
            case TRUE -> into.set(true);
            case WORD -> into.setText(dictionary, Form.textOffset(record), Form.size(record));
            case ID -> into.set(store.parts.id(row));
            case KEY -> key().read(into);
            case INTEGER -> into.set(number);
            case DECIMAL -> into.set(Form.toDouble(number, Form.size(record)));
            case DOUBLE -> into.set(Double.longBitsToDouble(number));
            case NUMBERED -> into.setNumbered(dictionary, Form.textOffset(record), Form.size(record), number);
            case TEXT -> {
                int length = storedLength();
                yield into.setText(values, at, length);
            }
            case TIME -> into.setTime(Form.size(record), number);
            case BINARY -> into.setOpaque();
        };
    }

    @Override
    public void gather(long[] rows, int from, int to, int ofField, CellBatch into) {
        for (int i = from; i < to; ) {
            moveTo(rows[i], ofField);
            into.forms[i] = formWithCode();
            into.numbers[i++] = number;
            i = column == RARE || codeWidth + numberWidth > Bits.ONE_LOAD ? i : gatherInBlock(rows, i, to, into);
        }
        for (int i = from; i < to && hasIds; i++) {
            if ((int) into.forms[i] == Form.ID.kind) {
                into.forms[i] += Form.INTEGER.kind - Form.ID.kind;
                into.numbers[i] = store.parts.id(rows[i]);
            }
        }
        into.words = texts();
    }

    /** As a {@link CellBatch} holds it. */
    private long formWithCode() {
        long record = record();
        hasIds |= store.formOf(record) == Form.ID;
        long form = (long) code << Integer.SIZE | record & 0xFFFF_FFFFL;
        if (code < MOST_FORMS_KEPT) {
            knownForms = code < knownForms.length ? knownForms : Arrays.copyOf(knownForms, 2 * code + 2);
            knownForms[code] = form;
        }
        return form;
    }

    /** Goes on from a row that has been gathered, and stops at one that is in another block, or whose form is not known. */
    private int gatherInBlock(long[] rows, int from, int to, CellBatch into) {
        long[] known = knownForms;
        long[] cellForms = into.forms;
        long[] numbers = into.numbers;
        long firstRow = block << BLOCK_SHIFT;
        int ofCode = codeWidth;
        int width = ofCode + numberWidth;
        int i = from;
        if (width == 0) {
            for (; i < to && rows[i] - firstRow >>> BLOCK_SHIFT == 0; i++) {
                cellForms[i] = cellForms[from - 1];
                numbers[i] = numbers[from - 1];
            }
            return i;
        }
        int bytes = (int) Math.min(values.length() - (firstBit >> 3), (width << BLOCK_SHIFT - 3) + Long.BYTES);
        // Only the first chunk is sure to hold a whole block.
        if (!values.isInFirst(firstBit >> 3, bytes)) {
            return i;
        }
        MappedByteBuffer chunk = values.chunk(firstBit >> 3, bytes);
        int start = (int) (firstBit >> 3);
        int leastCode = baseCode;
        long leastNumber = baseNumber;
        for (; i < to && rows[i] - firstRow >>> BLOCK_SHIFT == 0; i++) {
            int bit = (int) (rows[i] - firstRow) * width;
            long cell = bit >> 3 > bytes - Long.BYTES
                    ? -1
                    : chunk.getLong(start + (bit >> 3)) >>> (bit & 7) & (1L << width) - 1;
            int next = leastCode + (int) (cell & (1L << ofCode) - 1);
            if (cell < 0 || next < 0 || next >= known.length || (known[next] == 0 && next != 0)) {
                break;
            }
            cellForms[i] = known[next];
            numbers[i] = leastNumber + (cell >>> ofCode);
        }
        return i;
    }

    @Override
    public @Nullable Object value() {
        long record = record();
        return switch (store.formOf(record)) {
            case ABSENT, NULL -> null;
            case FALSE -> false;
            case TRUE -> true;
            case WORD -> textOf(record);
            case ID -> store.parts.id(row);
            case KEY -> key().value();
            case INTEGER -> number;
            case DECIMAL -> Form.toDouble(number, Form.size(record));
            case DOUBLE -> Double.longBitsToDouble(number);
            case NUMBERED -> Form.numbered(textOf(record), number);
            case TEXT -> new String(storedBytes(), UTF_8);
            case TIME -> TimeLayout.text(Form.size(record), number);
            case BINARY -> storedBytes();
        };
    }

    private ColumnCursor key() {
        if (field == store.types.keyField()) {
            throw dictionary.corrupt(forms, "a key stands for itself");
        } else if (keyCell == null) {
            keyCell = new ColumnCursor(store);
        }
        return keyCell.moveTo(row, store.types.keyField());
    }

    private @Nullable String[] texts() {
        if (texts == null) {
            texts = store.words.of(field, formCount);
        }
        return texts;
    }

    private String textOf(long record) {
        @Nullable String[] known = texts();
        String text = code < known.length ? known[code] : null;
        if (text == null) {
            text = new String(dictionary.getBytes(Form.textOffset(record), Form.size(record)), UTF_8);
            store.words.offer(known, code, text);
        }
        return text;
    }

    private byte[] storedBytes() {
        int length = storedLength();
        return values.getBytes(at, length);
    }

    private int storedLength() {
        at = number;
        return (int) Math.min(varint(values), Integer.MAX_VALUE);
    }
}
