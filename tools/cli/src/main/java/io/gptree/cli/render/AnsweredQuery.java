package io.gptree.cli.render;

import io.gptree.reader.QueryStats;
import io.gptree.reader.internal.search.Trace;
import io.gptree.reader.internal.shape.Verdict;
import java.util.LinkedHashMap;
import java.util.Map;
import org.locationtech.jts.geom.Geometry;

/** A query's geometry, with what {@code explain} told of it. */
public record AnsweredQuery(Geometry geometry, QueryStats stats) {
    private static final int MAX_CELLS = 200_000;

    record Cell(double x, double y, double size) {}

    Trace trace() {
        return (Trace) stats;
    }

    /** Only the last cell of each way down: a cell is dropped when one of its children comes. */
    Map<Cell, Verdict> lastCells() {
        Map<Cell, Verdict> cells = new LinkedHashMap<>();
        for (Trace.Cell cell : trace().cells()) {
            double parent = 2 * cell.size();
            cells.remove(new Cell(
                    Math.floor(cell.x() / parent) * parent + 0.0,
                    Math.floor(cell.y() / parent) * parent + 0.0,
                    parent));
            if (cells.size() < MAX_CELLS) {
                cells.putIfAbsent(new Cell(cell.x() + 0.0, cell.y() + 0.0, cell.size()), cell.verdict());
            }
        }
        return cells;
    }
}
