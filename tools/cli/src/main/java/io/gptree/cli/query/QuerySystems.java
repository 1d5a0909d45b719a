package io.gptree.cli.query;

import io.gptree.cli.command.Terminal;
import io.gptree.cli.inspect.Inspection;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Cut;
import io.gptree.io.geometry.Antimeridian;
import io.gptree.io.index.Placement;
import io.gptree.io.query.Question;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.stream.InputSystem;
import io.gptree.io.text.Numbers;
import io.gptree.reader.GpTree;
import io.gptree.writer.CoordinateUnit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Brings queries into the coordinate system of an index, and warns of what may be a mistake. Threads may share one. */
public final class QuerySystems {
    public static final String FLAG_HELP =
            "The coordinate system of the queries, such as EPSG:4326. They are transformed into the index's.";

    /** With room for rounding, and for longitudes that run on to 360. */
    private static final Envelope GLOBE = new Envelope(-360, 360, -90.001, 90.001);

    private final Path indexFile;
    private final Terminal terminal;
    private final Question question;
    private final Placement placement;
    private final @Nullable Crs system;
    private final boolean lonLat;

    /** Where bare coordinates raise no suspicion. Null if that is everywhere. */
    private final @Nullable Envelope plausible;

    private final AtomicBoolean warned = new AtomicBoolean();
    private final LongAdder placeless = new LongAdder();
    private final LongAdder trimmed = new LongAdder();

    public QuerySystems(GpTree index, Path indexFile, Question question, Terminal terminal) throws IOException {
        this.indexFile = indexFile;
        this.terminal = terminal;
        this.question = question;
        this.placement = new Placement(index, question.relation(), terminal::warn);
        this.system = placement.system();
        this.lonLat = index.isLonLat();
        Envelope near = index.extent();
        near.expandBy(1000);
        this.plausible = index.isLonLat() || near.isNull() ? null : near;
        warnIfMetresAreStretched();
        if (lonLat && !question.metres() && question.distance() > 1) {
            String distance = Numbers.brief(question.distance());
            terminal.warn("--within " + distance + " is in degrees, as " + indexFile + " is; for metres write "
                    + distance + "m");
        }
    }

    /** Refuses before the first row, if the input as a whole cannot be transformed. */
    public void check(InputSystem input, boolean forced) throws InputException {
        Crs main = input.main();
        if (forced && main != null) {
            requireWayFrom(main);
        }
    }

    /** Whether queries in the index's own system are asked as they are, if they lie in this box. */
    public boolean leavesAlone(Envelope box) {
        return placement.leavesAlone(box);
    }

    public @Nullable Geometry toIndex(@Nullable Geometry geometry, InputSystem input, TimeLimit time)
            throws InputException {
        return geometry == null ? null : counted(place(geometry, systemOf(geometry, input), time));
    }

    /** Null, with nothing counted, unless it is one point there too. */
    public @Nullable Point toPointOfIndex(Point point, InputSystem input) throws InputException {
        Cut cut = place(point, systemOf(point, input), TimeLimit.NONE);
        return cut.isWhole() && cut.kept() instanceof Point placed ? placed : null;
    }

    /** Takes a query that was typed, with the system that the user gave for it. */
    Geometry typed(Geometry geometry, @Nullable Crs given, TimeLimit time) throws InputException {
        return counted(place(geometry, given != null ? given : Crs.of(geometry), time));
    }

    /** Cuts a typed shape that crosses the antimeridian, or else warns of it. */
    Geometry acrossAntimeridian(Geometry geometry, @Nullable Crs given, boolean splits) {
        Crs own = given != null ? given : Crs.of(geometry);
        if (!(own == null ? lonLat : own.unit() == CoordinateUnit.DEGREES) || !Antimeridian.isCrossedBy(geometry)) {
            return geometry;
        } else if (!splits) {
            terminal.warn(Antimeridian.warning("the query"));
        }
        return splits ? Antimeridian.split(geometry) : geometry;
    }

    /** To be called after the last query, with their input if they had one. */
    public void finish(@Nullable InputSystem input) throws InputException {
        if (input != null) {
            input.requireNoLateName(system, "--query-crs");
        }
        tell(placeless.sum(), " had no place on the map of %s, and matched nothing");
        tell(trimmed.sum(), " ran off the map of %s, and matched only by what is on it");
    }

    private void tell(long queries, String fate) {
        if (queries > 0 && system != null) {
            terminal.warn(Numbers.count(queries)
                    + (queries == 1 ? " query" : " queries")
                    + fate.replace("%s", system.label()));
        }
    }

    /** A mere suggestion of WGS 84 is not enough to refuse an index in a system of the user's own. */
    private @Nullable Crs systemOf(Geometry geometry, InputSystem input) {
        return system != null && !system.isKnown() && input.isImplied(geometry) ? null : input.of(geometry);
    }

    private Cut place(Geometry geometry, @Nullable Crs from, TimeLimit time) throws InputException {
        if (from == null || system == null) {
            warnIfLonLat(geometry);
        }
        // Small plane coordinates also fit longitude and latitude, and what is nearest on a plane must stay so.
        boolean mayBePlane = from == null && placement.isAssumed() && question.isNearest() && !question.metres();
        Cut cut = mayBePlane ? new Cut(geometry, true) : placement.place(geometry, from, time);
        warnIfOffTheGlobe(cut.kept());
        return cut;
    }

    private Geometry counted(Cut cut) {
        if (!cut.isWhole()) {
            (cut.kept().isEmpty() ? placeless : trimmed).increment();
        }
        return cut.kept();
    }

    void requireWayFrom(Crs given) throws InputException {
        if (system == null) {
            throw new InputException(
                    indexFile + " records no coordinate system to transform into; build it with --crs");
        }
        placement.check(given);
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

    private void warnIfOffTheGlobe(Geometry geometry) {
        Envelope box = geometry.getEnvelopeInternal();
        if (lonLat && !box.isNull() && !GLOBE.intersects(box) && warned.compareAndSet(false, true)) {
            terminal.warn(
                    GLOBE.intersects(box.getMinY(), box.getMinX())
                            ? "a query's y is beyond latitude 90; longitude comes first"
                            : "a query is not in longitude and latitude, as " + indexFile + " is; give --query-crs");
        }
    }

    /** Web Mercator was once recorded as plain metres, and a program may still ask for that. */
    private void warnIfMetresAreStretched() throws IOException {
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
