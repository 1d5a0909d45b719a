package io.gptree.format.internal.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.FieldType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.storage.Bits;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.value.Spelling;
import io.gptree.format.value.TypedValue;
import java.nio.MappedByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The properties of version 2, as cells of a {@link Form} and a number, in the order of the tree. A field that many features have is a
 * column, packed in blocks of 256 rows. The cells of the rare fields lie together, a row at a time, so a thousand tags cost what is
 * there. A value's handle is its row. {@link ColumnEncoder} writes all this.
 *
 * <pre>
 * dictionary  0 columns (8)   8 fields (8)   16 a record for each field, the field of each column (4 each), forms and their texts
 * field       0 column, or -1 if rare (4)   4 forms (4)   8 offset of the forms (8)   16 bytes that it takes in the file (8)
 * index       for each block of rows, a header for each column
 * header      0 base number (8)   8 offset of the bits (8)   16 base code (4)   20 width of a code (1)   21 of a number (1)   22 zero (2)
 * rare        where each row's cells start, then those: varints of the field, of twice the code plus 1 if a number follows, of that
 * </pre>
 */
public final class PropertyColumns implements PropertyStore {
    static final int BLOCK_SHIFT = 8;
    static final int HEADER_BYTES = 24;
    static final int FIELDS_OFFSET = 16;
    static final int FIELD_BYTES = 24;
    static final int RARE = -1;

    private static final int MOST_FORMS_KEPT = 1 << 11;
    private static final long[] NO_FORMS = {};

    private final Region dictionary;
    private final Region index;
    private final Region values;
    private final Region rare;
    private final Packed rareStarts;
    private final FieldTypes types;
    private final Parts parts;
    private final Words words = new Words();
    private final long columnCount;
    private final long fieldCount;

    public PropertyColumns(Region dictionary, Region index, Region values, Region rare, FieldTypes types, Parts parts) {
        this.types = types;
        this.dictionary = dictionary;
        this.index = index;
        this.values = values;
        this.rare = rare;
        this.rareStarts = new Packed(rare, 0);
        this.parts = parts;
        this.columnCount = dictionary.getLong(0);
        this.fieldCount = dictionary.getLong(Long.BYTES);
        if (columnCount < 0 || columnCount > fieldCount || fieldCount > 2 * Limits.MAX_FIELDS + 1) {
            throw dictionary.corrupt(0, columnCount + " columns of " + fieldCount + " fields");
        }
    }

    @Override
    public PropertyCursor cursor() {
        return new Reading();
    }

    @Override
    public Map<String, @Nullable Object> getAll(long row, List<String> fields) {
        if (fields.size() != types.count()) {
            throw dictionary.corrupt(0, types.count() + " fields have " + fields.size() + " names");
        }
        Map<String, @Nullable Object> all = new LinkedHashMap<>();
        Reading cell = new Reading();
        Reading rareCell = new Reading();
        rareCell.startRare(row);
        boolean moreRare = rareCell.nextRare();
        for (long column = 0; column <= columnCount; column++) {
            int field = column < columnCount
                    ? dictionary.getInt(FIELDS_OFFSET + fieldCount * FIELD_BYTES + column * Integer.BYTES)
                    : Integer.MAX_VALUE;
            for (; moreRare && rareCell.field < field; moreRare = rareCell.nextRare()) {
                rareCell.addTo(all, fields);
            }
            if (column < columnCount) {
                cell.moveTo(row, field).addTo(all, fields);
            }
        }
        return all;
    }

    @Override
    public @Nullable FieldType typeOf(int field) {
        return types.typeOf(field);
    }

    @Override
    public boolean hasSpelling(int field) {
        return types.spellingOf(field) != FieldTypes.NONE;
    }

    @Override
    public @Nullable Object asWritten(long row, int field) {
        Reading cell = new Reading();
        Object value = cell.moveTo(row, field).value();
        if (hasSpelling(field) && cell.moveTo(row, types.spellingOf(field)).value() instanceof String pattern) {
            return Spelling.apply(pattern, value == null ? "" : TypedValue.text(value));
        }
        return value;
    }

    @Override
    public boolean isAllNull(int field) {
        return formsOf(field).allMatch(form -> form == Form.ABSENT || form == Form.NULL);
    }

    private Stream<Form> formsOf(int field) {
        long record = recordOf(field);
        return IntStream.range(0, dictionary.getInt(record + 4))
                .mapToObj(
                        code -> formOf(dictionary.getLong(dictionary.getLong(record + 8) + (long) code * Form.BYTES)));
    }

    /** The bytes that a field takes in the file, with its spelling. */
    public long bytesOf(int field) {
        return dictionary.getLong(recordOf(field) + 16)
                + (hasSpelling(field) ? dictionary.getLong(recordOf(types.spellingOf(field)) + 16) : 0);
    }

    /** How a field is stored, in words. */
    public String encodingOf(int field) {
        long record = recordOf(field);
        Map<Form, Integer> counts = new EnumMap<>(Form.class);
        formsOf(field).forEach(form -> counts.merge(form, 1, Integer::sum));
        Set<String> ways = new LinkedHashSet<>(List.of(dictionary.getInt(record) == RARE ? "sparse" : "column"));
        counts.forEach((form, count) -> ways.add(
                switch (form) {
                    case ABSENT, NULL -> "";
                    case FALSE, TRUE -> "booleans";
                    case WORD -> "dictionary of " + count;
                    case ID -> "the id";
                    case KEY -> "the key";
                    case INTEGER -> "packed integers";
                    case DECIMAL -> "packed decimals";
                    case DOUBLE -> "doubles";
                    case NUMBERED -> "prefix and number";
                    case TEXT -> "plain text";
                    case BINARY -> "plain bytes";
                }));
        ways.remove("");
        return String.join(", ", ways);
    }

