package io.gptree.cli.join;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.cli.query.Feed;
import io.gptree.cli.query.Matching;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.csv.CsvWriter;
import io.gptree.io.record.Feature;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.Row;
import io.gptree.io.record.RowBlock;
import io.gptree.io.record.RowWriter;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.stream.InputSystem;
import io.gptree.io.stream.OrderedExecutor;
import io.gptree.io.stream.Pipeline;
import io.gptree.reader.FeatureCursor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongFunction;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * A join by one query for each row. The input comes in blocks only for a plain look-up.
 *
 * @param left whether a row that matches nothing is written too
 */
record RowJoin(Matching matching, InputSystem system, Feed feed, boolean excludeSelf, boolean left) implements Joining {
    private static final int LINES_CHARS = 1 << 20;

    private @Nullable PointMatches matchAll(RowBlock.@Nullable Points points) throws InputException {
        return points == null ? null : PointMatches.of(points, matching.queries, system);
    }

    /** Rows keep their own coordinates, in the one system that the output names. */
    @Override
    public void writeRows(Carried carried, boolean withGeometry, RowWriter writer) throws IOException {
        Crs main = system.main();
        Reprojection toOutput = main == null || !withGeometry ? null : new Reprojection(main, feed.terminal()::warn);
        List<@Nullable Object> unmatched =
                Collections.nCopies(matching.columns("").size(), null);
        Pipeline.Step<OrderedExecutor.Action> step = new Pipeline.Step<>() {
            @Override
            public void apply(
                    long position, Feature feature, RawRecord record, Pipeline.Sink<OrderedExecutor.Action> out)
                    throws IOException {
                List<?> before = carried.valuesOf(feature);
                TimeLimit time = matching.startTime();
                Geometry query = matching.place(feature, system, time);
                Geometry shown = main == null ? query : shown(feature.geometry(), toOutput);
                Pipeline.Sink<Row> rows = row -> out.accept(() -> writer.write(row));
                if (matching.match(
                                        query,
                                        excludeSelf ? feature.id() : null,
                                        time,
                                        before,
                                        (match, values) -> new Row(values, shown, feature.ownId()),
                                        rows)
                                == 0
                        && left) {
                    List<@Nullable Object> values = new ArrayList<>(before);
                    values.addAll(unmatched);
                    rows.accept(new Row(values, shown, feature.ownId()));
                }
            }

            @Override
            public boolean applyToAll(RowBlock block, Pipeline.Sink<OrderedExecutor.Action> out) throws IOException {
                if (!(writer instanceof CsvWriter csv && csv.takesLines() && carried.isWholeRow())) {
                    return false;
                }
                RowBlock.Points points = block.points();
                PointMatches matches = matchAll(points);
                byte[] lines = points == null || matches == null
                        ? null
                        : lines(points, matches, left ? unmatched : List.of(), csv);
                if (lines != null) {
                    out.accept(() -> csv.writeLines(lines));
                }
                return lines != null;
            }
        };
        feed.run(step, OrderedExecutor.Action::run);
    }

    /** Each row's own text, with the added cells after it. Null if those are so long that they should be streamed. */
    private byte @Nullable [] lines(
            RowBlock.Points points, PointMatches matches, List<@Nullable Object> unmatched, CsvWriter csv) {
        StringBuilder text = new StringBuilder(LINES_CHARS);
        String source = new String(points.text());
        String noMatch = ",".repeat(unmatched.size()) + "\n";
        Long2ObjectHashMap<String> endings = new Long2ObjectHashMap<>();
        LongFunction<String> ending = id -> {
            StringBuilder cells = new StringBuilder(",");
            csv.appendCells(cells, matching.values(id));
            return cells.append('\n').toString();
        };
        for (int row = 0; row < points.xs().length; row++) {
            String own = source.substring(points.starts()[row], points.ends()[row]);
            for (int match = 0; match < matches.count(row); match++) {
                text.append(own).append(endings.computeIfAbsent(matches.id(row, match), ending));
            }
            if (matches.count(row) == 0 && !unmatched.isEmpty()) {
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
    public void count(Tally tally) throws IOException {
        Pipeline.Step<long[]> step = new Pipeline.Step<>() {
            @Override
            public void apply(long position, Feature feature, RawRecord record, Pipeline.Sink<long[]> out)
                    throws IOException {
                TimeLimit time = matching.startTime();
                Geometry query = matching.place(feature, system, time);
                if (query != null) {
                    try (FeatureCursor found = matching.queries.find(query, excludeSelf ? feature.id() : null, time)) {
                        while (found.next()) {
                            out.accept(new long[] {found.id()});
                        }
                    }
                }
            }

            @Override
            public boolean applyToAll(RowBlock block, Pipeline.Sink<long[]> out) throws IOException {
                PointMatches matches = matchAll(block.points());
                if (matches != null) {
                    out.accept(matches.all());
                }
                return matches != null;
            }
        };
        feed.run(step, ids -> {
            for (long id : ids) {
                tally.add(id, 1);
            }
        });
    }
}
