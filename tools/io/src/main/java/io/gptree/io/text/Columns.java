package io.gptree.io.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The names of columns. */
public final class Columns {
    /** What may stand between the columns of a table. */
    public static final String SEPARATORS = ",;\t|";

    private Columns() {}

    /** Names as the header gives them, but never blank or repeated. */
    public static List<String> named(List<String> header) {
        List<String> names = new ArrayList<>();
        for (String cell : header) {
            names.add(cell.isBlank() ? "column" + (names.size() + 1) : cell.strip());
        }
        return unique(names);
    }

    /** The same names, with _2, _3 and so on after any that repeats an earlier one. */
    public static List<String> unique(List<String> names) {
        return unique(names, name -> name);
    }

    /** As {@link #unique}, where names that differ only by case repeat each other. */
    public static List<String> uniqueInAnyCase(List<String> names) {
        return unique(names, name -> name.toLowerCase(Locale.ROOT));
    }

    private static List<String> unique(List<String> names, UnaryOperator<String> fold) {
        Set<String> given = new HashSet<>(names.stream().map(fold).toList());
        Map<String, Integer> uses = new HashMap<>();
        List<String> unique = new ArrayList<>();
        for (String name : names) {
            String candidate = name;
            if (uses.putIfAbsent(fold.apply(name), 1) != null) {
                do {
                    candidate = name + "_" + uses.merge(fold.apply(name), 1, Integer::sum);
                } while (!given.add(fold.apply(candidate)));
            }
            unique.add(candidate);
        }
        return unique;
    }

    /** The key that {@link #find} would choose, or null. */
    public static @Nullable String keyOf(String wanted, Map<String, ?> byName) {
        if (byName.containsKey(wanted)) {
            return wanted;
        }
        List<String> names = List.copyOf(byName.keySet());
        int found = find(wanted, names);
        return found < 0 ? null : names.get(found);
    }

    /** The index of a name, matched exactly if possible and otherwise in any case, or -1. */
    public static int find(String wanted, List<String> names) {
        int exact = names.indexOf(wanted);
        for (int i = 0; exact < 0 && i < names.size(); i++) {
            if (names.get(i).equalsIgnoreCase(wanted)) {
                return i;
            }
        }
        return exact;
    }
}
