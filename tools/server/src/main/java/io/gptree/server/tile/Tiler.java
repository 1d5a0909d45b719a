package io.gptree.server.tile;

import io.gptree.io.geometry.BoundingBox;
import io.gptree.io.geometry.Cutting;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Field;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Makes one tile. If all its features do not fit, it asks again for fewer of them, or for coarser shapes. */
public final class Tiler {
    public static final int MAX_BYTES = 500_000;

    /** No feature takes less, so no more than so many could fit. */
    private static final int MOST_PARTS = MAX_BYTES / 11;

    /** So many show what a part takes. */
    private static final int TRIAL_PARTS = 3000;

    /** From here on a tile is at most 2.5 km wide. So few of those are crowded that it does not pay to ask first, unless the index is dense. */
    private static final int STREET_ZOOM = 14;

    /** How far real outlines pass the antimeridian by rounding. */
    private static final double SLACK = 0.001;

    /** In the tile's units. */
    private static final double FINE = 0.5;

    private static final double THINNED = 4;
    private static final double COARSEST = 64;

    /** With more vertices to a part, it is the shapes that fill a tile. */
    private static final int DETAILED = 16;

    /**
     * What tiles are made of.
     *
     * @param idProperty holds the ids that a tile cannot: texts and negative numbers
     * @param toLonLat null for an index in WGS 84
     * @param fields null for all
     */
    public record Source(
            String name,
            GpTree index,
            String idProperty,
            @Nullable UnaryOperator<Geometry> toLonLat,
            Boxes boxes,
            @Nullable Filter filter,
            @Nullable List<Field> fields) {}

    public interface Boxes {
        /** From longitude and latitude to the index's system. */
        Geometry toIndex(BoundingBox box) throws IOException;
    }

    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    public record Made(byte[] bytes, boolean isThinned) {}

    /** A box of the index that the tile shows, the least and the usual size of a unit there, and how far its longitudes must be moved. */
    private record Pane(Query query, double leastUnit, double unit, double degreesEast) {}

    private record Attempt(TileLayer layer, Drawing drawing, boolean isThinned) {
        boolean fits() {
            return layer.bytes() <= MAX_BYTES;
        }

        /** How many parts would nearly fill a tile. */
        int partsToFill() {
            return (int) Math.min(MOST_PARTS, 0.9 * MAX_BYTES * drawing.parts / layer.bytes());
        }

        boolean isDetailed() {
            return drawing.vertices > DETAILED * drawing.parts;
        }
    }

    private final Source source;
    private final Tile tile;
    private final TimeLimit time;

    public Tiler(Source source, Tile tile, TimeLimit time) {
        this.source = source;
        this.tile = tile;
        this.time = time;
    }

    public Made make() throws IOException {
        List<Pane> panes = source.toLonLat == null ? panesOfLongitudes() : paneOfProjection();
        Attempt whole = attemptWhole(panes);
        if (whole != null && !whole.isThinned && whole.fits()) {
            return new Made(whole.layer.finish(), whole.layer.hasDroppedValue());
        }
        double tolerance = THINNED;
        boolean mayGrow = whole == null;
        int most =
                whole == null ? TRIAL_PARTS : whole.isThinned || whole.isDetailed() ? MOST_PARTS : whole.partsToFill();
        while (most >= panes.size()) {
            Attempt thinned = attempt(panes, tolerance, most);
            if (!thinned.fits() && thinned.isDetailed() && tolerance < COARSEST) {
                tolerance *= 2;
            } else if (!thinned.fits()) {
                most = (int) Math.min(0.9 * most, thinned.partsToFill());
                mayGrow = false;
            } else if (mayGrow && thinned.isThinned && !thinned.isDetailed() && thinned.partsToFill() > 1.5 * most) {
                most = thinned.partsToFill();
                mayGrow = false;
            } else {
                return new Made(thinned.layer.finish(), true);
            }
        }
        return new Made(new byte[0], true);
    }

