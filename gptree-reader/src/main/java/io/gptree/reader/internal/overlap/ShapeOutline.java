package io.gptree.reader.internal.overlap;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.reader.internal.answer.StoredFeature;
import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.shape.Operand;
import io.gptree.reader.internal.shape.PreparedShape;
import io.gptree.reader.internal.shape.ShapeLoader;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** The outline of a shape on the heap. */
final class ShapeOutline implements Outline {
    final PreparedShape shape;

    private final PreparedShape spare;
    private final Box point = new Box();

    ShapeOutline(Deadline deadline) {
        this.shape = new PreparedShape(deadline);
        this.spare = new PreparedShape(deadline);
    }

    ShapeOutline load(Operand operand) {
        shape.view(operand.shape(spare));
        return this;
    }

    ShapeOutline load(StoredFeature feature) {
        IndexFile file = feature.file();
        int only = feature.onlyPart();
        if (only >= 0 && !file.parts.hasHoles(only)) {
            ShapeLoader.loadPath(file.parts, only, file.vertices, spare);
            shape.view(spare);
            return this;
        }
        // The loader of geometries puts neighbouring members together.
        Geometry geometry = feature.geometry();
        return load(Operand.forOneUse(geometry != null ? geometry : new GeometryFactory().createPoint()));
    }

    @Override
    public boolean forEachEdge(Box box, double @Nullable [] along, EdgeVisitor visitor) {
        for (int block = nextBlock(0, box, along); block >= 0; block = nextBlock(block + 1, box, along)) {
            for (int at = shape.firstEdge(block); at < shape.endEdge(block); at += 2) {
                if (Predicates.touches(shape.xy, at, box) && !visitor.visit(shape.xy, at, shape.owner(block))) {
                    return false;
                }
            }
        }
        return true;
    }

    private int nextBlock(int from, Box box, double @Nullable [] along) {
        return along == null ? shape.nextBlock(from, box) : shape.nextBlockAlong(from, along, 0);
    }

    @Override
    public Holders holders(double x, double y, Holders into) {
        into.clear();
        point.set(x, y, x, y);
        for (int block = shape.nextBlockOnRay(0, point); block >= 0; block = shape.nextBlockOnRay(block + 1, point)) {
            for (int at = shape.firstEdge(block); shape.owner(block) >= 0 && at < shape.endEdge(block); at += 2) {
                if (Predicates.crossesRay(shape.xy, at, x, y)) {
                    into.cross(shape.owner(block));
                }
            }
        }
        return into;
    }
}
