package io.gptree.cli.query;

import io.gptree.cli.command.Terminal;
import io.gptree.cli.inspect.Inspection;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.stream.InputSystem;
import io.gptree.reader.GpTree;
import io.gptree.writer.CoordinateUnit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Brings queries into the coordinate system of an index. Threads may share one. */
public final class QuerySystems {
    public static final String FLAG_HELP =
            "The coordinate system of the queries, such as EPSG:4326. They are transformed into the index's.";

    private static final int GRID = 64;

    /** With room for rounding, and for longitudes that run on to 360. */
    private static final Envelope GLOBE = new Envelope(-360, 360, -90.001, 90.001);

    private final Path indexFile;
    private final Terminal terminal;
    private final @Nullable Crs system;
    private final boolean lonLat;
    private final boolean assumed;
    private final @Nullable Reprojection reprojection;

    /** Where bare coordinates raise no suspicion. Null if that is everywhere. */
    private final @Nullable Envelope plausible;

    private final AtomicBoolean warned = new AtomicBoolean();

    public QuerySystems(GpTree index, Path indexFile, Terminal terminal) {
        this.indexFile = indexFile;
        this.terminal = terminal;
        this.system = systemOf(index);
        this.lonLat = index.isLonLat();
        this.assumed =
                index.isLonLat() && !index.crs().map(Crs::of).map(Crs::isKnown).orElse(false);
        this.reprojection = system == null ? null : new Reprojection(system, terminal::warn);
        Envelope near = index.extent();
        near.expandBy(1000);
        this.plausible = index.isLonLat() || near.isNull() ? null : near;
    }

    /** An index of longitudes and latitudes that records no known system is taken to be in WGS 84. */
    static @Nullable Crs systemOf(GpTree index) {
        Crs recorded = index.crs().map(Crs::of).orElse(null);
        return (recorded == null || !recorded.isKnown()) && index.isLonLat() ? Crs.WGS_84 : recorded;
    }

    /** Refuses before the first row, if the input as a whole cannot be transformed. */
    public void check(InputSystem input, boolean forced) throws InputException {
        Crs main = input.main();
        if (forced && main != null) {
            requireTarget().from(main);
        }
    }

    @Nullable
    public Geometry toIndex(@Nullable Geometry geometry, InputSystem input) throws InputException {
        if (geometry == null) {
            return null;
        }
        // A mere suggestion of WGS 84 is not enough to refuse an index in a system of the user's own.
        boolean bare = system != null && !system.isKnown() && input.isImplied(geometry);
        return toIndex(geometry, bare ? null : input.of(geometry));
    }

    /** Takes a query that was typed, with the system that the user gave for it. */
    Geometry typed(Geometry geometry, @Nullable Crs given) throws InputException {
        return given != null
                ? warnIfOffTheGlobe(requireTarget().from(given).apply(geometry))
                : toIndex(geometry, Crs.of(geometry));
    }

    /** A box of longitudes and latitudes that is well round a projected index. A null envelope for any other two systems. */
    Envelope dataIn(Crs given, GpTree index) throws InputException {
        Envelope data = index.extent();
        Envelope found = new Envelope();
        if (system == null || index.isLonLat() || given.unit() != CoordinateUnit.DEGREES || data.isNull()) {
            return found;
        }
        requireTarget().from(given);
        UnaryOperator<Geometry> back = new Reprojection(given, toldAlready -> {}).from(system);
        data.expandBy(data.maxExtent() / 20 + (system.unit() == CoordinateUnit.GRADS ? 0.01 : 100));
        for (int column = 0; column <= GRID; column++) {
            for (int row = 0; row <= GRID; row++) {
                try {
                    Point point = Geometries.point(
                            data.getMinX() + data.getWidth() * column / GRID,
                            data.getMinY() + data.getHeight() * row / GRID);
                    found.expandToInclude(back.apply(point).getCoordinate());
                } catch (BadRecordException offTheMap) {
                    // No feature is there.
                }
            }
        }
        found.expandBy(found.getWidth() / GRID, found.getHeight() / GRID);
        return found;
    }

    public void finish(InputSystem input) throws InputException {
        input.requireNoLateName(system, "--query-crs");
    }

    private Geometry toIndex(Geometry geometry, @Nullable Crs from) throws InputException {
        if (from == null || reprojection == null) {
            warnIfLonLat(geometry);
            return warnIfOffTheGlobe(geometry);
        }
        // With no datum recorded there is none to shift to.
        return warnIfOffTheGlobe(
                assumed && from.unit() == CoordinateUnit.DEGREES
                        ? geometry
                        : reprojection.from(from).apply(geometry));
    }

    private Reprojection requireTarget() throws InputException {
        if (reprojection == null) {
            throw new InputException(
                    indexFile + " records no coordinate system to transform into; build it with --crs");
        }
        return reprojection;
    }

    private void warnIfLonLat(Geometry geometry) {
        if (plausible == null || warned.get()) {
            return;
        }
        Envelope box = geometry.getEnvelopeInternal();
        if (InputSystem.fitsLonLat(box) && !plausible.intersects(box) && warned.compareAndSet(false, true)) {
            terminal.warn("a query looks like longitude and latitude, and lies far outside " + indexFile
                    + (system == null || !system.isKnown()
                            ? ", which records no known coordinate system; build it with --crs"
                            : ", which is in " + system.label() + "; give --query-crs EPSG:4326"));
        }
    }

    private Geometry warnIfOffTheGlobe(Geometry geometry) {
        if (!lonLat || geometry.isEmpty()) {
            return geometry;
        }
        Envelope box = geometry.getEnvelopeInternal();
        if (!GLOBE.intersects(box) && warned.compareAndSet(false, true)) {
            terminal.warn(
                    GLOBE.intersects(box.getMinY(), box.getMinX())
                            ? "a query's y is beyond latitude 90; longitude comes first"
                            : "a query is not in longitude and latitude, as " + indexFile + " is; give --query-crs");
        }
        return geometry;
    }

    /** Web Mercator was once recorded as plain metres, and a program may still ask for that. */
    public void warnIfMetresAreStretched(Question question) throws IOException {
        if (question.metres()
                && system != null
                && system.unit() == CoordinateUnit.WEB_MERCATOR
                && Inspection.isInPlainMetres(indexFile)) {
            terminal.warn(
                    indexFile
                            + " measures in the metres of the map, which Web Mercator stretches; build it again for metres on the ground");
        }
    }
}