    /** Null if there are too many parts. One that is thinned has too many vertices. */
    private @Nullable Attempt attemptWhole(List<Pane> panes) {
        boolean asksFirst = tile.z() < STREET_ZOOM || panes.stream().anyMatch(this::mayWellBeCrowded);
        Attempt whole = asksFirst && panes.stream().anyMatch(this::isCrowded) ? null : attempt(panes, FINE, MOST_PARTS);
        return whole == null || (whole.isThinned && !asksFirst) ? null : whole;
    }

    /** By the mean density of the index, which a town's middle passes several times over. */
    private boolean mayWellBeCrowded(Pane pane) {
        double side = pane.unit * Tile.EXTENT;
        return 8 * side * side * source.index.size()
                > MOST_PARTS * source.index.extent().getArea();
    }

    /** With so coarse a tolerance, no time goes into thinning. */
    private boolean isCrowded(Pane pane) {
        try (FeatureCursor found = view(pane, Double.POSITIVE_INFINITY, MOST_PARTS)) {
            return found.isThinned();
        }
    }

    private FeatureCursor view(Pane pane, double tolerance, int most) {
        return time.run(pane.query, timed -> source.index.view(timed, tolerance, most));
    }

    /** It ends as soon as the tile is too large, or is thinned though it was to be whole. */
    private Attempt attempt(List<Pane> panes, double tolerance, int most) {
        TileLayer layer = new TileLayer(source);
        Drawing drawing = new Drawing(tile, source.toLonLat, time);
        boolean isThinned = false;
        for (Pane pane : panes) {
            try (FeatureCursor found = tolerance == FINE
                    ? view(pane, FINE * pane.leastUnit, most)
                    : view(pane, tolerance * pane.unit, most / panes.size())) {
                isThinned |= found.isThinned();
                if (isThinned && tolerance == FINE) {
                    break;
                }
                for (int count = 0; layer.bytes() <= MAX_BYTES && found.next(); count++) {
                    if (count % 64 == 0) {
                        time.check();
                    }
                    // A scribble that no tolerance tames must not crowd out all else.
                    if (drawing.draw(found, pane.degreesEast, MAX_BYTES)
                            && (tolerance < COARSEST || drawing.bytes() <= MAX_BYTES / 2)) {
                        layer.add(found, drawing.commands);
                    }
                }
            }
        }
        return new Attempt(layer, drawing, isThinned);
    }

    /** The data may lie from 0 to 360, or run on past the antimeridian. */
    private List<Pane> panesOfLongitudes() {
        Envelope data = source.index.extent();
        Envelope bare = tile.box(0);
        Envelope box = tile.box(Tile.MARGIN);
        double unit = bare.getHeight() / Tile.EXTENT;
        // Near a pole, that lets a vertex stray by a unit or two, and spares a wide tile most of its work.
        double leastUnit = Math.min(bare.getWidth() / Tile.EXTENT, 3 * tile.leastDegreesAUnit());
        List<Pane> panes = new ArrayList<>(1);
        for (int east = -360; east <= 360 && !data.isNull(); east += 360) {
            if (east == 0
                    || (data.getMaxX() + east > bare.getMinX() + SLACK
                            && data.getMinX() + east < bare.getMaxX() - SLACK)) {
                Envelope moved = box.copy();
                moved.translate(-east, 0);
                if (moved.intersects(data)) {
                    panes.add(new Pane(queryOf(moved), leastUnit, unit, east));
                }
            }
        }
        return panes;
    }

    private List<Pane> paneOfProjection() throws IOException {
        Envelope box = tile.box(Tile.MARGIN);
        Envelope own = source.boxes
                .toIndex(new BoundingBox(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY()))
                .getEnvelopeInternal();
        // A unit has no one size in the box, least of all in a wide one.
        double unit = own.minExtent() / Tile.EXTENT;
        return unit > 0 ? List.of(new Pane(queryOf(own), unit / (tile.z() < 4 ? 16 : 2), unit, 0)) : List.of();
    }

    private Query queryOf(Envelope box) {
        Query query = Query.range(Cutting.box(box), Relation.INTERSECTS);
        return source.filter == null ? query : query.where(source.filter);
    }
}
