package io.gptree.io.parquet;

import io.gptree.format.FieldType;
import io.gptree.format.value.Tag;
import io.gptree.format.value.TimeLayout;
import io.gptree.format.value.ValueBatch;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Puts the values of a column that is not nested into rows. The usual types are never boxed, and a word of a dictionary is decoded once. */
final class ColumnValues extends PrimitiveConverter {
    private static final int MOST_WORDS = 1 << 16;
    private static final int LONGEST_WORD = 1 << 7;

    private final Type column;
    private final String name;
    private final @Nullable FieldType type;
    private final ValueBatch row;
    private final Consumer<String> unfit;
    private final boolean isPlainInteger;
    private final boolean isTime;
    private @Nullable Dictionary dictionary;
    private @Nullable Object[] words = {};

    /** Tells the name of the column when a value is not one of its type. A null then stands for that. */
    ColumnValues(Type column, ValueBatch row, Consumer<String> unfit) {
        this.column = column;
        this.name = column.getName();
        this.type = ParquetTypes.of(column);
        this.row = row;
        this.unfit = unfit;
        this.isPlainInteger = type != null
                && type.kind() == FieldType.Kind.INTEGER
                && !ParquetValues.isUnsigned(column.getLogicalTypeAnnotation());
        this.isTime = type != null && type.kind().isTime();
    }

    @Override
    public void addBoolean(boolean value) {
        row.put(name, value);
    }

    @Override
    public void addDouble(double value) {
        row.putDouble(name, value);
    }

    @Override
    public void addFloat(float value) {
        row.put(name, property(value));
    }

    @Override
    public void addInt(int value) {
        if (!addNumber(value)) {
            row.put(name, property(value));
        }
    }

    @Override
    public void addLong(long value) {
        if (!addNumber(value)) {
            row.put(name, property(value));
        }
    }

    private boolean addNumber(long value) {
        if (isPlainInteger) {
            row.putLong(name, value);
        }
        return isPlainInteger || (isTime && addTime(Objects.requireNonNull(type), value));
    }

    /** Its text has no zeros at the end of its fraction. */
    private boolean addTime(FieldType of, long value) {
        long ticks = value;
        int digits = of.scale();
        for (; digits > 0 && ticks % 10 == 0; digits--) {
            ticks /= 10;
        }
        int layout = of.kind() == FieldType.Kind.DATE
                ? TimeLayout.DATE
                : TimeLayout.ofSeconds(digits, of.kind() == FieldType.Kind.TIMESTAMPTZ);
        boolean fits = TimeLayout.isInRange(layout, ticks);
        if (fits) {
            row.put(name, Tag.TIME, layout, ticks);
        }
        return fits;
    }

    @Override
    public void addBinary(Binary value) {
        row.put(name, property(value));
    }

    @Override
    public boolean hasDictionarySupport() {
        return column.asPrimitiveType().getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.BINARY;
    }

    @Override
    public void setDictionary(Dictionary ofChunk) {
        dictionary = ofChunk;
        words = new Object[Math.min(MOST_WORDS, ofChunk.getMaxId() + 1)];
    }

    @Override
    public void addValueFromDictionary(int code) {
        Object word = code < words.length ? words[code] : null;
        if (word == null) {
            Binary value = Objects.requireNonNull(dictionary).decodeToBinary(code);
            word = property(value);
            if (code < words.length && value.length() <= LONGEST_WORD) {
                words[code] = word;
            }
        }
        row.put(name, word);
    }

    private @Nullable Object property(Object raw) {
        try {
            return ParquetValues.property(column, raw);
        } catch (RuntimeException e) {
            unfit.accept(name);
            return null;
        }
    }
}
