package io.gptree.io.build;

import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.text.Text;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Picks a feature's id and the properties to keep. Names match exactly if they can, and otherwise in any case. */
public final class FieldChoice {
    private static final double MAX_EXACT_INTEGER = 0x1p53;

    private final @Nullable String idField;
    private final @Nullable List<String> kept;
    private final Set<String> found = ConcurrentHashMap.newKeySet();

    private volatile boolean passedOver;

    /** With no id field the id is the position, and with no list every field is kept. */
    public FieldChoice(@Nullable String idField, @Nullable List<String> kept) {
        this.idField = idField;
        this.kept = kept;
    }

    /** The fields that the user named. */
    Set<String> named() {
        Set<String> named = new HashSet<>(kept == null ? List.of() : kept);
        Optional.ofNullable(idField).ifPresent(named::add);
        return named;
    }

    boolean hasIdField() {
        return idField != null;
    }

    boolean keepsAll() {
        return kept == null;
    }

    /** Null if there is no id field. */
    @Nullable
    Long id(long position, Map<String, @Nullable Object> properties) {
        if (idField == null) {
            if (position == 0) {
                passedOver = properties.get(Objects.toString(keyOf("id", properties), "")) instanceof Long;
            }
            return null;
        }
        String key = keyOf(idField, properties);
        if (key == null) {
            throw new BadRecordException("there is no field '" + idField + "' for --id among " + properties.keySet());
        }
        Object value = properties.get(key);
        if (value instanceof Double number && number == Math.rint(number) && Math.abs(number) <= MAX_EXACT_INTEGER) {
            return number.longValue();
        }
        try {
            return value instanceof Long number
                    ? number
                    : Long.parseLong(Text.of(value).strip());
        } catch (NumberFormatException e) {
            throw new BadRecordException("the id " + BadRecordException.quote(Text.of(value)) + " in field '" + key
                    + "' is not a 64-bit integer");
        }
    }

    Map<String, @Nullable Object> keep(Map<String, @Nullable Object> properties) {
        if (kept == null) {
            return properties;
        }
        Map<String, @Nullable Object> chosen = new LinkedHashMap<>();
        for (String wanted : kept) {
            String key = keyOf(wanted, properties);
            if (key != null) {
                found.add(wanted);
                chosen.put(key, properties.get(key));
            }
        }
        return chosen;
    }

    /** Whether ids are positions though the first feature has an integer named id. */
    public boolean passedOverIdField() {
        return passedOver;
    }

    /** The wanted fields that no feature had. */
    List<String> neverFound() {
        return kept == null
                ? List.of()
                : kept.stream().filter(name -> !found.contains(name)).toList();
    }

    private static @Nullable String keyOf(String wanted, Map<String, @Nullable Object> properties) {
        return properties.containsKey(wanted)
                ? wanted
                : properties.keySet().stream()
                        .filter(wanted::equalsIgnoreCase)
                        .findFirst()
                        .orElse(null);
    }
}
