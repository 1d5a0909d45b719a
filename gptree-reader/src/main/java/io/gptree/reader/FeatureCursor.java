package io.gptree.reader;

import io.gptree.format.FieldType.Kind;
import io.gptree.format.internal.column.CellBatch;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.reader.internal.answer.Found;
import io.gptree.reader.internal.answer.HitBatch;
import io.gptree.reader.internal.answer.Paths;
import io.gptree.reader.internal.answer.StoredFeature;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Steps through the features of an answer, and reads each where it lies in the file.
 *
 * <pre>{@code
 * Field name = index.field("name");
 * try (FeatureCursor found = index.features(query)) {
 *     while (found.next()) {
 *         use(found.id(), found.getString(name), found.geometry());
 *     }
 * }
 * }</pre>
 *
 * Ids, numbers, booleans and coordinates are read with no allocation. A cursor serves one thread at a time. Until it is closed or has
 * ended, it keeps its file mapped, even if the index is closed or reloaded. When it stands on no feature, reading throws {@link
 * IllegalStateException}.
 */
public final class FeatureCursor extends FeatureView implements AutoCloseable {

    private static final int NO_HOLD = -1;

    private final FeatureAccess index;

    private final Thread opener = Thread.currentThread();

    private final Subject subject;
    private final HitBatch batch;
    private @Nullable Fields fields;
    private Found found;

    /** How many hits came before the batch, how many it has or -1 at the end, and the place in it. */
    private long before;

    private int count;
    private int place = -1;
    private boolean isOnFeature;

    /** Of its hold on the index. */
    private int ticket;

    private @Nullable Paths paths;
    private @Nullable Paths viewPaths;

    private boolean isOnPath;

    private boolean closed;

    /** Closed or at its end. */
    private volatile boolean isDone;

    /** Once another thread has read, no moment is known to be safe for unmapping, and that is left to the collector. */
    private volatile boolean isShared;

    FeatureCursor(FeatureAccess index, Found found, HitBatch batch, Subject subject, int ticket) {
        this.index = index;

        this.found = found;
        this.batch = batch;
        this.subject = subject;
        this.ticket = ticket;
    }

    /** For a caller that keeps the file mapped until it closes this. */
    static FeatureCursor lend(FeatureAccess index, Found found, HitBatch batch, Subject subject) {
        return new FeatureCursor(index, found, batch, subject, NO_HOLD);
    }

    /** Moves to the next feature, and returns false if there is none. */
    public boolean next() {
        if (closed) {
            throw new IllegalStateException("the cursor is closed");
        } else if (count < 0) {
            return false;
        }
        claim();
        paths = null;
        isOnPath = false;
        isOnFeature = ++place < count || refill();

        return isOnFeature;
    }

    private boolean refill() {
        before += count;
        isOnFeature = false;
        place = 0;
        count = 0;
        count = batch.fill(found.hits());
        if (count == 0) {
            count = -1;
            release();
        }
        return count > 0;
    }

    @SuppressWarnings("ReferenceEquality")
    private void claim() {
        if (Thread.currentThread() != opener) {
            markShared();
        }
    }

    /** Say so, then look; release does the reverse. So one of the two always sees the other. */
    private void markShared() {
        isShared = true;
        if (isDone || ticket == NO_HOLD) {
            throw new IllegalStateException("the cursor is closed, or is another thread's");
        }
    }

    private int place() {
        if (!isOnFeature) {
            throw offFeature();
        }
        claim();
        return place;
    }

    private IllegalStateException offFeature() {
        return new IllegalStateException(
                closed
                        ? "the cursor is closed"
                        : "the cursor is on no feature; call next, and go on only if it is true");
    }

    StoredFeature current() {
        return batch.feature(place());
    }

    /** How many features it has in all. Empty for {@link GpTree#allFeatures} with a filter, which finds them as it goes. */
    public OptionalLong size() {
        return found.size() < 0 ? OptionalLong.empty() : OptionalLong.of(found.size());
    }

    /** Whether it is a {@link GpTree#view} that leaves some parts out. */
    public boolean isThinned() {
        Found.View view = found.view();
        return view != null && view.isThinned();
    }

    /** Puts the features in ascending order of id, before the first {@link #next}. It holds all their ids to do so. */
    public FeatureCursor sortById() {
        requireNew("sorted");
        found = found.sortedById(batch.stored);
        return this;
    }

    /** Keeps only the feature with the largest {@link #overlap}, before the first {@link #next}. A tie goes to the lower id. */
    public FeatureCursor keepLargestOverlap() {
        requireNew("narrowed");
        found = subject.largestOverlap(index.searchers, found, batch.stored);
        return this;
    }

    private void requireNew(String fate) {
        if (closed || place >= 0 || before > 0) {
            throw new IllegalStateException("only a new cursor can be " + fate);
        }
        claim();
    }

