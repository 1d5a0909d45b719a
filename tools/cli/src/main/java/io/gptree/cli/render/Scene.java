package io.gptree.cli.render;

import io.gptree.format.internal.Layer;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Leaf;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What a viewport shows of an index: its parts and leaves, unless there are too many to draw. */
final class Scene {
    private static final int MAX_PARTS = 100_000;
    private static final long MAX_VERTICES = 20_000_000;
    private static final double MIN_CELL_PIXELS = 3;

    final Set<Integer> ordinals = new TreeSet<>();
    final List<Box> interiorCells = new ArrayList<>();
    final List<Box> boundaryCells = new ArrayList<>();

    private final Layer layer;
    private final Viewport view;
    private long vertices;
    private final Leaf leaf;

    Scene(Layer layer, Viewport view) {
        this.layer = layer;
        this.view = view;
        this.leaf = new Leaf(layer.file.tree);
        new Cursor(layer.file.tree).walk(this::enter);
    }

    boolean isTooMuch() {
        return ordinals.size() > MAX_PARTS || vertices > MAX_VERTICES;
    }

    private boolean enter(Cursor cell) {
        Box square = cell.cell(new Box());
        if (isTooMuch() || !view.shows(square)) {
            return false;
        }
        // A cell whose children would be specks stands for them all.
        boolean drawn = cell.depth() == 0 || view.pixels(cell.size()) >= MIN_CELL_PIXELS;
        if (!cell.isLeaf()) {
            if (drawn && view.pixels(cell.size()) < 2 * MIN_CELL_PIXELS) {
                boundaryCells.add(square);
            }
            return true;
        }
        leaf.read(cell);
        for (int ordinal = cell.firstHome(); ordinal < cell.endHome() && !isTooMuch(); ordinal++) {
            add(ordinal);
        }
        for (int i = 0; i < leaf.entryCount() && !isTooMuch(); i++) {
            add(leaf.entry(i).ordinal());
        }
        if (drawn && !layer.file.summary.extent().isEmpty()) {
            (leaf.entryCount() == 0 && cell.firstHome() == cell.endHome() ? interiorCells : boundaryCells).add(square);
        }
        return true;
    }

    private void add(int ordinal) {
        if (!layer.isGone(ordinal) && ordinals.add(ordinal)) {
            vertices += layer.file.parts.firstVertex(ordinal + 1) - layer.file.parts.firstVertex(ordinal);
        }
    }
}
