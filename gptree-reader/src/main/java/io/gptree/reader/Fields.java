package io.gptree.reader;

import io.gptree.format.internal.IndexFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;

/** The fields of one index, by name. It does not hold the file. */
final class Fields {

    private final Map<String, Field> byName = new LinkedHashMap<>();

    Fields(IndexFile file) {
        List<String> names = file.metadata().fields();
        for (int number = 0; number < names.size(); number++) {
            byName.putIfAbsent(
                    names.get(number),
                    new Field(this, number, names.get(number), file.properties().typeOf(number)));
        }
    }

    Field named(String name) {
        Field field = byName.get(name);
        if (field == null) {
            throw new NoSuchElementException("no field is named '" + name + "'; the fields are " + byName.keySet());
        }
        return field;
    }

    @SuppressWarnings("ReferenceEquality")
    Field own(Field field) {
        return field.owner == this ? field : named(field.name());
    }
}
