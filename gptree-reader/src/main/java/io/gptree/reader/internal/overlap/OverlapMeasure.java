package io.gptree.reader.internal.overlap;

import io.gptree.format.internal.Layer;
import io.gptree.format.internal.geometry.Box;
import io.gptree.reader.internal.answer.StoredFeature;
import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.metric.Metres;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.PlanarMetric;
import io.gptree.reader.internal.shape.Operand;
import java.lang.ref.WeakReference;
import java.util.Objects;

/** Measures what one row shares with each of some features of an index. It keeps the row, and the last measure, until they change. */
public final class OverlapMeasure {
    /** Measures that differ by less than this part are equal but for rounding. */
    private static final double SAME = 1e-9;

    /** A feature with fewer vertices is loaded sooner than it is found in the tree. */
    private static final int SMALL = 64;

    private static final long NO_HIT = -1;

    /** How every feature is known to stand to the row. */
    public enum Known {
        NOTHING,
        MEETS,
        COVERS
    }

    private final Metric metric;
    private final ShapeOutline row;
    private final ShapeOutline loaded;
    private final StoredOutline stored;
    private final SharedArea areas;
    private final SharedLength lengths = new SharedLength();
    private final Holders holders = new Holders();
    private final Box common = new Box();

    /** What the row is: a query, which it must not keep alive, or a hit of an index. */
    private WeakReference<Operand> rowQuery = new WeakReference<>(null);

    private long rowFile;
    private long rowHit = NO_HIT;
    private int rowDimension;
    private double rowSize;
    private Known known = Known.NOTHING;

    private long lastHit = NO_HIT;
    private int lastDimension;
    private double lastOverlap;

    public OverlapMeasure(Layer layer, Deadline deadline) {
        this.metric = Objects.requireNonNullElseGet(Metres.ifKnown(layer.whole, deadline), PlanarMetric::new);
        this.row = new ShapeOutline(deadline);
        this.loaded = new ShapeOutline(deadline);
        this.stored = new StoredOutline(layer.file, deadline);
        this.areas = new SharedArea(deadline);
    }

    @SuppressWarnings("ReferenceEquality")
    public OverlapMeasure of(Operand query, Known ofAll) {
        known = ofAll;
        if (rowQuery.get() != query) {
            forgetRow();
            startRow(row.load(query));
            rowQuery = new WeakReference<>(query);
        }
        return this;
    }

    public OverlapMeasure of(StoredFeature feature, Known ofAll) {
        known = ofAll;
        if (rowHit != feature.hit() || rowFile != feature.file().serial) {
            forgetRow();
            startRow(row.load(feature));
            rowFile = feature.file().serial;
            rowHit = feature.hit();
        }
        return this;
    }

    /** Loading may throw, and leave half a row. */
    private void forgetRow() {
        rowQuery.clear();
        rowHit = NO_HIT;
        lastHit = NO_HIT;
    }

    private void startRow(ShapeOutline next) {
        metric.prepare(next.shape.bounds);
        rowDimension = next.shape.dimension();
        rowSize = Double.NaN;
    }

    public double overlap(StoredFeature feature) {
        if (lastHit != feature.hit()) {
            lastHit = NO_HIT;
            lastOverlap = measure(feature);
            lastHit = feature.hit();
        }
        return lastOverlap;
    }

    /** NaN if the row has no size, or one of a higher dimension. */
    public double share(StoredFeature feature) {
        double overlap = overlap(feature);
        double share = lastDimension < rowDimension || rowSize() == 0 ? Double.NaN : overlap / rowSize();
        return share > 1 - SAME ? 1 : share;
    }

    /** The place of the hit with the largest overlap, and of equal ones that with the lowest id. */
    public int largest(long[] hits, StoredFeature feature) {
        double[] overlaps = new double[hits.length];
        double most = 0;
        for (int i = 0; i < hits.length; i++) {
            overlaps[i] = overlap(feature.moveTo(hits[i]));
            most = Math.max(most, overlaps[i]);
        }
        int best = -1;
        for (int i = 0; i < hits.length; i++) {
            if (!(overlaps[i] < most * (1 - SAME))
                    && (best < 0
                            || feature.moveTo(hits[i]).id()
                                    < feature.moveTo(hits[best]).id())) {
                best = i;
            }
        }
        return best;
    }

    private double measure(StoredFeature feature) {
        if (known == Known.COVERS) {
            lastDimension = rowDimension;
            return rowSize();
        }
        stored.start(feature);
        // A row that is larger than the feature is better cut down to the feature's box, which loading gives.
        if (stored.spend(Math.max(SMALL, row.shape.vertexCount()))) {
            double overlap = shared(stored, stored.dimension(feature), row.shape.bounds);
            if (!stored.hasGivenUp()) {
                return overlap;
            }
        }
        loaded.load(feature);
        return shared(loaded, loaded.shape.dimension(), loaded.shape.bounds);
    }

    private double shared(Outline feature, int dimension, Box bounds) {
        Box own = row.shape.bounds;
        lastDimension = Math.min(rowDimension, dimension);
        if (row.shape.isEmpty() || !own.intersects(bounds)) {
            return 0;
        } else if (dimension >= rowDimension && feature.isUniform(own)) {
            return known == Known.MEETS
                            || feature.holders(own.minX, own.minY, holders).any()
                    ? rowSize()
                    : 0;
        }
        common.set(own.minX, own.minY, own.maxX, own.maxY).clip(bounds);
        if (lastDimension == 2) {
            return areas.within(common, row, feature, metric);
        }
        return dimension < rowDimension
                ? lengths.within(common, feature, dimension, row, metric)
                : lengths.within(common, row, rowDimension, feature, metric);
    }

    private double rowSize() {
        if (Double.isNaN(rowSize)) {
            Box bounds = row.shape.bounds;
            rowSize = rowDimension == 2
                    ? areas.within(bounds, row, null, metric)
                    : lengths.within(bounds, row, rowDimension, null, metric);
        }
        return rowSize;
    }
}
