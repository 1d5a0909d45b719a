package io.gptree.server.tile;

import io.gptree.io.geometry.Cutting;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.PathKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Takes the paths of a feature from an index's coordinates to a tile's. Edges that are straight in the one bend in the other. */
final class Drawing {
    private static final Envelope FRAME = new Envelope(
            -Tile.MARGIN - 0.5, Tile.EXTENT + Tile.MARGIN + 0.5, -Tile.MARGIN - 0.5, Tile.EXTENT + Tile.MARGIN + 0.5);

    /** An edge through a pole never gets short. */
    private static final int MAX_HALVINGS = 16;

    /** Points, lines and polygons. */
    final Commands[] commands = {new Commands(), new Commands(), new Commands()};

    /** Of all features so far. */
    long parts;

    long vertices;

    private final Tile tile;
    private final Latitudes latitudes;
    private final @Nullable UnaryOperator<Geometry> toLonLat;
    private final TimeLimit time;
    private final double straightLength;

    /** Of the part, in a projected index. Those may need another cut. */
    private final List<double[]> paths = new ArrayList<>();

    private double[] xy = new double[128];
    private int length;
    private double degreesEast;

    /** Where the last vertex fell. */
    private double x;

    private double y;

    /** Takes null for an index in WGS 84. */
    Drawing(Tile tile, @Nullable UnaryOperator<Geometry> toLonLat, TimeLimit time) {
        this.tile = tile;
        this.latitudes = new Latitudes(tile);
        this.toLonLat = toLonLat;
        this.time = time;
        this.straightLength = tile.straightLength();
    }

    /** Takes how far longitudes must be moved, in whole turns. It gives up once the feature has so many bytes. Returns whether anything is in the tile. */
    boolean draw(FeatureCursor feature, double moveEast, int mostBytes) {
        for (Commands ofKind : commands) {
            ofKind.clear();
        }
        long before = vertices;
        degreesEast = moveEast;
        PathKind part = PathKind.POINT;
        while (commandsOf(part).bytes() <= mostBytes && feature.nextPath()) {
            PathKind kind = feature.pathKind();
            if (kind != PathKind.HOLE) {
                endPart(part);
                part = kind;
                parts++;
            }
            project(feature);
            if (toLonLat == null) {
                emit(kind, xy, length);
            } else if (length > 0) {
                paths.add(Arrays.copyOf(xy, length));
            }
        }
        endPart(part);
        return vertices > before;
    }

    private void project(FeatureCursor path) {
        length = 0;
        double fromX = path.x(0);
        double fromY = path.y(0);
        if (!place(fromX, fromY, paths.isEmpty() ? Tile.EXTENT / 2.0 : middleOf(paths.get(0)))) {
            return;
        }
        add(x, y);
        for (int i = 1, count = path.vertexCount(); i < count; i++) {
            double toX = path.x(i);
            double toY = path.y(i);
            reach(fromX, fromY, toX, toY, MAX_HALVINGS);
            fromX = toX;
            fromY = toY;
        }
        if (toLonLat != null
                && path.pathKind() != PathKind.LINE
                && Math.abs(xy[0] - xy[length - 2]) > tile.world() / 2) {
            // The ring goes round a pole.
            double pole = tile.yOf(xy[1] < tile.yOf(0) ? 90 : -90);
            add(xy[length - 2], pole);
            add(xy[0], pole);
            add(xy[0], xy[1]);
        }
    }

    private void reach(double fromX, double fromY, double toX, double toY, int halvings) {
        if (!place(toX, toY, xy[length - 2])) {
            return;
        }
        boolean isAlongGrid = toLonLat == null && (fromX == toX || fromY == toY);
        if (halvings == 0
                || isAlongGrid
                || Math.abs(x - xy[length - 2]) + Math.abs(y - xy[length - 1]) <= straightLength) {
            add(x, y);
        } else {
            reach(fromX, fromY, (fromX + toX) / 2, (fromY + toY) / 2, halvings - 1);
            reach((fromX + toX) / 2, (fromY + toY) / 2, toX, toY, halvings - 1);
        }
    }

