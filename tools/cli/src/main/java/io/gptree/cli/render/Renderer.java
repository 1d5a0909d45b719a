package io.gptree.cli.render;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.io.geometry.Cutting;
import io.gptree.io.text.Numbers;
import io.gptree.io.text.Text;
import io.gptree.reader.internal.search.Trace;
import io.gptree.reader.internal.shape.Verdict;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Lays out one picture: cells, then features, then the query, over a caption and a legend. */
public final class Renderer {
    private static final int FOOTER = 92;
    private static final int MARGIN = 14;
    private static final double CHARACTER_WIDTH = 7.6;

    private final Layers index;
    private final String title;
    private final @Nullable AnsweredQuery asked;
    private final Map<AnsweredQuery.Cell, Verdict> walked;
    private final Map<String, Style> legend = new LinkedHashMap<>();

    private Renderer(Layers index, String title, @Nullable AnsweredQuery asked) {
        this.index = index;
        this.title = title;
        this.asked = asked;
        this.walked = asked == null ? Map.of() : asked.lastCells();
    }

    /** With no view, it shows the whole file or the query. */
    public static void render(
            Path index, @Nullable AnsweredQuery asked, @Nullable Envelope view, boolean png, OutputStream out)
            throws IOException {
        try (Layers layers = Layers.open(index)) {
            new Renderer(layers, Text.printable(String.valueOf(index.getFileName())), asked)
                    .draw(view == null ? null : boxOf(view), png, out);
        }
    }

    private static Box boxOf(Envelope sides) {
        return new Box().set(sides.getMinX(), sides.getMinY(), sides.getMaxX(), sides.getMaxY());
    }

    private void draw(@Nullable Box wanted, boolean png, OutputStream out) throws IOException {
        Viewport view = new Viewport(wanted != null ? wanted : defaultView());
        Canvas canvas = png
                ? PngCanvas.create(Viewport.WIDTH, view.height + FOOTER)
                : new SvgCanvas(Viewport.WIDTH, view.height + FOOTER);
        canvas.draw(new Rectangle2D.Double(0, 0, Viewport.WIDTH, view.height), Style.PAPER);
        List<Scene> scenes =
                Stream.of(index.searched).map(layer -> new Scene(layer, view)).toList();
        // The cells are those of the base.
        Scene scene = scenes.get(0);
        boolean isTooMuch = scenes.stream().anyMatch(Scene::isTooMuch);
        if (isTooMuch) {
            new Density(index.searched[scene.isTooMuch() ? 0 : 1].file, view).draw(canvas, legend);
        }
        if (asked != null) {
            drawWalk(canvas, view);
        } else if (!isTooMuch) {
            drawCells(canvas, view, scene.interiorCells, "interior cell", Style.INTERIOR_CELL);
            drawCells(canvas, view, scene.boundaryCells, "boundary cell", Style.BOUNDARY_CELL);
        }
        int parts = scenes.stream().mapToInt(each -> each.ordinals.size()).sum();
        for (int layer = 0; layer < scenes.size() && !isTooMuch; layer++) {
            drawParts(canvas, view, layer, scenes.get(layer).ordinals, parts > 20_000 ? 0.7 : parts > 3000 ? 1.4 : 2.4);
        }
        if (asked != null) {
            drawQuery(canvas, view, asked.geometry());
        }
        drawFooter(canvas, view.height, isTooMuch);
        canvas.write(out);
    }

    /** The whole file, or the query with the smaller cells that it walked. */
    private Box defaultView() {
        Box box = new Box();
        if (asked != null && !asked.geometry().isEmpty()) {
            box.add(boxOf(asked.geometry().getEnvelopeInternal()));
            double[] sizes = walked.keySet().stream()
                    .mapToDouble(AnsweredQuery.Cell::size)
                    .sorted()
                    .toArray();
            walked.forEach((cell, verdict) -> {
                if (verdict != Verdict.OUTSIDE && cell.size() <= 2 * sizes[sizes.length / 2]) {
                    box.add(new Box().setSquare(cell.x(), cell.y(), cell.size()));
                }
            });
        } else {
            box.add(index.summary.extent());
        }
        double margin = box.isEmpty() ? 0 : box.extent() * (asked == null ? 0.02 : 0.06);
        return box.isEmpty()
                ? box.setSquare(0, 0, 1)
                : box.set(box.minX - margin, box.minY - margin, box.maxX + margin, box.maxY + margin);
    }

    private void drawCells(Canvas canvas, Viewport view, List<Box> cells, String label, Style style) {
        for (Box cell : cells) {
            canvas.draw(view.square(cell.minX, cell.minY, cell.extent()), style);
            legend.put(label, style);
        }
    }

