package io.gptree.io.types;

import io.gptree.format.FieldType;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueRow;
import io.gptree.io.record.Feature;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Columns;
import java.io.Closeable;
import java.io.IOException;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Sees every feature of some inputs, in order, and then tells their fields' types. Its memory follows the number of fields. */
public final class Survey implements Closeable {
    private final ReadOptions options;
    private final Set<String> settled;
    private final Map<String, FieldSurvey> fields = new LinkedHashMap<>();
    private final Respellings respellings = new Respellings(Respellings.MOST_HELD);
    private final TypedValue reader = new TypedValue();

    public Survey(ReadOptions options) {
        this(options, Set.of());
    }

    /** Takes the fields that have a type already, whose values need leave no doubt. */
    public Survey(ReadOptions options, Set<String> settled) {
        this.options = options;
        this.settled = settled;
        options.heed(Setting.TYPES);
    }

    public void add(Feature feature, Supplier<String> place) {
        FieldSurvey last = null;
        ValueRow row = feature.properties();
        for (int i = 0; i < row.size(); i++) {
            FieldSurvey field = last == null ? null : last.follower;
            if (field == null || !field.name.equals(row.name(i))) {
                field = fields.computeIfAbsent(
                        row.name(i), name -> new FieldSurvey(name, new CellSurvey(fields.size(), respellings), reader));
            }
            if (last != null && !field.equals(last.follower)) {
                last.follower = field;
            }
            field.add(row, i, feature.typing(), place);
            last = field;
        }
    }

    public List<String> fields() {
        return List.copyOf(fields.keySet());
    }

    /** How many features have a field, if only as null. */
    public long count(String name) {
        FieldSurvey field = fields.get(name);
        return field == null ? 0 : field.count;
    }

    /** Those of the fields that have one. It ends the survey, and gives its warnings. */
    public Map<String, FieldType> types() throws IOException {
        for (String given : options.types().keySet()) {
            if (!fields.isEmpty() && Columns.find(given, fields()) < 0) {
                throw new InputException(Setting.TYPES + " names '" + given + "', which is not among the fields "
                        + String.join(", ", fields()));
            }
        }
        BitSet unique = new BitSet();
        fields.values().stream()
                .filter(FieldSurvey::isOpen)
                .mapToInt(field -> field.cells.suspectSeries())
                .filter(series -> series >= 0)
                .forEach(unique::set);
        respellings.clearRespelt(unique);
        Map<String, FieldType> types = new LinkedHashMap<>();
        fields.forEach((name, field) -> {
            int series = field.cells.suspectSeries();
            FieldType given = options.typeOf(name);
            FieldType type = given != null
                    ? given
                    : field.type(
                            series >= 0 && !unique.get(series), settled.contains(name) ? unused -> {} : options::warn);
            if (type != null) {
                types.put(name, type);
            }
        });
        return types;
    }

    @Override
    public void close() throws IOException {
        respellings.close();
    }
}
