package io.gptree.reader.internal.answer;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.geometry.Vertices;
import java.util.Objects;

/** The paths of a feature as they are stored. It decodes a few vertices at a time, so a feature of any size takes no room. */
public final class PathReader implements Paths {

    private static final int WINDOW = Run.MAX_SEGMENTS;

    private static final int NONE = Integer.MIN_VALUE;

    private final double[] xy = new double[2 * WINDOW];
    private final Features.PartWalk members = new Features.PartWalk();
    private Parts parts;
    private Vertices vertices;

    private int ordinal = NONE;
    private long start;
    private long end;
    private long partEnd;
    private boolean isHole;

    private int windowStart;
    private int windowLength;

    public PathReader(StoredFeature feature) {
        this.parts = feature.file().parts;
        this.vertices = feature.file().vertices;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void start(StoredFeature feature) {
        IndexFile file = feature.file();
        if (parts != file.parts) {
            parts = file.parts;
            vertices = file.vertices;
            ordinal = NONE;
        }
        feature.startParts(members);
        end = partEnd;
    }

    @Override
    public boolean next() {
        isHole = end < partEnd;
        start = end;
        if (!isHole) {
            int next = members.next();
            if (next < 0) {
                return false;
            }
            // Hits mostly follow each other.
            start = next == ordinal + 1 ? partEnd : parts.firstVertex(next);
            partEnd = parts.firstVertex(next + 1);
            ordinal = next;
        }
        end = parts.hasAnyHole() && parts.hasHoles(ordinal) ? parts.pathEnd(ordinal, start) : partEnd;
        vertices.requirePath(start, end);
        load(0);
        return true;
    }

    private void load(int first) {
        windowStart = first;
        windowLength = Math.min(WINDOW, vertexCount() - first);
        vertices.read(start + first, windowLength, xy, 0);
    }

    @Override
    public int kind() {
        return parts.kind(ordinal);
    }

    @Override
    public boolean isHole() {
        return isHole;
    }

    @Override
    public int vertexCount() {
        return (int) (end - start);
    }

    @Override
    public double coordinate(int vertex, int axis) {
        if (Integer.compareUnsigned(vertex - windowStart, windowLength) >= 0) {
            load(Objects.checkIndex(vertex, vertexCount()) / WINDOW * WINDOW);
        }
        return xy[2 * (vertex - windowStart) + axis];
    }
}
