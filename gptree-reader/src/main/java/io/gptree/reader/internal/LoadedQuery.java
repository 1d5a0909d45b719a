package io.gptree.reader.internal;

import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.shape.Operand;
import io.gptree.reader.internal.shape.PreparedShape;
import io.gptree.reader.internal.shape.ShapeLoader;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;

/** The geometry that a searcher is working on. Its searches all hold the one shape, which is a view of each query in turn. */
final class LoadedQuery {
    final PreparedShape shape;

    /** Whether a stored polygon counts as its rings alone. */
    boolean toEdges;

    private final PreparedShape spare;
    private @Nullable Operand operand;

    LoadedQuery(Deadline deadline) {
        this.shape = new PreparedShape(deadline);
        this.spare = new PreparedShape(deadline);
    }

    void load(Operand asked) {
        CoordinateSequence point = asked.asPoint();
        if (point != null) {
            load(point.getX(0), point.getY(0));
        } else {
            operand = asked;
            shape.view(asked.shape(spare));
        }
    }

    void load(double x, double y) {
        ShapeLoader.loadPoint(x, y, spare);
        shape.view(spare);
    }

    void shortenEdges(double length) {
        if (operand != null) {
            shape.view(operand.withShortEdges(length, spare));
        }
    }

    /** Lets go of the caller's geometry. */
    void finish() {
        operand = null;
        toEdges = false;
    }
}
