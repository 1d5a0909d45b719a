package io.gptree.reader;

import io.gptree.format.FieldType;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A field of an index, from {@link GpTree#field}. Immutable. Used with another index, or another version, it stands for the field of that name there. */
public final class Field {

    final Fields owner;
    final int number;

    /** Null where the values are of several types. */
    final FieldType.@Nullable Kind kind;

    private final String name;
    private final @Nullable FieldType type;

    Field(Fields owner, int number, String name, @Nullable FieldType type) {
        this.owner = owner;
        this.number = number;
        this.name = name;
        this.type = type;
        this.kind = type == null ? null : type.kind();
    }

    boolean mayBe(FieldType.Kind wanted) {
        return kind == wanted || kind == null;
    }

    /** As the index spells it. */
    public String name() {
        return name;
    }

    /** As {@link GpTree#fieldType}. */
    public Optional<FieldType> type() {
        return Optional.ofNullable(type);
    }

    @Override
    public String toString() {
        return name;
    }
}
