package io.gptree.reader.internal.answer;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.column.CellBatch;
import io.gptree.format.internal.column.PropertyCursor;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.value.ValueRow;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Some hits of an answer, with the cells of the fields that have been asked for. It decodes a field for all the hits ahead at once. */
public final class HitBatch {

    /** So many small features share a cache line or two. */
    private static final int TOUCH_EVERY = 4;

    public final StoredFeature stored;

    private final long[] hits;
    private int count;

    /** Those of a stretch of hits that lie in one file. */
    private final long[] rows;

    private int endOfRows;

    /** By field: the cells, and the place up to which they are decoded. */
    private @Nullable CellBatch[] cells = {};

    private int[] endOfCells = {};
    private final long[] vertices;
    private int endOfTouched;
    private int endOfTouchedRows;
    private @Nullable PathReader paths;

    @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the touches.
    private long touched;

    public HitBatch(StoredFeature stored, int capacity) {
        this.stored = stored;
        this.hits = new long[capacity];
        this.rows = new long[hits.length];
        this.vertices = new long[hits.length];
    }

    /** Returns how many hits it has now. */
    public int fill(HitSource source) {
        endOfRows = 0;
        endOfTouched = 0;
        endOfTouchedRows = 0;
        Arrays.fill(endOfCells, 0);
        count = source.fill(hits);
        return count;
    }

    public StoredFeature feature(int place) {
        return stored.moveTo(hits[place]);
    }

    /** As {@link #feature}, with the vertices of the hits ahead on their way into the cache. */
    public StoredFeature shape(int place) {
        if (place >= endOfTouched) {
            IndexFile file = feature(place).file();
            int step = Hit.isRow(hits[place]) ? 1 : TOUCH_EVERY;
            long sum = 0;
            int found = 0;
            int i = place;
            // A feature's row is mostly the ordinal of its first part.
            for (; i < count && Hit.layer(hits[i]) == Hit.layer(hits[place]); i += step) {
                vertices[found++] = file.parts.firstVertex((int) Math.min(Hit.number(hits[i]), file.parts.count()));
            }
            while (found > 0) {
                sum += file.vertices.touch(vertices[--found]);
            }
            endOfTouched = i;
            touched = sum;
        }
        return feature(place);
    }

    /** In the order of ids the rows lie far apart, so those ahead are brought into the cache together. */
    public ValueRow properties(int place) {
        if (place >= endOfTouchedRows && Hit.isRow(hits[place])) {
            endOfTouchedRows = findRows(place);
            Parts parts = feature(place).file().parts;
            long sum = stored.rows().touch(rows, place, endOfTouchedRows);
            for (int i = place; i < endOfTouchedRows; i++) {
                sum += parts.touchId((int) Math.min(rows[i], parts.count()));
            }
            touched = sum;
        }
        return feature(place).properties();
    }

    /** Stands before the first path of a hit. */
    public PathReader paths(int place) {
        StoredFeature feature = shape(place);
        if (paths == null) {
            paths = new PathReader(feature);
        }
        paths.start(feature);
        return paths;
    }

    /** Places must not go back. */
    public CellBatch cells(int field, int place) {
        CellBatch known = field < endOfCells.length && place < endOfCells[field] ? cells[field] : null;
        return known != null ? known : decode(field, place);
    }

    private CellBatch decode(int field, int place) {
        if (field >= cells.length) {
            cells = Arrays.copyOf(cells, 2 * field + 8);
            endOfCells = Arrays.copyOf(endOfCells, cells.length);
        }
        CellBatch batch = cells[field];
        if (batch == null) {
            batch = new CellBatch(hits.length);
            cells[field] = batch;
        }
        int end = findRows(place);
        PropertyCursor cursor = feature(place).cursor(field);
        if (cursor == null) {
            batch.setAbsent(place, end);
        } else {
            cursor.gather(rows, place, end, field, batch);
        }
        endOfCells[field] = end;
        return batch;
    }

    /** Returns where the stretch ends. */
    private int findRows(int place) {
        if (place >= endOfRows) {
            IndexFile file = feature(place).file();
            boolean areOrdinals = file.rowsAreOrdinals();
            int end = place;
            for (; end < count && Hit.layer(hits[end]) == Hit.layer(hits[place]); end++) {
                long number = Hit.number(hits[end]);
                rows[end] = areOrdinals || Hit.isRow(hits[end]) ? number : file.features.rowOf((int) number);
            }
            endOfRows = end;
        }
        return endOfRows;
    }
}
