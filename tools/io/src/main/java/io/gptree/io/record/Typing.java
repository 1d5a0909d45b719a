package io.gptree.io.record;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Notation;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What an input says of a feature's fields.
 *
 * @param isCell whether a field's values are a table's cells, whose type must be found from their text
 * @param mark the table's decimal mark, or {@code USUAL} if that is not known
 */
public record Typing(Map<String, FieldType> declared, Predicate<String> isCell, Notation mark) {
    public static final Typing NONE = of(Map.of());
    private static final FieldType JSON = FieldType.of(FieldType.Kind.JSON);

    public static Typing of(Map<String, FieldType> declared) {
        return new Typing(declared, field -> false, Notation.POINT);
    }

    public Typing withCells(Set<String> fields) {
        return new Typing(declared, isCell.or(fields::contains), mark);
    }

    public Typing withJson(String field) {
        Map<String, FieldType> more = new HashMap<>(declared);
        more.put(field, JSON);
        return new Typing(more, isCell, mark);
    }
}
