package io.gptree.server.tile;

import java.util.Arrays;
import org.locationtech.jts.geom.Envelope;

/** Takes latitudes to a tile's y, by straight lines between a few exact ones. That is right to a thirtieth of a unit. */
final class Latitudes {
    private final Tile tile;
    private final double south;
    private final double stepsADegree;
    private final double[] exact;

    Latitudes(Tile tile) {
        Envelope box = tile.box(Tile.MARGIN + 1);
        this.tile = tile;
        this.south = box.getMinY();
        this.exact = new double[(int) (2 * box.getHeight() / (tile.straightLength() * tile.leastDegreesAUnit())) + 2];
        this.stepsADegree = (exact.length - 1) / box.getHeight();
        Arrays.setAll(exact, step -> tile.yOf(south + step / stepsADegree));
    }

    double yOf(double latitude) {
        double steps = (latitude - south) * stepsADegree;
        int step = (int) steps;
        return steps >= 0 && step < exact.length - 1
                ? exact[step] + (steps - step) * (exact[step + 1] - exact[step])
                : tile.yOf(latitude);
    }
}
