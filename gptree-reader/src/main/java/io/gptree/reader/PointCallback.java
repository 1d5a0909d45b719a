package io.gptree.reader;

/** Takes the matches of an array of points. */
@FunctionalInterface
public interface PointCallback {
    /** Takes a point's place in the arrays and a feature that holds it, and returns false to stop. */
    boolean test(int point, long id);
}
