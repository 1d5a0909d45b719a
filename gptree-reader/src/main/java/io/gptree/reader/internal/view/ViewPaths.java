package io.gptree.reader.internal.view;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.geometry.Box;
import io.gptree.reader.internal.answer.Found;
import io.gptree.reader.internal.answer.Hit;
import io.gptree.reader.internal.answer.Paths;
import io.gptree.reader.internal.answer.StoredFeature;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.IntHashSet;

/** The paths of those parts of a feature that a view has picked, cut one part at a time. */
final class ViewPaths implements Paths {
    /**
     * What a search has found out of one file.
     *
     * @param members by id, the picked parts of the features that have several
     * @param roundCorner the parts that hold the frame's south-west corner
     */
    record Layer(IndexFile file, Map<Long, IntArrayList> members, IntHashSet roundCorner, PartCutter.Marks marks) {}

    record Scene(Box frame, double tolerance, boolean isThinned, List<Layer> layers) implements Found.View {
        @Override
        public Paths newPaths() {
            return new ViewPaths(this);
        }
    }

    private final Scene scene;
    private final PartCutter cutter;
    private final IntArrayList onlyPart = new IntArrayList();
    private Layer layer;
    private IntArrayList parts = onlyPart;
    private int nextPart;
    private int kind;
    private List<Piece> pieces = List.of();
    private int piece;

    private ViewPaths(Scene scene) {
        this.scene = scene;
        this.cutter = new PartCutter(scene.frame, scene.tolerance, scene.isThinned);
        this.layer = scene.layers.get(0);
    }

    @Override
    public void start(StoredFeature feature) {
        layer = scene.layers.get(Hit.layer(feature.hit()));
        onlyPart.clear();
        onlyPart.addInt((int) Hit.number(feature.hit()));
        parts = layer.members.isEmpty() ? onlyPart : layer.members.getOrDefault(feature.id(), onlyPart);
        nextPart = 0;
        pieces = List.of();
    }

    @Override
    public boolean next() {
        for (piece++; piece >= pieces.size() && nextPart < parts.size(); piece = 0) {
            int ordinal = parts.getInt(nextPart++);
            kind = layer.file.parts.kind(ordinal);
            pieces = cutter.cut(layer.file, ordinal, layer.marks, layer.roundCorner.contains(ordinal));
        }
        return piece < pieces.size();
    }

    @Override
    public int kind() {
        return kind;
    }

    @Override
    public boolean isHole() {
        return pieces.get(piece).isHole();
    }

    @Override
    public int vertexCount() {
        return pieces.get(piece).xy().length / 2;
    }

    @Override
    public double coordinate(int vertex, int axis) {
        return pieces.get(piece).xy()[2 * Objects.checkIndex(vertex, vertexCount()) + axis];
    }
}
