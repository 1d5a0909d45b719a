package io.gptree.io.build;

import io.gptree.format.FieldType;
import io.gptree.format.value.Numeral;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.record.Feature;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Columns;
import io.gptree.io.text.Text;
import io.gptree.io.text.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Picks a feature's id and the properties to keep. Names match exactly if they can, and otherwise in any case. */
final class FieldChoice {
    private static final double MAX_EXACT_INTEGER = 0x1p53;

    final @Nullable String idField;
    private final @Nullable List<String> kept;

    private final boolean namesRepeat;
    private final Set<String> found = ConcurrentHashMap.newKeySet();

    private volatile boolean passedOver;

    /** With no id field the id is the position, and with no list every field is kept. */
    FieldChoice(ReadOptions options) {
        this.idField = options.get(Setting.ID);
        this.kept = options.get(Setting.FIELDS);
        this.namesRepeat = kept != null && !Columns.uniqueInAnyCase(kept).equals(kept);
    }

    /** The same options, with the fields that are to be read. */
    ReadOptions narrow(ReadOptions options) {
        List<String> named = new ArrayList<>(Objects.requireNonNullElse(options.get(Setting.NAMED_FIELDS), List.of()));
        named.addAll(Objects.requireNonNullElse(kept, List.of()));
        Optional.ofNullable(idField).ifPresent(named::add);
        return options.with(Setting.NAMED_FIELDS, named).with(Setting.ONLY_NAMED_FIELDS, kept != null);
    }

    /**
     * The feature with the integer in its id field, or with the field's text for a key, or with both if that text is another spelling of the
     * integer.
     */
    Feature identify(long position, Feature feature) {
        ValueRow properties = feature.properties();
        if (idField == null) {
            if (position == 0) {
                passedOver = properties.get(Objects.toString(Columns.keyOf("id", properties), "")) instanceof Long;
            }
            return feature;
        }
        String field = Columns.keyOf(idField, properties);
        if (field == null) {
            throw new BadRecordException(
                    "there is no field '" + idField + "' for " + Setting.ID + " among " + properties.keySet());
        }
        Object value = properties.get(field);
        if (value instanceof Long number) {
            return feature.knownBy(number, null);
        }
        String text = Text.of(value);
        if (text.isBlank()) {
            throw new BadRecordException("the id in field '" + field + "' is empty");
        }
        Long number = integerOf(text.strip());
        FieldType declared = feature.typing().declared().get(field);
        boolean hasSpelling = feature.typing().isCell().test(field)
                || (value instanceof String
                        && (declared == null || !declared.kind().isNumber()));
        return feature.knownBy(number, number == null ? text : hasSpelling ? text.strip() : null);
    }

    private static @Nullable Long integerOf(String text) {
        Numeral numeral = new Numeral();
        double number = Values.number(numeral, text, 0, text.length());
        if (number != Math.rint(number)) {
            return null;
        }
        return numeral.isInteger()
                ? Long.valueOf(numeral.integer())
                : Math.abs(number) <= MAX_EXACT_INTEGER ? Long.valueOf((long) number) : null;
    }

    ValueRow keep(ValueRow properties, ValueBatch chosen) {
        if (kept == null) {
            return properties;
        }
        for (String wanted : kept) {
            int place = Columns.find(wanted, properties.names());
            if (place >= 0) {
                found.add(wanted);
                chosen.copy(properties.name(place), properties, place);
            }
        }
        return namesRepeat ? chosen.endRowOfMembers() : chosen.endRow();
    }

    boolean passedOverIdField() {
        return passedOver;
    }

    /** The wanted fields that no feature had. */
    List<String> neverFound() {
        return kept == null
                ? List.of()
                : kept.stream().filter(name -> !found.contains(name)).toList();
    }
}
