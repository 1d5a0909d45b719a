package io.gptree.writer.internal.stage;

import io.gptree.format.internal.geometry.Vertices;

/** Finds the fewest decimals, if any, at which every coordinate survives being stored as a 32-bit integer. */
final class DecimalDetector {
    private int decimals;
    private double scale = 1;

    void observe(double[] coordinates, int count) {
        for (int i = 0; i < count && decimals != Vertices.RAW; i++) {
            // What survives with some decimals survives with more, so earlier coordinates need no second look.
            while (decimals != Vertices.RAW && !survives(coordinates[i])) {
                decimals = decimals == Vertices.MAX_DECIMALS ? Vertices.RAW : decimals + 1;
                scale = Vertices.scale(decimals);
            }
        }
    }

    /** The decimals, or {@link Vertices#RAW}, given the largest absolute coordinate. */
    int result(double magnitude) {
        return Math.rint(magnitude * scale) <= Integer.MAX_VALUE ? decimals : Vertices.RAW;
    }

    /** Compares bits, so that -0.0 does not pass as 0. */
    private boolean survives(double coordinate) {
        return Double.doubleToRawLongBits(Vertices.encode(coordinate, scale) / scale)
                == Double.doubleToRawLongBits(coordinate);
    }
}
