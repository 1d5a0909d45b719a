package io.gptree.reader.internal.view;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a path, and keeps its stretches within a frame, less the vertices that are too close to tell apart. */
final class Chains {
    private final Box frame;
    private final double tolerance;
    private final List<double[]> ended = new ArrayList<>();
    private double[] xy = new double[128];
    private int length;
    private boolean startedInside;
    private double x;
    private double y;
    private int sides;

    Chains(Box frame, double tolerance) {
        this.frame = frame;
        this.tolerance = tolerance;
    }

    void start(double startX, double startY) {
        ended.clear();
        length = 0;
        moveTo(startX, startY);
        startedInside = isInside();
        if (startedInside) {
            add(x, y);
        }
    }

    /** With no line, so only from outside to outside. */
    void moveTo(double nextX, double nextY) {
        x = nextX;
        y = nextY;
        sides = frame.sidesBeyond(x, y);
    }

    boolean isInside() {
        return sides == 0;
    }

    /** To the last vertex that was kept. Only for a path that is inside. */
    boolean isNear(double nextX, double nextY) {
        return isWithin(1, nextX, nextY);
    }

    /** As {@link #isNear}, by so many tolerances. */
    boolean isWithin(int tolerances, double nextX, double nextY) {
        double reach = tolerances * tolerance;
        return Math.abs(nextX - xy[length - 2]) < reach && Math.abs(nextY - xy[length - 1]) < reach;
    }

    void lineTo(double nextX, double nextY) {
        int nextSides = frame.sidesBeyond(nextX, nextY);
        if ((sides | nextSides) == 0) {
            if (!isNear(nextX, nextY)) {
                add(nextX, nextY);
            }
        } else if ((sides & nextSides) == 0) {
            cross(nextX, nextY, nextSides == 0);
        }
        x = nextX;
        y = nextY;
        sides = nextSides;
    }

    /** As {@link #lineTo} for each segment of a run that is known to stay inside. */
    void followInside(Run run) {
        double[] next = run.xy;
        for (int at = 2; at <= run.end(); at += 2) {
            if (!isNear(next[at], next[at + 1])) {
                add(next[at], next[at + 1]);
            }
        }
        x = next[run.end()];
        y = next[run.end() + 1];
    }

    /** Liang and Barsky's clipping. */
    private void cross(double nextX, double nextY, boolean endsInside) {
        double dx = nextX - x;
        double dy = nextY - y;
        double enters = Math.max(
                dx == 0 ? 0 : ((dx > 0 ? frame.minX : frame.maxX) - x) / dx,
                dy == 0 ? 0 : ((dy > 0 ? frame.minY : frame.maxY) - y) / dy);
        double leaves = Math.min(
                dx == 0 ? 1 : ((dx > 0 ? frame.maxX : frame.minX) - x) / dx,
                dy == 0 ? 1 : ((dy > 0 ? frame.maxY : frame.minY) - y) / dy);
        if (!isInside() && !endsInside && enters >= leaves) {
            return;
        } else if (!isInside()) {
            addOnFrame(x + enters * dx, y + enters * dy);
        }
        if (endsInside) {
            add(nextX, nextY);
        } else {
            addOnFrame(x + leaves * dx, y + leaves * dy);
            ended.add(Arrays.copyOf(xy, length));
            length = 0;
        }
    }

    private void addOnFrame(double nearX, double nearY) {
        add(Math.max(frame.minX, Math.min(frame.maxX, nearX)), Math.max(frame.minY, Math.min(frame.maxY, nearY)));
    }

    private void add(double keptX, double keptY) {
        if (length == xy.length) {
            xy = Arrays.copyOf(xy, 2 * length);
        }
        xy[length++] = keptX;
        xy[length++] = keptY;
    }

    /** Returns the path if it stayed inside. Otherwise it adds the stretches to a list, and those of a ring start and end on the frame. */
    double @Nullable [] finish(boolean isRing, List<double[]> stretches) {
        if (isInside() && (x != xy[length - 2] || y != xy[length - 1])) {
            add(x, y);
        }
        if (startedInside && ended.isEmpty()) {
            return Arrays.copyOf(xy, length);
        } else if (isInside() && isRing && startedInside) {
            double[] first = ended.get(0);
            double[] joined = Arrays.copyOf(xy, length + first.length - 2);
            System.arraycopy(first, 2, joined, length, first.length - 2);
            ended.set(0, joined);
        } else if (isInside()) {
            ended.add(Arrays.copyOf(xy, length));
        }
        stretches.addAll(ended);
        return null;
    }
}