    /**
     * Hands the next features, about so many, to a new cursor for the calling thread, so that threads can share one answer. Any thread may
     * call this while the index is open, but not after {@link #next}.
     *
     * @return null if none is left
     */
    public synchronized @Nullable FeatureCursor split(int features) {
        if (features < 1) {
            throw new IllegalArgumentException("a cursor is split by at least 1 feature, not " + features);
        } else if (closed || place >= 0) {
            throw new IllegalStateException("only a new cursor can be split");
        }
        FeatureCursor part = index.open(subject, searcher -> found.take(before, features));
        before += part.found.size();
        if (part.found.size() == 0) {
            part.close();
        }
        return part.closed ? null : part;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    Field own(Field field) {
        if (field.owner == fields) {
            return field;
        }
        fields = index.fields();
        return fields.own(field);
    }

    @Override
    public long id() {
        return current().id();
    }

    @Override
    public String key() {
        return current().key();
    }

    /** A query within a distance does not measure its features, so for that the first call asks it again, as {@link GpTree#neighbors}. */
    @Override
    public double distance() {
        StoredFeature feature = current();
        double[] measured = found.distances();
        return measured != null ? measured[(int) before + place] : subject.distance(index.searchers, feature);
    }

    /**
     * What the feature shares with the query, or with the row of a join: an area if both have polygons, a number of points if either is only
     * points, and otherwise a length. It is in metres if {@link GpTree#withinMetres} can be, and otherwise in the units of the coordinates.
     */
    public double overlap() {
        return subject.overlap(index.searchers, current(), false);
    }

    /** The {@link #overlap} as a part of the query's or the row's own size. NaN if that is 0, or is of a higher dimension. */
    public double share() {
        return subject.overlap(index.searchers, current(), true);
    }

    /** The feature's closest point, for a query that is {@link Query#snapped}. */
    public Snap snap() {
        current();
        List<Snap> snaps = found.snaps();
        if (snaps == null) {
            throw new IllegalStateException("only a query that is snapped has closest points");
        }
        return snaps.get((int) before + place);
    }

    /** A copy of the feature, to keep. */
    public Feature feature() {
        return new Feature(index.fields(), current(), distance());
    }

    @Override
    public @Nullable Geometry geometry() {
        return batch.shape(place()).geometry();
    }

    @Override
    public @Nullable Object property(Field field) {
        return current().property(own(field).number);
    }

    /** As {@link GpTree#propertyAsWritten}. */
    public @Nullable Object propertyAsWritten(Field field) {
        return current().asWritten(own(field).number);
    }

    @Override
    public Map<String, @Nullable Object> properties() {
        return batch.properties(place());
    }

    // These read the batch, and leave all that is unusual to the getters that they override.

    @Override
    public boolean isNull(Field field) {
        int at = place();
        return batch.cells(own(field).number, at).isNull(at);
    }

    @Override
    public long getLong(Field field) {
        int at = place();
        Field own = own(field);
        CellBatch cells = batch.cells(own.number, at);
        return cells.isInteger(at) && own.mayBe(Kind.INTEGER) ? cells.integer(at) : super.getLong(own);
    }

    @Override
    public boolean getBoolean(Field field) {
        int at = place();
        Field own = own(field);
        CellBatch cells = batch.cells(own.number, at);
        return cells.isBoolean(at) && own.mayBe(Kind.BOOLEAN) ? cells.isTrue(at) : super.getBoolean(own);
    }

    @Override
    public double getDouble(Field field) {
        int at = place();
        Field own = own(field);
        CellBatch cells = batch.cells(own.number, at);
        return cells.isNumber(at) && own.kind != Kind.JSON ? cells.real(at) : super.getDouble(own);
    }

    @Override
    public @Nullable String getString(Field field) {
        int at = place();
        Field own = own(field);
        CellBatch cells = batch.cells(own.number, at);
        String text = cells.knownText(at);
        return (text != null || cells.isNull(at)) && own.mayBe(Kind.TEXT) ? text : super.getString(own);
    }

    /** Moves to the feature's next point, line or ring, in the order of its geometry, and returns false if there is none. */
    public boolean nextPath() {
        int at = place();
        if (paths == null) {
            paths = found.view() == null ? batch.paths(at) : pathsInView(at);
        }
        isOnPath = false;
        isOnPath = paths.next();
        return isOnPath;
    }

    private Paths pathsInView(int at) {
        if (viewPaths == null) {
            viewPaths = Objects.requireNonNull(found.view()).newPaths();
        }
        viewPaths.start(batch.shape(at));
        return viewPaths;
    }

    private Paths path() {
        if (!isOnPath || paths == null) {
            throw isOnFeature
                    ? new IllegalStateException("the cursor is on no path; call nextPath, and go on only if it is true")
                    : offFeature();
        }
        claim();
        return paths;
    }

    /** What the path is. */
    public PathKind pathKind() {
        int kind = path().kind();
        return kind == Parts.POINT
                ? PathKind.POINT
                : kind == Parts.LINE ? PathKind.LINE : path().isHole() ? PathKind.HOLE : PathKind.SHELL;
    }

    /** Of the path. */
    public int vertexCount() {
        return path().vertexCount();
    }

    /** Of a vertex of the path, from 0. */
    public double x(int vertex) {
        return path().coordinate(vertex, 0);
    }

    /** As {@link #x}. */
    public double y(int vertex) {
        return path().coordinate(vertex, 1);
    }

    /** Lets go of the file. */
    @Override
    public void close() {
        closed = true;
        isOnPath = false;
        isOnFeature = false;
        release();
    }

    @SuppressWarnings("ReferenceEquality")
    private void release() {
        isDone = true;
        if (ticket != NO_HOLD && Thread.currentThread() == opener && !isShared) {
            int held = ticket;
            ticket = NO_HOLD;
            index.release(batch, held);
        }
    }
}
