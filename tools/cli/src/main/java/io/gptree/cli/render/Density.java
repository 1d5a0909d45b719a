package io.gptree.cli.render;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.ZOrder;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Histogram;
import io.gptree.io.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Draws how many features lie where: from the GHSI, or from the tree's own counts where the view is finer than that. */
final class Density {
    private static final double MIN_PIXELS = 2;
    private static final double MAX_PIXELS = 8;

    private record Tile(double x, double y, double size, double count) {}

    private final Viewport view;
    private final List<Tile> tiles = new ArrayList<>();
    private double unit;

    Density(IndexFile file, Viewport view) {

        this.view = view;
        Histogram histogram = file.histogram();
        if (view.pixels(histogram.grid().cellSize()) <= MAX_PIXELS) {
            addHistogram(histogram);
        } else {
            unit = Math.scalb(1.0, Math.getExponent(2 * MIN_PIXELS / view.pixels(1)));
            new Cursor(file.tree).walk(this::addNode);
        }
    }

    /** Neighbouring codes share a prefix, so coarser cells are runs of the list. */
    private void addHistogram(Histogram histogram) {
        Histogram.Grid grid = histogram.grid();
        int merged = 0;
        while (merged < grid.level() && view.pixels(grid.cellSize() * (1 << merged)) < MIN_PIXELS) {
            merged++;
        }
        unit = grid.cellSize() * (1 << merged);
        Map<Integer, Long> counts = new TreeMap<>();
        for (int i = 0; i < histogram.size(); i++) {
            counts.merge(histogram.code(i) >>> 2 * merged, (long) histogram.count(i), Long::sum);
        }
        counts.forEach((code, count) -> tiles.add(
                new Tile(grid.x() + ZOrder.column(code) * unit, grid.y() + ZOrder.row(code) * unit, unit, count)));
    }

    private boolean addNode(Cursor cell) {
        int count = cell.endHome() - cell.firstHome();
        if (count <= 0 || !view.shows(cell.cell(new Box()))) {
            return false;
        }
        if (cell.size() <= unit || cell.isLeaf()) {
            double size = Math.max(unit, cell.size());
            tiles.add(new Tile(cell.x(), cell.y(), size, count * Math.pow(unit / size, 2)));
        }
        return cell.size() > unit;
    }

    /** Draws the tiles in steps of equal ratio, and adds those steps to the legend. */
    void draw(Canvas canvas, Map<String, Style> legend) {
        double most = tiles.stream().mapToDouble(Tile::count).max().orElse(1);
        int steps = Style.DENSITY.size();
        long ratio = Math.max(2, (long) Math.ceil(Math.pow(most + 1, 1.0 / steps)));
        for (Tile tile : tiles) {
            int step = (int) (Math.log(Math.max(1, tile.count)) / Math.log((double) ratio) + 1e-9);
            var square = view.square(tile.x, tile.y, tile.size * 1.02);
            if (!square.isEmpty()) {
                canvas.draw(square, Style.DENSITY.get(Math.min(steps - 1, step)));
            }
        }
        for (int step = 0; step < steps && Math.pow((double) ratio, step) <= Math.max(1, most); step++) {
            legend.put(
                    step == 0
                            ? "under " + ratio + " a cell"
                            : Numbers.count(Math.round(Math.pow((double) ratio, step))) + "+",
                    Style.DENSITY.get(step));
        }
    }
}
