package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.geometry.ZOrder;
import io.gptree.format.internal.tree.Histogram;
import io.gptree.reader.GpTree;
import io.gptree.reader.OpenMode;
import java.io.IOException;
import java.nio.file.Path;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;

/**
 * The paper's Algorithm 6 on a GP-Tree file: grow a square of GHSI cells until it holds k features, measure those, and
 * widen to the k-th distance if that reaches outside. For points and lines, in plain arithmetic on the mapped bytes.
 */
final class HistogramKnn implements Contender {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private final GpTree index;
    private final IndexFile file;
    private final Histogram.Grid grid;
    private final int[] counts;
    private final int[] ordinalOfId;

    HistogramKnn(Path path) throws IOException {
        index = GpTree.open(path, OpenMode.PRELOAD);
        file = IndexFile.open(path);
        Histogram histogram = file.histogram();
        grid = histogram.grid();
        counts = new int[grid.side() * grid.side()];
        for (int i = 0; i < histogram.size(); i++) {
            counts[histogram.code(i)] = histogram.count(i);
        }
        ordinalOfId = new int[file.parts.count()];
        for (int ordinal = 0; ordinal < ordinalOfId.length; ordinal++) {
            ordinalOfId[(int) file.parts.id(ordinal)] = ordinal;
        }
    }

    @Override
    public @Nullable Answering answering(Workload workload) {
        return workload.kind() != Workload.Kind.NEAREST
                ? null
                : query -> nearest(query.getCoordinate(), (int) workload.parameter());
    }

    private long[] nearest(Coordinate point, int k) {
        int column = grid.column(point.x);
        int row = grid.row(point.y);
        int rings = 0;
        while (count(column, row, rings) < k && rings < grid.side()) {
            rings++;
        }
        Envelope square = new Envelope(
                new Coordinate(grid.x() + (column + 0.5) * grid.cellSize(), grid.y() + (row + 0.5) * grid.cellSize()));
        square.expandBy((rings + 0.5) * grid.cellSize());
        Nearest best = new Nearest(k);
        LongHashSet seen = new LongHashSet();
        measure(square, point, best, seen);
        Envelope circle = new Envelope(point);
        circle.expandBy(best.reach());
        if (!square.covers(circle)) {
            measure(circle, point, best, seen);
        }
        return best.ids();
    }

    private int count(int column, int row, int rings) {
        int count = 0;
        for (int r = Math.max(0, row - rings); r <= Math.min(grid.side() - 1, row + rings); r++) {
            for (int c = Math.max(0, column - rings); c <= Math.min(grid.side() - 1, column + rings); c++) {
                count += counts[ZOrder.code(c, r)];
            }
        }
        return count;
    }

    private void measure(Envelope box, Coordinate point, Nearest best, LongHashSet seen) {
        LineSegment segment = new LineSegment();
        for (long id : index.intersecting(FACTORY.toGeometry(box))) {
            if (!seen.add(id)) {
                continue;
            }
            int ordinal = ordinalOfId[(int) id];
            double[] xy = file.vertices.readAll(file.parts.firstVertex(ordinal), file.parts.firstVertex(ordinal + 1));
            double distance = Math.sqrt((xy[0] - point.x) * (xy[0] - point.x) + (xy[1] - point.y) * (xy[1] - point.y));
            for (int at = 2; at < xy.length; at += 2) {
                segment.p0.x = xy[at - 2];
                segment.p0.y = xy[at - 1];
                segment.p1.x = xy[at];
                segment.p1.y = xy[at + 1];
                distance = Math.min(distance, segment.distance(point));
            }
            best.offer(id, distance);
        }
    }
}
