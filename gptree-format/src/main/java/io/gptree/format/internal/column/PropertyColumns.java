package io.gptree.format.internal.column;

import io.gptree.format.FieldType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.value.Spelling;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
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

    final Region dictionary;
    final Region index;
    final Region values;
    final Region rare;
    final Packed rareStarts;
    final FieldTypes types;
    final Parts parts;
    final Words words = new Words();
    final long columnCount;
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
        return new ColumnCursor(this);
    }

    @Override
    public RowCursor rows(List<String> fields) {
        if (fields.size() != types.count()) {
            throw dictionary.corrupt(0, types.count() + " fields have " + fields.size() + " names");
        }
        long table = FIELDS_OFFSET + fieldCount * FIELD_BYTES;
        return new ColumnRows(
                this,
                fields,
                LongStream.range(0, columnCount)
                        .mapToInt(column -> dictionary.getInt(table + column * Integer.BYTES))
                        .filter(field -> field < fields.size())
                        .toArray());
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
        ColumnCursor cell = new ColumnCursor(this);
        Object value = cell.moveTo(row, field).value();
        return hasSpelling(field) && cell.moveTo(row, types.spellingOf(field)).value() instanceof String pattern
                ? Spelling.asWritten(pattern, value)
                : value;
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
        counts.forEach((form, count) -> ways.add(form == Form.WORD ? form.encoding + " of " + count : form.encoding));
        ways.remove("");
        return String.join(", ", ways);
    }

    long recordOf(int field) {
        if (field < 0 || field >= fieldCount) {
            throw dictionary.corrupt(0, "there is no field " + field);
        }
        return FIELDS_OFFSET + (long) field * FIELD_BYTES;
    }

    Form formOf(long record) {
        Form form = Form.of(record);
        if (form == null) {
            throw dictionary.corrupt(0, "a form of an unknown kind");
        }
        return form;
    }
}