    private void drawWalk(Canvas canvas, Viewport view) {
        Map<Verdict, Style> styles = Map.of(
                Verdict.INSIDE,
                Style.CELL_INSIDE,
                Verdict.CROSSES,
                Style.CELL_CROSSED,
                Verdict.OUTSIDE,
                Style.CELL_OUTSIDE);
        legend.put("cell inside", Style.CELL_INSIDE);
        legend.put("cell opened", Style.CELL_CROSSED);
        legend.put("cell outside", Style.CELL_OUTSIDE);
        walked.forEach((cell, verdict) -> {
            Rectangle2D square = view.square(cell.x(), cell.y(), cell.size());
            if (!square.isEmpty()) {
                canvas.draw(square, Objects.requireNonNull(styles.get(verdict)));
            }
        });
    }

    private void drawParts(Canvas canvas, Viewport view, int layer, Set<Integer> ordinals, double radius) {
        Map<String, Style> kinds = new LinkedHashMap<>();
        kinds.put(asked == null ? "feature" : "not looked at", asked == null ? Style.FEATURE : Style.UNSEEN);
        if (asked != null) {
            kinds.put("false hit", Style.FALSE_HIT);
            kinds.put("refined: miss", Style.REFINED_MISS);
            kinds.put("refined: hit", Style.REFINED_HIT);
            kinds.put("true hit", Style.TRUE_HIT);
        }
        legend.putAll(kinds);
        List<Style> styles = List.copyOf(kinds.values());
        // The styles follow the outcomes, and hits are drawn last, on top.
        List<Trace.Outcome> outcomes = List.of(Trace.Outcome.values());
        Map<Integer, List<Integer>> byStyle = new TreeMap<>();
        for (int ordinal : ordinals) {
            Trace.Outcome outcome =
                    asked == null ? null : asked.trace().ofLayer(layer).outcomeOf(ordinal);
            byStyle.computeIfAbsent(outcome == null ? 0 : 1 + outcomes.indexOf(outcome), unused -> new ArrayList<>())
                    .add(ordinal);
        }
        byStyle.forEach((style, parts) -> parts.forEach(
                ordinal -> drawPart(canvas, view, index.searched[layer].file, ordinal, styles.get(style), radius)));
    }

    private void drawPart(Canvas canvas, Viewport view, IndexFile file, int ordinal, Style style, double radius) {
        List<double[]> paths = file.parts.paths(ordinal, file.vertices);
        double[] first = paths.get(0);
        if (first.length == 2) {
            canvas.draw(view.dot(first[0], first[1], radius), style.solid());
        } else if (view.pixels(new Box().setPath(first, 0, first.length / 2).extent()) >= 0.3) {
            boolean tinted = asked != null && file.parts.kind(ordinal) == Parts.POLYGON;
            canvas.draw(view.path(paths), tinted ? style.tinted() : style);
        }
    }

    private void drawQuery(Canvas canvas, Viewport view, Geometry query) {
        legend.put("query", Style.QUERY);
        for (CoordinateSequence path : Cutting.pathsOf(query)) {
            double[] xy = Cutting.flat(path);
            canvas.draw(path.size() == 1 ? view.dot(xy[0], xy[1], 7) : view.path(List.of(xy)), Style.QUERY);
        }
    }

    private void drawFooter(Canvas canvas, int top, boolean density) {
        canvas.draw(new Rectangle2D.Double(0, top, Viewport.WIDTH, FOOTER), Style.PAPER);
        canvas.draw(new Rectangle2D.Double(0.5, 0.5, Viewport.WIDTH - 1, top), Style.FRAME);
        String caption = asked != null
                ? asked.stats().toString()
                : Numbers.count(index.size(), "feature") + (density ? ", by density" : "");
        canvas.text(title + ": " + caption, MARGIN, top + 26, true);
        double x = MARGIN;
        double baseline = top + 53;
        for (Map.Entry<String, Style> key : legend.entrySet()) {
            double width = 40 + CHARACTER_WIDTH * key.getKey().length();
            boolean isLine = key.getValue().fill() == 0;
            if (x + width > Viewport.WIDTH || (asked != null && key.getValue().equals(Style.UNSEEN))) {
                x = MARGIN;
                baseline += 24;
            }
            Style style = isLine ? new Style(0, key.getValue().stroke(), 3) : key.getValue();
            canvas.draw(
                    isLine
                            ? new Line2D.Double(x, baseline - 5, x + 16, baseline - 5)
                            : new Rectangle2D.Double(x, baseline - 13, 16, 16),
                    style);
            canvas.text(key.getKey(), x + 23, baseline, false);
            x += width;
        }
    }
}
