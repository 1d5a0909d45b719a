package io.gptree.writer.internal.tree;

import io.gptree.format.internal.geometry.Box;
import io.gptree.writer.internal.workspace.SpillingLongs;
import java.io.IOException;

/**
 * The runs of segments that reach each cell on the way down. The pieces of one part are adjacent. A child's pieces lie
 * on top of its parent's, and are dropped by moving the top back.
 */
final class PieceStack {
    /** A flag of the build alone: the piece is a small part, uncut. */
    static final long WHOLE = 1L << 60;

    private static final int WORDS = 6;

    private final SpillingLongs words;
    private long top;

    PieceStack(SpillingLongs words) {
        this.words = words;
    }

    long top() {
        return top;
    }

    void truncate(long size) {
        top = size;
    }

    void push(int ordinal, long run, Box box) throws IOException {
        long at = WORDS * top++;
        words.set(at, ordinal);
        words.set(at + 1, run);
        words.set(at + 2, Double.doubleToRawLongBits(box.minX));
        words.set(at + 3, Double.doubleToRawLongBits(box.minY));
        words.set(at + 4, Double.doubleToRawLongBits(box.maxX));
        words.set(at + 5, Double.doubleToRawLongBits(box.maxY));
    }

    int ordinal(long piece) {
        return (int) words.get(WORDS * piece);
    }

    /** As in {@link Runs}, except that a path's first run is marked as such in every cell. */
    long run(long piece) {
        return words.get(WORDS * piece + 1);
    }

    void addFlag(long piece, long flag) throws IOException {
        words.set(WORDS * piece + 1, run(piece) | flag);
    }

    Box box(long piece, Box into) {
        long at = WORDS * piece;
        return into.set(number(at + 2), number(at + 3), number(at + 4), number(at + 5));
    }

    /** Where the pieces of one part end. */
    long endOfPart(long piece, long limit) {
        int ordinal = ordinal(piece);
        long end = piece + 1;
        while (end < limit && ordinal(end) == ordinal) {
            end++;
        }
        return end;
    }

    private double number(long at) {
        return Double.longBitsToDouble(words.get(at));
    }
}
