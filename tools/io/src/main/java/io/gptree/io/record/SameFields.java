package io.gptree.io.record;

import io.gptree.format.FieldType;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes a field for one that is known already, if it differs from only that one, and only in case. */
public final class SameFields extends ForwardingReader {
    private final String name;
    private final List<String> known;
    private final List<String> own;
    private final Consumer<String> warn;
    private final Map<String, String> spellings = new ConcurrentHashMap<>();

    private SameFields(String name, FeatureReader reader, List<String> known, List<String> own, Consumer<String> warn) {
        super(reader);
        this.name = name;
        this.known = known;
        this.own = own;
        this.warn = warn;
    }

    /** Takes whether to go on where the input has no list of fields, and so may use both spellings, as OpenStreetMap's tags do. */
    public static FeatureReader of(
            String name, FeatureReader reader, Collection<String> known, boolean withNoList, ReadOptions options)
            throws IOException {
        List<String> own = known.isEmpty() ? List.of() : reader.fields();
        SameFields renaming =
                new SameFields(name, reader, List.copyOf(known), own == null ? List.of() : own, options::warn);
        if (own == null ? !withNoList : renaming.spelt(own).equals(own)) {
            return reader;
        }
        renaming.facts.types = null;
        return renaming;
    }

    private List<String> spelt(List<String> fields) {
        return fields.stream().map(this::spelt).toList();
    }

    private String spelt(String field) {
        return spellings.computeIfAbsent(field, unseen -> {
            List<String> alike = known.stream().filter(field::equalsIgnoreCase).toList();
            if (alike.size() != 1
                    || alike.get(0).equals(field)
                    || own.stream().filter(field::equalsIgnoreCase).count() > 1) {
                return field;
            }
            warn.accept(name + ": the field '" + field + "' is taken for '" + alike.get(0) + "'");
            return alike.get(0);
        });
    }

    @Override
    protected RawRecord change(RawRecord record) {
        return record.map(this::renamed);
    }

    private Feature renamed(Feature feature, ValueBatch values) {
        ValueRow row = feature.properties();
        Set<String> taken = new HashSet<>(row.names());
        Map<String, FieldType> declared = new HashMap<>();
        Set<String> cells = new HashSet<>();
        for (int place = 0; place < row.size(); place++) {
            String field = row.name(place);
            String to = taken.add(spelt(field)) ? spelt(field) : field;
            values.copy(to, row, place);
            declared.compute(to, (unused, none) -> feature.typing().declared().get(field));
            if (feature.typing().isCell().test(field)) {
                cells.add(to);
            }
        }
        return feature.with(
                values.endRow(),
                new Typing(declared, cells::contains, feature.typing().mark()));
    }

    @Override
    public @Nullable List<String> fields() throws IOException {
        List<String> fields = super.fields();
        return fields == null ? null : spelt(fields);
    }
}
