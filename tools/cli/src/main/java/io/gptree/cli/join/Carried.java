package io.gptree.cli.join;

import io.gptree.cli.command.UsageException;
import io.gptree.io.index.StoredFields;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.Row;
import io.gptree.io.text.Columns;
import io.gptree.reader.FeatureCursor;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a join takes from each row of its input.
 *
 * @param places where those columns stand among the input's own, or null if they are all of them
 * @param wkt whether the geometry goes into a column that the input did not have
 */
record Carried(List<String> columns, @Nullable List<Integer> places, boolean verbatim, boolean wkt) {
    static Carried of(List<String> fields, FeatureReader reader, @Nullable List<String> keep) {
        boolean verbatim = reader.isVerbatim();
        if (keep == null) {
            return new Carried(fields, null, verbatim, !verbatim);
        }
        List<String> known =
                Columns.unique(Stream.concat(fields.stream(), Stream.of("wkt")).toList());
        Set<Integer> places = new LinkedHashSet<>(reader.index() != null ? List.of(0) : List.of());
        for (String name : keep) {
            int place = Columns.find(name, known);
            if (place < 0) {
                throw new UsageException("--keep names '" + name + "', which is not among " + String.join(", ", known));
            }
            places.add(place);
        }
        boolean wkt = places.remove(fields.size());
        return new Carried(places.stream().map(fields::get).toList(), List.copyOf(places), verbatim, wkt);
    }

    /** Whether the rows' text can be copied as it stands. */
    boolean isWholeRow() {
        return verbatim && places == null;
    }

    /** For a row that is a feature of an index, whose id stands before its fields. */
    List<?> valuesOf(StoredFields rows, List<String> fields, FeatureCursor row) {
        List<@Nullable Object> values = new ArrayList<>(columns.size());
        values.add(rows.shownId(row));
        if (columns.size() > 1) {
            Map<String, @Nullable Object> stored = rows.properties(row);
            for (int i = 1; i < columns.size(); i++) {
                values.add(stored.getOrDefault(fields.get((places == null ? i : places.get(i)) - 1), Row.ABSENT));
            }
        }
        return values;
    }

    List<?> valuesOf(Feature feature) {
        if (isWholeRow()) {
            return feature.cells();
        }
        List<@Nullable Object> values = new ArrayList<>(columns.size());
        for (int i = 0; i < columns.size(); i++) {
            values.add(
                    verbatim && places != null
                            ? feature.cells().get(places.get(i))
                            : feature.properties().getOrDefault(columns.get(i), Row.ABSENT));
        }
        return values;
    }
}
