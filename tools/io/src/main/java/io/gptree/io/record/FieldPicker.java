package io.gptree.io.record;

import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Takes some fields out of rows that each have their own. Threads may share one. */
public final class FieldPicker {
    private final List<String> wanted;
    private final Map<String, Integer> columns = new HashMap<>();

    /** For each that is wanted, the first column of that name. */
    private final int[] firsts;

    private final int[] inOrder;

    public FieldPicker(List<String> wanted) {
        this.wanted = List.copyOf(wanted);
        this.inOrder = IntStream.range(0, wanted.size()).toArray();
        this.firsts = IntStream.of(inOrder)
                .map(column -> columns.computeIfAbsent(wanted.get(column), name -> column))
                .toArray();
    }

    /** For each wanted field, its place in the row or -1. The caller leaves the array as it is. */
    public int[] placesIn(ValueRow row) {
        int same = 0;
        while (same < Math.min(row.size(), inOrder.length) && row.name(same).equals(wanted.get(same))) {
            same++;
        }
        if (same == inOrder.length) {
            return inOrder;
        }
        int[] places = new int[firsts.length];
        Arrays.fill(places, -1);
        for (int place = 0; place < row.size(); place++) {
            Integer column = columns.get(row.name(place));
            if (column != null) {
                places[column] = place;
            }
        }
        Arrays.setAll(places, column -> places[firsts[column]]);
        return places;
    }

    /** Those that the row lacks are absent. */
    public ValueBatch copy(ValueRow row, ValueBatch into) {
        int[] places = placesIn(row);
        for (int column = 0; column < places.length; column++) {
            if (places[column] < 0) {
                into.putAbsent(wanted.get(column));
            } else {
                into.copy(wanted.get(column), row, places[column]);
            }
        }
        return into;
    }
}
