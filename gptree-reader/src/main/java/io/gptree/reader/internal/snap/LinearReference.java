package io.gptree.reader.internal.snap;

import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Run;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.PlanarMetric;
import io.gptree.reader.internal.search.SearchContext;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * How far a vertex is along its feature's lines. The file holds no lengths, so they are summed. What that took on a long feature is
 * kept as {@link CumulativeLengths}, and the next query sums only from the last of those.
 */
final class LinearReference {
    /** The segments between two checkpoints of one line. A feature with no more before the vertex needs none. */
    private static final int SPACING = 4 * Run.MAX_SEGMENTS;

    private final SearchContext context;
    private final double[] xy = new double[2 * (Run.MAX_SEGMENTS + 1)];
    private Metric metric = new PlanarMetric();
    private boolean inMetres;
    /** The sum under way, and how many segments it has. */
    private double length;

    private long segments;

    LinearReference(SearchContext context) {
        this.context = context;
    }

    void measureBy(Metric by, boolean metres) {
        metric = by;
        inMetres = metres;
    }

    double to(int ordinal, long vertex) {
        long first = context.parts.firstVertex(ordinal);
        if (vertex - first <= SPACING && !context.parts.sharesId(ordinal)) {
            return sum(0, first, vertex);
        }
        CumulativeLengths.Key key = new CumulativeLengths.Key(context.file.serial, context.parts.id(ordinal), inMetres);
        CumulativeLengths known = CumulativeLengths.find(key);
        if (known == null) {
            if (sumFromStart(ordinal, vertex, SPACING)) {
                return length;
            }
            known = survey(ordinal);
            if (known == null) {
                sumFromStart(ordinal, vertex, Long.MAX_VALUE);
                return length;
            }
            known.keep(key);
        }
        int last = known.lastUpTo(vertex);
        if (last < 0 || known.vertex(last) < first) {
            throw context.parts.corrupt(ordinal, "the part is not one of its feature's");
        }
        return sum(known.length(last), known.vertex(last), vertex);
    }

    /** Returns false, with the sum unfinished, if it would have more than so many segments. */
    private boolean sumFromStart(int ordinal, long vertex, long most) {
        length = 0;
        segments = 0;
        anyLine(ordinal, line -> {
            long first = context.parts.firstVertex(line);
            long last = line == ordinal ? vertex : lastVertex(line);
            segments += last - first;
            length = segments <= most ? sum(length, first, last) : length;
            return line == ordinal || segments > most;
        });
        return segments <= most;
    }

    /** Null if there is no room for so many. */
    private @Nullable CumulativeLengths survey(int ordinal) {
        CumulativeLengths.Builder lengths = new CumulativeLengths.Builder();
        length = 0;
        boolean full = anyLine(ordinal, line -> {
            long last = lastVertex(line);
            for (long vertex = context.parts.firstVertex(line); vertex < last; vertex += SPACING) {
                if (!lengths.add(vertex, length)) {
                    return true;
                }
                length = sum(length, vertex, Math.min(last, vertex + SPACING));
            }
            return false;
        });
        return full ? null : lengths.build(context.deadline);
    }

    /** Tries each line of a part's feature, in order, until one passes. */
    private boolean anyLine(int ordinal, IntPredicate test) {
        return context.anyPart(ordinal, part -> context.parts.kind(part) == Parts.LINE && test.test(part));
    }

    private long lastVertex(int line) {
        long last = context.parts.firstVertex(line + 1) - 1;
        if (last <= context.parts.firstVertex(line) || last >= context.vertices.count()) {
            throw context.parts.corrupt(line, "a line with no segment, or that ends outside the file");
        }
        return last;
    }

    /** Adds segment by segment, so that the result is the same from whichever checkpoint it starts. */
    private double sum(double start, long from, long to) {
        double total = start;
        for (long vertex = from; vertex < to; vertex += Run.MAX_SEGMENTS) {
            int count = (int) Math.min(Run.MAX_SEGMENTS, to - vertex);
            context.vertices.read(vertex, count + 1, xy, 0);
            for (int at = 0; at < 2 * count; at += 2) {
                total += metric.length(xy[at], xy[at + 1], xy[at + 2], xy[at + 3]);
            }
            context.deadline.tick();
        }
        return total;
    }
}
