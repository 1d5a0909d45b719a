package io.gptree.cli.join;

import io.gptree.cli.command.UsageException;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.FieldPicker;
import io.gptree.io.text.Columns;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a join takes from each row of its input.
 *
 * @param isWholeRow whether the rows' text can be copied as it stands
 * @param wkt whether the geometry goes into a column that the input did not have
 */
record Carried(List<String> columns, FieldPicker picker, boolean isWholeRow, boolean wkt) {

    static Carried of(List<String> fields, FeatureReader reader, @Nullable List<String> keep) {
        boolean verbatim = reader.isVerbatim();
        if (keep == null) {
            return new Carried(fields, new FieldPicker(fields), verbatim, !verbatim);
        }
        List<String> known =
                Columns.unique(Stream.concat(fields.stream(), Stream.of("wkt")).toList());
        Set<Integer> places = new LinkedHashSet<>(reader.stored() != null ? List.of(0) : List.of());
        for (String name : keep) {
            int place = Columns.find(name, known);
            if (place < 0) {
                throw new UsageException("--keep names '" + name + "', which is not among " + String.join(", ", known));
            }
            places.add(place);
        }
        boolean wkt = places.remove(fields.size());
        List<String> columns = places.stream().map(fields::get).toList();
        return new Carried(columns, new FieldPicker(columns), false, wkt);
    }

    ValueRow valuesOf(ValueRow row, ValueBatch values) {
        return picker.copy(row, values).endRow();
    }
}
