package io.gptree.format.internal.tree;

import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.util.Arrays;

/**
 * For cells with many parts at home, the few features that everything in them is of. A search that has done with those can pass the
 * cell by, however many parts they have. Cells go by their ranges of ordinals, and of several with one range the highest counts.
 *
 * <pre>
 * 0 end ordinal (4)   4 first ordinal (4)   8 a part of each feature, the last repeated to make eight (4 each)
 * </pre>
 */
public final class Owners {
    public static final int MAX_FEATURES = 8;
    public static final int BYTES = (2 + MAX_FEATURES) * Integer.BYTES;
    public static final long UNKNOWN = -1;
    private static final int MIN_PARTS = 64;

    private final Region region;

    /** Takes the numbers of the records, one by one. */
    private interface Receiver<E extends Exception> {
        void take(int number) throws E;
    }

    public Owners(Region region) {
        this.region = region;
    }

    public long count() {
        return region.length() / BYTES;
    }

    /** The record of a cell, or {@link #UNKNOWN}. */
    public long find(Cursor cell) {
        long low = 0;
        long high = cell.endHome() - cell.firstHome() < MIN_PARTS ? 0 : count();
        while (low < high) {
            long middle = (low + high) >>> 1;
            int end = region.getInt(middle * BYTES);
            int order = end != cell.endHome()
                    ? Integer.compare(end, cell.endHome())
                    : Integer.compare(cell.firstHome(), region.getInt(middle * BYTES + 4));
            if (order == 0) {
                return middle;
            }
            low = order < 0 ? middle + 1 : low;
            high = order < 0 ? high : middle;
        }
        return UNKNOWN;
    }

    /** A part of one of a record's features. */
    public int part(long record, int feature) {
        return region.getInt(record * BYTES + (2L + feature) * Integer.BYTES);
    }

    public static void write(Sink out, Tree tree, Parts parts) throws IOException {
        derive(tree, parts, number -> out.reserve(Integer.BYTES).putInt(number));
    }

    /** Checks that the records are those that the tree gives. There may also be none. */
    public void verify(Tree tree, Parts parts) {
        long[] offset = {0};
        if (count() > 0) {
            derive(tree, parts, number -> {
                if (region.getInt(offset[0]) != number) {
                    throw region.corrupt(offset[0], "the record is not what the tree gives");
                }
                offset[0] += Integer.BYTES;
            });
        }
        if (offset[0] != region.length()) {
            throw region.corrupt(offset[0], "the record is of no cell");
        }
    }

    private static <E extends Exception> void derive(Tree tree, Parts parts, Receiver<E> receiver) throws E {
        Cursor cell = new Cursor(tree);
        Leaf leaf = new Leaf(tree);
        for (int root = 0; root < tree.rootCount(); root++) {
            cell.moveToRoot(root);
            derive(cell, leaf, parts, -1, receiver);
        }
    }

    /** Gives the records children first, which is their order. Returns the cell's own features. */
    private static <E extends Exception> Few derive(
            Cursor cell, Leaf leaf, Parts parts, int homesAbove, Receiver<E> receiver) throws E {
        int homes = cell.endHome() - cell.firstHome();
        Few few = new Few(parts);
        if (cell.isLeaf()) {
            leaf.read(cell).ordinals().forEach(few::add);
        }
        for (int left = cell.children(); left != 0; left &= left - 1) {
            cell.moveToChild(Integer.numberOfTrailingZeros(left));
            Few below = derive(cell, leaf, parts, homes, receiver);
            Arrays.stream(below.ordinals, 0, below.size).forEach(few::add);
            cell.moveToParent();
        }
        if (homes >= MIN_PARTS && homes != homesAbove && few.size > 0 && few.size <= MAX_FEATURES) {
            receiver.take(cell.endHome());
            receiver.take(cell.firstHome());
            for (int feature = 0; feature < MAX_FEATURES; feature++) {
                receiver.take(few.ordinals[Math.min(feature, few.size - 1)]);
            }
        }
        return few;
    }

    /** The first part met of each feature, up to one too many. */
    private static final class Few {
        final int[] ordinals = new int[MAX_FEATURES + 1];
        int size;
        private final long[] ids = new long[MAX_FEATURES + 1];
        private final Parts parts;

        Few(Parts parts) {
            this.parts = parts;
        }

        void add(int ordinal) {
            if (size <= MAX_FEATURES) {
                int found = 0;
                ids[size] = parts.id(ordinal);
                ordinals[size] = ordinal;
                while (ids[found] != ids[size]) {
                    found++;
                }
                size += found == size ? 1 : 0;
            }
        }
    }
}