    /** A projection's longitudes jump at the antimeridian, so those are kept near an x. Returns false for what is not on the Earth. */
    private boolean place(double ownX, double ownY, double nearX) {
        if (toLonLat == null) {
            x = tile.xOf(ownX + degreesEast);
            y = latitudes.yOf(ownY);
            return true;
        }
        try {
            Coordinate lonLat = toLonLat.apply(Geometries.point(ownX, ownY)).getCoordinate();
            x = nearX + Math.IEEEremainder(tile.xOf(lonLat.x) - nearX, tile.world());
            y = tile.yOf(lonLat.y);
            return true;
        } catch (BadRecordException offTheMap) {
            return false;
        }
    }

    private void add(double tileX, double tileY) {
        if (length == xy.length) {
            xy = Arrays.copyOf(xy, 2 * length);
        }
        xy[length++] = tileX;
        xy[length++] = tileY;
    }

    private void endPart(PathKind kind) {
        if (paths.isEmpty()) {
            return;
        }
        Envelope bounds = boundsOf(paths.get(0));
        double world = tile.world();
        for (long turn = (long) Math.ceil((FRAME.getMinX() - bounds.getMaxX()) / world);
                bounds.getMinX() + turn * world <= FRAME.getMaxX();
                turn++) {
            if (turn == 0 && FRAME.covers(bounds)) {
                emit(kind, paths);
            } else {
                emitCut(kind, turn * world);
            }
        }
        paths.clear();
    }

    /** A view is cut to a box of the index's own system, which may reach well beyond the tile. */
    private void emitCut(PathKind kind, double move) {
        List<Geometries.PathBuilder> built = paths.stream()
                .map(path -> builderOf(path, move, kind == PathKind.SHELL ? 4 : 2))
                .toList();
        Geometry shape = kind == PathKind.POINT
                ? Geometries.point(paths.get(0)[0] + move, paths.get(0)[1])
                : kind == PathKind.LINE
                        ? built.get(0).line()
                        : Geometries.polygon(
                                built.stream().map(Geometries.PathBuilder::ring).toList());
        for (Geometry piece : Cutting.within(FRAME, shape, time)) {
            emit(kind, Cutting.pathsOf(piece).stream().map(Cutting::flat).toList());
        }
    }

    /** One that has collapsed repeats its last vertex. */
    private static Geometries.PathBuilder builderOf(double[] path, double move, int leastVertices) {
        Geometries.PathBuilder builder = new Geometries.PathBuilder(path.length / 2);
        for (int at = 0; at < Math.max(path.length, 2 * leastVertices); at += 2) {
            int vertex = Math.min(at, path.length - 2);
            builder.add(path[vertex] + move, path[vertex + 1], false);
        }
        return builder;
    }

    private void emit(PathKind kind, List<double[]> ofPart) {
        for (int i = 0; i < ofPart.size(); i++) {
            emit(i == 0 ? kind : PathKind.HOLE, ofPart.get(i), ofPart.get(i).length);
        }
    }

    private void emit(PathKind kind, double[] path, int numbers) {
        commandsOf(kind).add(kind, path, numbers);
        vertices += numbers / 2;
    }

    /** Of the last feature. */
    int bytes() {
        return Arrays.stream(commands).mapToInt(Commands::bytes).sum();
    }

    private Commands commandsOf(PathKind part) {
        return commands[part == PathKind.POINT ? 0 : part == PathKind.LINE ? 1 : 2];
    }

    private static double middleOf(double[] path) {
        return (path[0] + path[path.length / 4 * 2]) / 2;
    }

    private static Envelope boundsOf(double[] path) {
        Envelope bounds = new Envelope();
        for (int at = 0; at < path.length; at += 2) {
            bounds.expandToInclude(path[at], path[at + 1]);
        }
        return bounds;
    }
}
