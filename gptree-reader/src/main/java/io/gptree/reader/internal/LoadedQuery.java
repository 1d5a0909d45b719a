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
    private boolean isShortened;

    LoadedQuery(Deadline deadline) {
        this.shape = new PreparedShape(deadline);
        this.spare = new PreparedShape(deadline);
    }

    /** Does nothing if it is loaded already, as it is for a patch after its base. */
    @SuppressWarnings("ReferenceEquality")
    void load(Operand asked) {
        CoordinateSequence point = asked.asPoint();
        if (point != null) {
            load(point.getX(0), point.getY(0));
        } else if (asked != operand || isShortened) {
            isShortened = false;
            operand = asked;
            shape.view(asked.shape(spare));
        }
    }

    void load(double x, double y) {
        operand = null;
        ShapeLoader.loadPoint(x, y, spare);
        shape.view(spare);
    }

    void shortenEdges(double length) {
        if (operand != null) {
            isShortened = shape.bounds.extent() > length;
            shape.view(operand.withShortEdges(length, spare));
        }
    }

    /** Lets go of the caller's geometry. */
    void finish() {
        operand = null;
        toEdges = false;
    }
}
