package io.gptree.io.csv;

import io.gptree.format.value.ValueBatch;
import io.gptree.io.text.Values;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** The cells of a row, as ranges of the text that they were found in, so that a number is parsed where it lies. */
final class CsvCells extends AbstractList<String> implements RandomAccess {
    private final String text;
    private final int[] bounds;

    /** The cells that are texts of their own, as one with an escaped quote is. */
    private final @Nullable String @Nullable [] own;

    CsvCells(String text, int[] bounds, @Nullable String @Nullable [] own) {
        this.text = text;
        this.bounds = bounds;
        this.own = own;
    }

    static CsvCells of(List<String> cells) {
        int[] bounds = new int[2 * cells.size()];
        Arrays.setAll(bounds, i -> i % 2 * cells.get(i / 2).length());
        return new CsvCells("", bounds, cells.toArray(new String[0]));
    }

    @Override
    public int size() {
        return bounds.length / 2;
    }

    @Override
    public String get(int column) {
        return sourceOf(column).substring(bounds[2 * column], bounds[2 * column + 1]);
    }

    private String sourceOf(int column) {
        String cell = own == null ? null : own[column];
        return cell == null ? text : cell;
    }

    /** NaN unless it is a plain number. */
    double number(int column) {
        return Values.number(sourceOf(column), bounds[2 * column], bounds[2 * column + 1]);
    }

    void put(int column, String name, ValueBatch row) {
        Values.putCell(row, name, sourceOf(column), bounds[2 * column], bounds[2 * column + 1]);
    }

    /** Roughly. */
    long bytes() {
        long bytes = 0;
        for (int i = 0; i < bounds.length; i += 2) {
            bytes += bounds[i + 1] - bounds[i] + Long.BYTES;
        }
        return bytes;
    }
}
