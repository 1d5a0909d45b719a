package io.gptree.reader.internal.answer;

/** Steps through the points, lines and rings of a feature. */
public interface Paths {
    /** Stands before the first path. */
    void start(StoredFeature feature);

    boolean next();

    /** As {@code Parts.kind}. */
    int kind();

    boolean isHole();

    int vertexCount();

    /** The axis is 0 for x, and 1 for y. */
    double coordinate(int vertex, int axis);
}
