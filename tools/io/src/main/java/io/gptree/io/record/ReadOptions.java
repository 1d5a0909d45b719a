package io.gptree.io.record;

import io.gptree.format.FieldType;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Columns;
import io.gptree.reader.Filter;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@link Setting}s that are given, and who hears of warnings. Immutable: each {@code with} method returns a copy. */
public final class ReadOptions {
    /** Those that only some inputs have a use for. */
    private static final List<Map.Entry<Setting<?>, String>> USES = List.of(
            Map.entry(Setting.X, "no input is a table or Parquet"),
            Map.entry(Setting.Y, "no input is a table or Parquet"),
            Map.entry(Setting.GEOMETRY, "no input is a table or Parquet"),
            Map.entry(Setting.NO_HEADER, "no input is a table"),
            Map.entry(Setting.LON_FIRST, "no input is a table with both coordinates in one column"),
            Map.entry(Setting.ENCODING, "no input is text or a shapefile"),
            Map.entry(Setting.LAYER, "no input is a GeoPackage, or a zip or a folder with such a file"),
            Map.entry(Setting.TYPES, "it is for build, and for a join into GeoJSON or Parquet"));

    private final Map<Setting<?>, Object> values;
    private final Consumer<String> warnings;

    /** What the inputs have had a use for. All copies share it. */
    private final Set<Setting<?>> heeded;

    public ReadOptions(Consumer<String> warnings) {
        this(Map.of(), warnings, ConcurrentHashMap.newKeySet());
    }

    private ReadOptions(Map<Setting<?>, Object> values, Consumer<String> warnings, Set<Setting<?>> heeded) {
        this.values = values;
        this.warnings = warnings;
        this.heeded = heeded;
    }

    /** Null or false takes it away. */
    public <T> ReadOptions with(Setting<T> option, @Nullable T value) {
        Map<Setting<?>, Object> changed = new HashMap<>(values);
        changed.compute(option, (unused, old) -> Boolean.FALSE.equals(value) ? null : value);
        return new ReadOptions(changed, warnings, heeded);
    }

    public ReadOptions withWarnings(Consumer<String> listener) {
        return new ReadOptions(values, listener, heeded);
    }

    /** The same options for a reading of their own. */
    public ReadOptions afresh() {
        return new ReadOptions(values, warnings, ConcurrentHashMap.newKeySet());
    }

    /** Tells only the first of the warnings that have the same gist. */
    public ReadOptions withEachWarningOnce(UnaryOperator<String> gist) {
        Set<String> told = ConcurrentHashMap.newKeySet();
        return withWarnings(message -> {
            if (told.add(gist.apply(message))) {
                warn(message);
            }
        });
    }

    @SuppressWarnings("unchecked") // Only with puts a value there.
    public <T> @Nullable T get(Setting<T> option) {
        return (T) values.get(option);
    }

    public boolean has(Setting<?> option) {
        return values.containsKey(option);
    }

    public void warn(String message) {
        warnings.accept(message);
    }

    /** Tells that an input is of a format that these apply to. */
    public void heed(Setting<?>... options) {
        Collections.addAll(heeded, options);
    }

    /** For when all inputs have been read, since an option may be meant for only one of them. */
    public void warnOfUnheeded() {
        USES.stream()
                .filter(use -> has(use.getKey()) && !heeded.contains(use.getKey()))
                .forEach(use -> warn(use.getKey() + " had no effect, since " + use.getValue()));
    }

    public Map<String, FieldType> types() {
        return Objects.requireNonNullElse(get(Setting.TYPES), Map.of());
    }

    /** The one that the user gave, if any. A name matches exactly if it can, and otherwise in any case. */
    public @Nullable FieldType typeOf(String field) {
        String key = has(Setting.TYPES) ? Columns.keyOf(field, types()) : null;
        return key == null ? null : types().get(key);
    }

    /** With those that a filter tests. */
    public List<String> namedFields() {
        Filter filter = get(Setting.WHERE);
        List<String> named = Objects.requireNonNullElse(get(Setting.NAMED_FIELDS), List.of());
        return filter == null
                ? named
                : Stream.concat(named.stream(), filter.fields().stream()).toList();
    }

    public boolean wants(String field) {
        return !has(Setting.ONLY_NAMED_FIELDS)
                || namedFields().stream()
                        .anyMatch(name -> name.equalsIgnoreCase(field)
                                || name.regionMatches(true, 0, field + ".", 0, field.length() + 1));
    }

    /** The names that the user gave which may lead into a field, as names.primary does. */
    public List<String> paths() {
        return namedFields().stream()
                .filter(name -> name.contains("."))
                .distinct()
                .toList();
    }

    public InputException noSuchLayer(String file, List<String> layers, String kind) {
        String problem = has(Setting.LAYER)
                ? " holds no " + kind + " '" + get(Setting.LAYER) + "'"
                : " holds more than one " + kind;
        return new InputException(file
                + (layers.isEmpty()
                        ? " holds no " + kind
                        : problem + "; give " + Setting.LAYER + " with one of: " + String.join(", ", layers)));
    }
}
