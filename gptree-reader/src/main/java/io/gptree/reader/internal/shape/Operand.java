package io.gptree.reader.internal.shape;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** A query's geometry, and the shapes that have been made of it, if it is to be asked again. Threads may share one. */
public final class Operand {
    private record Cut(double length, PreparedShape shape) {}

    private final Geometry geometry;
    private final boolean keeps;
    private volatile @Nullable PreparedShape whole;
    private volatile @Nullable Cut cut;

    private Operand(Geometry geometry, boolean keeps) {
        this.geometry = Objects.requireNonNull(geometry, "geometry");
        this.keeps = keeps;
    }

    public static Operand forOneUse(Geometry geometry) {
        return new Operand(geometry, false);
    }

    /** A point or a rectangle is read sooner than a shape could be made for it. */
    public static Operand forReuse(Geometry geometry) {
        return new Operand(geometry, !(geometry instanceof Point || geometry.isRectangle()));
    }

    /** The coordinates, if the geometry is a point that is not empty. */
    public @Nullable CoordinateSequence asPoint() {
        return geometry instanceof Point point && !point.isEmpty() ? point.getCoordinateSequence() : null;
    }

    /** The shape, which may be the caller's spare one. */
    public PreparedShape shape(PreparedShape spare) {
        PreparedShape shape = whole;
        if (shape == null) {
            shape = keeps ? new PreparedShape(spare.deadline, true) : spare;
            ShapeLoader.load(geometry, Double.POSITIVE_INFINITY, shape);
            if (keeps) {
                whole = shape;
            }
        }
        return shape;
    }

    /**
     * What {@link #shape} has just given, with its edges cut to about a length if any is much longer. The new vertices are few,
     * and are rounded, so they are only nearly on the edges.
     */
    public PreparedShape withShortEdges(double length, PreparedShape spare) {
        PreparedShape shape = keeps ? Objects.requireNonNull(whole) : spare;
        Cut known = cut;
        if (!(shape.bounds.extent() > length)) {
            return shape;
        } else if (known != null && known.length == length) {
            return known.shape;
        }
        double piece = ShapeLoader.pieceLength(shape, length, spare.deadline);
        if (piece < Double.POSITIVE_INFINITY) {
            shape = keeps ? new PreparedShape(spare.deadline, true) : spare;
            ShapeLoader.load(geometry, piece, shape);
        }
        if (keeps) {
            cut = new Cut(length, shape);
        }
        return shape;
    }

    /** Null unless it is a rectangle. */
    public @Nullable Envelope asBox() {
        return geometry.isRectangle() ? geometry.getEnvelopeInternal() : null;
    }
}
