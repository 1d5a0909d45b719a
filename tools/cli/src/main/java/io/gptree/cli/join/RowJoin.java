package io.gptree.cli.join;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.cli.query.Feed;
import io.gptree.cli.query.Matching;
import io.gptree.cli.query.RowStep;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.csv.CsvWriter;
import io.gptree.io.record.Feature;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.RowBlock;
import io.gptree.io.record.RowWriter;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.stream.InputSystem;
import io.gptree.io.stream.Pipeline;
import io.gptree.reader.FeatureCursor;
import java.io.IOException;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * A join by one query for each row. The input comes in blocks only for a plain look-up.
 *
 * @param left whether a row that matches nothing is written too
 */
record RowJoin(Matching matching, InputSystem system, Feed feed, RowFilter filter, boolean excludeSelf, boolean left)
        implements Joining {
    private static final int LINES_CHARS = 1 << 20;

    private @Nullable PointMatches matchAll(RowBlock.@Nullable Points points) throws InputException {
        return points == null ? null : PointMatches.of(points, matching.queries, system);
    }

    /** Rows keep their own coordinates, in the one system that the output names. */
    @Override
    public void writeRows(Carried carried, boolean withGeometry, RowWriter writer) throws IOException {
        Crs main = system.main();
        Reprojection toOutput = main == null || !withGeometry ? null : new Reprojection(main, feed.terminal()::warn);
        int added = matching.columns("").size();
        feed.run(turn -> new RowStep(writer.newBatch(turn)) {
            private final Predicate<Map<String, ?>> test = filter.newTest();

            @Override
            public void apply(long position, Feature feature, RawRecord record, ValueBatch values) throws IOException {
                if (!test.test(feature.properties())) {
                    return;
                }
                ValueRow before = carried.valuesOf(feature.properties(), values);
                TimeLimit time = matching.startTime();
                Geometry query = matching.place(feature, system, time);
                Geometry shown = !withGeometry ? null : main == null ? query : shown(feature.geometry(), toOutput);
                Long except = excludeSelf ? feature.id() : null;
                if (matching.match(query, except, time, before, rows, match -> rows.endRow(shown, feature.ownId())) == 0
                        && left) {
                    ValueBatch row = rows.startRow().copyAll(before);
                    IntStream.range(0, added).forEach(column -> row.put("", null));
                    rows.endRow(shown, feature.ownId());
                }
            }

            @Override
            public boolean applyToAll(RowBlock block) throws IOException {
                if (!(writer instanceof CsvWriter csv && csv.takesLines() && carried.isWholeRow())) {
                    return false;
                }
                RowBlock.Points points = block.points();
                PointMatches matches = matchAll(points);
                byte[] lines = points == null || matches == null ? null : lines(points, matches, added, csv);
                if (lines != null) {
                    rows.deliver();
                    turn.deliver(() -> csv.writeLines(lines));
                }
                return lines != null;
            }
        });
    }

    /** Each row's own text, with the added cells after it. Null if those are so long that they should be streamed. */
    private byte @Nullable [] lines(RowBlock.Points points, PointMatches matches, int added, CsvWriter csv) {
        ValueBatch values = new ValueBatch();
        StringBuilder text = new StringBuilder(LINES_CHARS);
        String source = new String(points.text());
        String noMatch = ",".repeat(added) + "\n";
        Long2ObjectHashMap<String> endings = new Long2ObjectHashMap<>();
        LongFunction<String> ending = id -> {
            StringBuilder cells = new StringBuilder(",");
            csv.appendCells(cells, matching.put(id, values).endRow());
            return cells.append('\n').toString();
        };
        for (int row = 0; row < points.xs().length; row++) {
            String own = source.substring(points.starts()[row], points.ends()[row]);
            for (int match = 0; match < matches.count(row); match++) {
                text.append(own).append(endings.computeIfAbsent(matches.id(row, match), ending));
            }
            if (matches.count(row) == 0 && left) {
                text.append(own).append(noMatch);
            }
            if (text.length() > 4 * LINES_CHARS) {
                return null;
            }
        }
        return text.toString().getBytes(UTF_8);
    }

    private @Nullable Geometry shown(@Nullable Geometry geometry, @Nullable Reprojection toOutput)
            throws InputException {
        Crs own = geometry == null || toOutput == null ? null : system.of(geometry);
        return geometry == null || toOutput == null || own == null
                ? geometry
                : toOutput.from(own).apply(geometry);
    }

    @Override
    public void addTo(Totals totals) throws IOException {
        feed.run(turn -> new Pipeline.Step() {
            private final Predicate<Map<String, ?>> test = filter.newTest();
            private final Totals.Part part = totals.new Part(turn);

            @Override
            public void apply(long position, Feature feature, RawRecord record, ValueBatch values) throws IOException {
                TimeLimit time = matching.startTime();
                Geometry query = test.test(feature.properties()) ? matching.place(feature, system, time) : null;
                if (query != null) {
                    try (FeatureCursor found = matching.find(query, excludeSelf ? feature.id() : null, time)) {
                        while (found.next()) {
                            part.add(feature.properties(), found);
                        }
                    }
                }
            }

            @Override
            public boolean applyToAll(RowBlock block) throws IOException {
                PointMatches matches = matchAll(block.points());
                for (long id : matches == null ? new long[0] : matches.all()) {
                    part.addOnlyCount(id);
                }
                return matches != null;
            }

            @Override
            public void end() throws IOException {
                part.deliver();
            }
        });
    }
}