    private long recordOf(int field) {
        if (field < 0 || field >= fieldCount) {
            throw dictionary.corrupt(0, "there is no field " + field);
        }
        return FIELDS_OFFSET + (long) field * FIELD_BYTES;
    }

    private Form formOf(long record) {
        Form form = Form.of(record);
        if (form == null) {
            throw dictionary.corrupt(0, "a form of an unknown kind");
        }
        return form;
    }

    private final class Reading implements PropertyCursor {
        private long row;
        private int field = -1;
        private int column;
        private int formCount;
        private long forms;
        private int code;
        private long number;
        private boolean isTime;
        private @Nullable Reading keyCell;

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

        @Override
        public Reading moveTo(long newRow, int newField) {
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
                long record = recordOf(next);
                column = dictionary.getInt(record);
                formCount = dictionary.getInt(record + 4);
                forms = dictionary.getLong(record + 8);
                field = next;
                isTime = types.isTime(next);
                texts = null;
                knownForms = NO_FORMS;
                block = Long.MIN_VALUE;
            }
        }

        private void readHeader() {
            long header = ((row >> BLOCK_SHIFT) * columnCount + column) * HEADER_BYTES;
            long widths = index.getLong(header + 16);
            baseNumber = index.getLong(header);
            firstBit = index.getLong(header + 8) * Byte.SIZE;
            baseCode = (int) widths;
            codeWidth = (int) (widths >> 32) & 0xFF;
            numberWidth = (int) (widths >> 40) & 0xFF;
            block = row >> BLOCK_SHIFT;
        }

        void startRare(long newRow) {
            row = newRow;
            at = rareStarts.end() + rareStarts.get(row);
            end = rareStarts.end() + rareStarts.get(row + 1);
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
            long ofField = varint(rare);
            long flagged = varint(rare);
            long zigzag = (flagged & 1) == 0 ? 0 : varint(rare);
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

        void addTo(Map<String, @Nullable Object> all, List<String> fields) {
            if (formOf(record()) != Form.ABSENT && field < fields.size()) {
                long nextCell = at;
                all.put(fields.get(field), value());
                at = nextCell;
            }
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
            return formOf(record()).kind <= Form.WORD.kind;
        }

        @Override
        public boolean isOrdered() {
            return formOf(record()) == Form.INTEGER || formOf(record()) == Form.DECIMAL;
        }

        @Override
        public PropertyCursor withNumber(long other) {
            number = other;
            return this;
        }

        @Override
        public void survey(int base, long picked, int ofField, int[] codes, long[] numbers) {
            long ownRows = picked & ~parts.sharingIds(base, picked);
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
            return switch (formOf(record)) {
                case ABSENT, NULL -> into.setNull();
                case FALSE -> into.set(false);
                case TRUE -> into.set(true);
                case WORD -> into.setText(dictionary, Form.textOffset(record), Form.size(record));
                case ID -> into.set(parts.id(row));
                case KEY -> key().read(into);
                case INTEGER -> into.set(number);
                case DECIMAL -> into.set(Form.toDouble(number, Form.size(record)));
                case DOUBLE -> into.set(Double.longBitsToDouble(number));
                case NUMBERED -> into.setNumbered(dictionary, Form.textOffset(record), Form.size(record), number);
                case TEXT -> {
                    int length = storedLength();
                    yield into.setText(values, at, length);
                }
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
                    into.numbers[i] = parts.id(rows[i]);
                }
            }
            into.words = texts();
        }

        /** As a {@link CellBatch} holds it. */
        private long formWithCode() {
            long record = record();
            hasIds |= formOf(record) == Form.ID;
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
            return switch (formOf(record)) {
                case ABSENT, NULL -> null;
                case FALSE -> false;
                case TRUE -> true;
                case WORD -> textOf(record);
                case ID -> parts.id(row);
                case KEY -> key().value();
                case INTEGER -> number;
                case DECIMAL -> Form.toDouble(number, Form.size(record));
                case DOUBLE -> Double.longBitsToDouble(number);
                case NUMBERED -> Form.numbered(textOf(record), number);
                case TEXT -> new String(storedBytes(), UTF_8);
                case BINARY -> storedBytes();
            };
        }

        private Reading key() {
            if (field == types.keyField()) {
                throw dictionary.corrupt(forms, "a key stands for itself");
            } else if (keyCell == null) {
                keyCell = new Reading();
            }
            return keyCell.moveTo(row, types.keyField());
        }

        private @Nullable String[] texts() {
            if (texts == null) {
                texts = words.of(field, formCount);
            }
            return texts;
        }

        private String textOf(long record) {
            @Nullable String[] known = texts();
            String text = code < known.length ? known[code] : null;
            if (text == null) {
                text = new String(dictionary.getBytes(Form.textOffset(record), Form.size(record)), UTF_8);
                words.offer(known, code, text);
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
}
