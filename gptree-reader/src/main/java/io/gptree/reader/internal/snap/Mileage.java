package io.gptree.reader.internal.snap;

import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Parts;
import io.gptree.reader.internal.filter.Deadline;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.PlanarMetric;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * How far a vertex is along its feature's lines. The file holds no lengths, so they are summed. What that took on a long
 * line is kept, as a milestone for each stretch, and the next query sums only from the last of those.
 */
final class Mileage {
    private static final int STRETCH = Entry.MAX_SEGMENTS;
    private static final int STRETCHES_PER_MILESTONE = 4;
    private static final int MILESTONE = STRETCH * STRETCHES_PER_MILESTONE;

    /** Half of what an idle searcher may hold. */
    private static final int MAX_KEPT = 1 << 16;

    private static final int WORDS_PER_LINE = 8;

    private final IndexFile file;
    private final double[] xy = new double[2 * (STRETCH + 1)];

    /** By ordinal: the lengths from the feature's start to every milestone of the part. */
    private final Int2ObjectHashMap<double[]> milestones = new Int2ObjectHashMap<>();

    private final Deadline deadline;
    private Metric metric = new PlanarMetric();
    private int kept;

    Mileage(IndexFile file, Deadline deadline) {
        this.file = file;
        this.deadline = deadline;
    }

    double to(int ordinal, long vertex, Metric by) {
        if (by != metric && kept > 0) {
            forget();
        }
        metric = by;
        long first = file.parts.firstVertex(ordinal);
        if (vertex - first < MILESTONE && !file.parts.sharesId(ordinal)) {
            return sum(0, first, vertex);
        }
        double[] known = milestones.get(ordinal);
        if (known == null) {
            known = survey(ordinal);
        }
        int last = (int) Math.min(known.length - 1L, (vertex - first) / spacing(ordinal));
        return sum(known[last], first + last * spacing(ordinal), vertex);
    }

    /** Wider on a line whose milestones would not otherwise fit. */
    private long spacing(int ordinal) {
        return MILESTONE * (1 + segments(ordinal) / (MILESTONE * (MAX_KEPT / 2L)));
    }

    private long segments(int ordinal) {
        long segments = file.parts.firstVertex(ordinal + 1) - file.parts.firstVertex(ordinal) - 1;
        if (segments < 0 || segments >= file.vertices.count()) {
            throw file.parts.corrupt(ordinal, "a line of " + segments + " segments");
        }
        return segments;
    }

    private double[] survey(int ordinal) {
        long first = file.parts.firstVertex(ordinal);
        long spacing = spacing(ordinal);
        double[] known = new double[(int) (segments(ordinal) / spacing) + 1];
        if (file.parts.sharesId(ordinal)) {
            file.features.anyPart(file.features.rowOfListed(file.parts.id(ordinal)), file.parts, part -> {
                if (part != ordinal && file.parts.kind(part) == Parts.LINE) {
                    known[0] =
                            sum(known[0], file.parts.firstVertex(part), file.parts.firstVertex(part) + segments(part));
                }
                return part == ordinal;
            });
        }
        for (int i = 1; i < known.length; i++) {
            known[i] = sum(known[i - 1], first + (i - 1) * spacing, first + i * spacing);
        }
        if (kept + known.length + WORDS_PER_LINE > MAX_KEPT) {
            forget();
        }
        milestones.put(ordinal, known);
        kept += known.length + WORDS_PER_LINE;
        return known;
    }

    /** Adds segment by segment, so that the result is the same from whichever milestone it starts. */
    private double sum(double start, long from, long to) {
        double length = start;
        for (long vertex = from; vertex < to; vertex += STRETCH) {
            int segments = (int) Math.min(STRETCH, to - vertex);
            file.vertices.read(vertex, segments + 1, xy, 0);
            for (int at = 0; at < 2 * segments; at += 2) {
                length += metric.length(xy[at], xy[at + 1], xy[at + 2], xy[at + 3]);
            }
            deadline.tick();
        }
        return length;
    }

    private void forget() {
        milestones.clear();
        kept = 0;
    }
}
