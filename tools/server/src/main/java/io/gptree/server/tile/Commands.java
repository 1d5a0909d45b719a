package io.gptree.server.tile;

import io.gptree.reader.PathKind;
import java.util.Arrays;

/**
 * The geometry of one feature, as a tile draws it: in whole units, with rings wound as the standard asks. A shape that collapses on that
 * grid is drawn one unit wide, so that none goes missing.
 */
final class Commands {
    private static final int MOVE_TO = 1;
    private static final int LINE_TO = 2;
    private static final int CLOSE_PATH = 7;

    private final Protobuf drawn = new Protobuf();
    private final Protobuf whole = new Protobuf();
    private int points;
    private int penX;
    private int penY;
    private int[] xs = new int[64];
    private int[] ys = new int[64];
    private int count;
    private boolean takesHoles;

    void clear() {
        drawn.clear();
        points = 0;
        penX = 0;
        penY = 0;
    }

    int bytes() {
        return drawn.length();
    }

    Protobuf encoded() {
        return points == 0 ? drawn : whole.clear().varint(points << 3 | MOVE_TO).append(drawn);
    }

    /** Takes so many of the numbers. Points, lines and rings must not be mixed. */
    void add(PathKind kind, double[] xy, int length) {
        snap(xy, length);
        if (kind == PathKind.POINT) {
            points++;
            step(0);
        } else if (kind == PathKind.LINE) {
            if (count == 1) {
                push(xs[0] + 1, ys[0]);
            }
            draw(false);
        } else {
            addRing(kind == PathKind.SHELL);
        }
    }

    private void addRing(boolean isShell) {
        count -= count > 1 && xs[0] == xs[count - 1] && ys[0] == ys[count - 1] ? 1 : 0;
        long area = area();
        takesHoles = isShell ? area != 0 : takesHoles;
        if (isShell && area == 0) {
            becomeSliver();
            area = area();
        }
        if (isShell || (takesHoles && area != 0)) {
            draw(area > 0 != isShell);
            drawn.varint(1 << 3 | CLOSE_PATH);
        }
    }

    private void snap(double[] xy, int length) {
        count = 0;
        for (int at = 0; at < length; at += 2) {
            int x = (int) Math.rint(xy[at]);
            int y = (int) Math.rint(xy[at + 1]);
            if (count == 0 || x != xs[count - 1] || y != ys[count - 1]) {
                push(x, y);
            }
        }
    }

    private void push(int x, int y) {
        if (count == xs.length) {
            xs = Arrays.copyOf(xs, 2 * count);
            ys = Arrays.copyOf(ys, 2 * count);
        }
        xs[count] = x;
        ys[count++] = y;
    }

    /** Twice the signed area. */
    private long area() {
        long sum = 0;
        for (int i = 0, before = count - 1; i < count; before = i++) {
            sum += (long) xs[before] * ys[i] - (long) xs[i] * ys[before];
        }
        return sum;
    }

    /** A triangle between the ring's two ends. */
    private void becomeSliver() {
        int from = farthestFrom(0);
        int to = farthestFrom(from);
        int x = xs[from];
        int y = ys[from];
        int dx = xs[to] == x && ys[to] == y ? 1 : xs[to] - x;
        int dy = ys[to] - y;
        boolean isFlat = Math.abs(dx) >= Math.abs(dy);
        count = 0;
        push(x, y);
        push(x + dx, y + dy);
        push(isFlat ? x : x + 1, isFlat ? y + 1 : y);
    }

    private int farthestFrom(int vertex) {
        int farthest = vertex;
        for (int i = 0, most = 0; i < count; i++) {
            int away = Math.abs(xs[i] - xs[vertex]) + Math.abs(ys[i] - ys[vertex]);
            farthest = away > most ? i : farthest;
            most = Math.max(most, away);
        }
        return farthest;
    }

    private void draw(boolean backwards) {
        drawn.varint(1 << 3 | MOVE_TO);
        step(0);
        drawn.varint(count - 1 << 3 | LINE_TO);
        for (int i = 1; i < count; i++) {
            step(backwards ? count - i : i);
        }
    }

    private void step(int vertex) {
        drawn.varints(Protobuf.zigzag(xs[vertex] - penX), Protobuf.zigzag(ys[vertex] - penY));
        penX = xs[vertex];
        penY = ys[vertex];
    }
}
