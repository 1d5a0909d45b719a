package io.gptree.spark;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.locationtech.jts.geom.Envelope;

/**
 * Cells that cover the plane, each with about the same share of a sample. A cell has its west and south sides.
 *
 * <p>A feature goes to every cell that its box meets, so a pair may be found in several. It belongs to the one that holds the
 * south-west corner of where the two boxes overlap. That is the cell in whose columns one of the boxes starts, and in whose
 * rows one of them starts.
 */
sealed interface Tiling extends Serializable {
    int STARTS_IN_COLUMNS = 1;
    int STARTS_IN_ROWS = 2;
    int STARTS_HERE = STARTS_IN_COLUMNS | STARTS_IN_ROWS;

    /** A place, and the bytes of data that it stands for. */
    record Sample(double x, double y, double bytes) implements Serializable {}

    interface Visitor {
        void visit(int cell, int starts);
    }

    /** The number after that of the last cell. */
    int end();

    /** Visits the cells that a box meets. {@code starts} says how the box starts within this whole tiling. */
    void visit(Envelope box, int starts, Visitor visitor);

    record Cell(int number) implements Tiling {
        @Override
        public int end() {
            return number + 1;
        }

        @Override
        public void visit(Envelope box, int starts, Visitor visitor) {
            visitor.visit(number, starts);
        }
    }

    record Split(boolean byX, double at, Tiling low, Tiling high) implements Tiling {
        @Override
        public int end() {
            return high.end();
        }

        @Override
        public void visit(Envelope box, int starts, Visitor visitor) {
            boolean startsLow = (byX ? box.getMinX() : box.getMinY()) < at;
            if (startsLow) {
                low.visit(box, starts, visitor);
            }
            if ((byX ? box.getMaxX() : box.getMaxY()) >= at) {
                high.visit(box, startsLow ? starts & ~(byX ? STARTS_IN_COLUMNS : STARTS_IN_ROWS) : starts, visitor);
            }
        }
    }

    /** Halves the samples by weight, across their longer side, into so many cells, or fewer where they lie at one place. */
    static Tiling of(List<Sample> samples, int cells, int firstNumber) {
        Envelope box = new Envelope();
        samples.forEach(sample -> box.expandToInclude(sample.x, sample.y));
        if (cells == 1 || !(box.maxExtent() > 0)) {
            return new Cell(firstNumber);
        }
        boolean byX = box.getWidth() >= box.getHeight();
        ToDoubleFunction<Sample> place = byX ? Sample::x : Sample::y;
        List<Sample> sorted =
                samples.stream().sorted(Comparator.comparingDouble(place)).toList();
        int lowCells = cells / 2;
        double wanted = sorted.stream().mapToDouble(Sample::bytes).sum() * lowCells / cells;
        int cut = 0;
        double bytes = 0;
        for (int i = 1; i < sorted.size() && (cut == 0 || bytes < wanted); i++) {
            bytes += sorted.get(i - 1).bytes;
            cut = place.applyAsDouble(sorted.get(i)) > place.applyAsDouble(sorted.get(i - 1)) ? i : cut;
        }
        Tiling low = of(sorted.subList(0, cut), lowCells, firstNumber);
        Tiling high = of(sorted.subList(cut, sorted.size()), cells - (low.end() - firstNumber), low.end());
        return new Split(byX, place.applyAsDouble(sorted.get(cut)), low, high);
    }
}
