package io.gptree.reader.internal.answer;

import io.gptree.format.internal.GeometryLoader;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.column.PropertyCursor;
import io.gptree.format.internal.column.RowCursor;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.value.ValueRow;
import java.util.Arrays;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Stands on one feature of an index, and reads it where it lies. The caller keeps the index open. Serves one thread. */
public final class StoredFeature {

    private static final long UNKNOWN = -1;

    /** How many parts after the last feature are tried for an id, before it is searched for. */
    private static final int NEIGHBOURS = 12;

    private static final PropertyCursor[] NO_CELLS = {};

    public final Layers index;

    private IndexFile file;
    private int layer;
    private boolean rowsAreOrdinals;
    private long hit;
    private long row;

    /** By field, for the file that it stands in, and for the other. */
    private @Nullable PropertyCursor[] cells = NO_CELLS;

    private @Nullable PropertyCursor[] otherCells = NO_CELLS;

    private final @Nullable RowCursor[] rowsByLayer = new RowCursor[2];

    /** Of the last look-ups by id, a bit for each that was found beside the one before. */
    private int neighbourly = -1;

    public StoredFeature(Layers index) {
        this.index = index;
        this.file = index.base;
        this.rowsAreOrdinals = file.rowsAreOrdinals();
    }

    public StoredFeature moveTo(long next) {
        if (Hit.layer(next) != layer) {
            switchLayer();
        }
        hit = next;
        row = rowsAreOrdinals || Hit.isRow(next) ? Hit.number(next) : UNKNOWN;
        return this;
    }

    private void switchLayer() {
        @Nullable PropertyCursor[] left = cells;
        cells = otherCells;
        otherCells = left;
        layer ^= 1;
        file = layer == 0 ? index.base : index.top;
        rowsAreOrdinals = file.rowsAreOrdinals();
    }

    /** Returns false if no feature has the id. Those of an answer mostly come in the order of their parts, which saves the search. */
    public boolean find(long id) {
        long last = Hit.number(hit);
        long end = Math.min(file.parts.count(), last + (neighbourly == 0 ? 2 : NEIGHBOURS));
        neighbourly <<= 4;
        for (int ordinal = (int) last; ordinal < end; ordinal++) {
            if (file.parts.id(ordinal) == id && (layer > 0 || !index.searched[0].isGone(ordinal))) {
                neighbourly |= 1;
                moveTo(Hit.ofPart(layer, ordinal));
                return true;
            }
        }
        Layers.Row found = index.find(id);
        if (found != null) {
            moveTo(Hit.ofRow(found.file().serial == index.base.serial ? 0 : 1, found.number()));
        }
        return found != null;
    }

    public StoredFeature moveToId(long id) {
        if (!find(id)) {
            throw new NoSuchElementException("no feature has id " + id);
        }
        return this;
    }

    public long hit() {
        return hit;
    }

    public IndexFile file() {
        return file;
    }

    long row() {
        if (row == UNKNOWN) {
            row = file.features.rowOf((int) Hit.number(hit));
        }
        return row;
    }

    /** The ordinal of its one part, or -1 if it may have more or none. */
    public int onlyPart() {
        int ordinal = (int) Hit.number(hit);
        return !Hit.isRow(hit) && (rowsAreOrdinals || !file.parts.sharesId(ordinal)) ? ordinal : -1;
    }

    /** Puts a walk before its first part. */
    public void startParts(Features.PartWalk walk) {
        int only = onlyPart();
        if (only >= 0) {
            walk.startAt(only);
        } else {
            walk.start(file.features, row());
        }
    }

    public GeometryType type() {
        return file.features.typeOf(row());
    }

    public long id() {
        return Hit.isRow(hit) && file.header.version() == 1 ? file.features.idAt(row) : file.parts.id(Hit.number(hit));
    }

    public String key() {
        return file.keyOf(id(), row());
    }

    public @Nullable Geometry geometry() {
        return GeometryLoader.load(file, row());
    }

    /** Null where a patch has brought a field that the feature's own file lacks. */
    @Nullable
    PropertyCursor cursor(int field) {
        PropertyCursor cursor = field < cells.length ? cells[field] : null;
        return cursor != null ? cursor : open(field);
    }

    private @Nullable PropertyCursor open(int field) {
        int count = file.metadata().fields().size();
        if (field >= count) {
            return null;
        } else if (field >= cells.length) {
            cells = Arrays.copyOf(cells, Math.min(count, 2 * field + 8));
        }
        cells[field] = file.properties().cursor();
        return cells[field];
    }

    public @Nullable Object property(int field) {
        PropertyCursor cursor = cursor(field);
        return cursor == null ? null : cursor.moveTo(row(), field).value();
    }

    public @Nullable Object asWritten(int field) {
        return cursor(field) != null && file.properties().hasSpelling(field)
                ? file.properties().asWritten(row(), field)
                : property(field);
    }

    public ValueRow properties() {
        return rows().read(row());
    }

    RowCursor rows() {
        RowCursor known = rowsByLayer[layer];
        if (known == null) {
            known = file.properties().rows(file.metadata().fields());
            rowsByLayer[layer] = known;
        }
        return known;
    }
}
