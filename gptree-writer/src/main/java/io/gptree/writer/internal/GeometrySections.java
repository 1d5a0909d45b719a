package io.gptree.writer.internal;

import io.gptree.format.internal.Section;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.geometry.ZOrder;
import io.gptree.format.internal.storage.Region;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Numbers the parts in Z-order, and writes their vertices, records, holes and ids. */
final class GeometrySections {
    private static final int REPORT_MASK = 0xFFFF;

    private final Workspace workspace;
    private final FeatureStage stage;
    private final int decimals;
    private final double scale;
    private final HistogramCounter histogram;
    private final SpillingLongs ordinalOfPart;
    private final Output vertices;
    private final TempFile parts;
    private final TempFile holes;
    private final TempFile ids;
    private final TempFile straddles;
    private final Box bounds = new Box();
    private int ordinal;
    private long vertex;

    /**
     * The geometry as written, and mapped.
     *
     * @param straddles for each ordinal, the exponent of the largest cells that the part does not fit into one of (4)
     * @param ordinalOfPart the ordinal of each part, by its number in the input
     */
    record Stored(Vertices vertices, Parts parts, Region straddles, SpillingLongs ordinalOfPart) {}

    static Stored write(
            Workspace workspace, FeatureStage stage, int decimals, HistogramCounter histogram, PendingFile file)
            throws IOException {
        return new GeometrySections(workspace, stage, decimals, histogram, file.beginSection()).write(file);
    }

    private GeometrySections(
            Workspace workspace, FeatureStage stage, int decimals, HistogramCounter histogram, Output vertices)
            throws IOException {
        this.workspace = workspace;
        this.stage = stage;
        this.decimals = decimals;
        this.scale = Vertices.scale(decimals);
        this.histogram = histogram;
        this.ordinalOfPart =
                new SpillingLongs(workspace, workspace.settings.options().memory() / 8);
        this.vertices = vertices;
        this.parts = workspace.createFile();
        this.holes = workspace.createFile();
        this.ids = workspace.createFile();
        this.straddles = workspace.createFile();
    }

    private Stored write(PendingFile file) throws IOException {
        stage.byPlace.drain((x, y, runs, payload) -> writePart(runs, payload));
        writeRecord(Parts.POINT, false, false);
        Vertices written = new Vertices(file.endSection(Section.VERTICES), decimals);
        Parts table = new Parts(
                file.addSection(Section.PARTS, parts),
                file.addSection(Section.HOLES, holes),
                file.addSection(Section.IDS, ids));
        return new Stored(written, table, straddles.map(0), ordinalOfPart);
    }

    private void writePart(Region runs, long payload) throws IOException {
        if ((ordinal & REPORT_MASK) == 0) {
            workspace.report("sorting geometry", ordinal, stage.partCount);
        }
        ids.putLong(runs.getLong(payload));
        ordinalOfPart.set(runs.getInt(payload + 8), ordinal++);
        int flags = runs.getInt(payload + 12);
        int paths = runs.getInt(payload + 16);
        long at = payload + 20;
        writeRecord(flags & FeatureStage.KIND_MASK, (flags & FeatureStage.SHARES_ID) != 0, paths > 1);
        if ((flags & FeatureStage.FIRST_OF_FEATURE) != 0) {
            histogram.count(runs.getDouble(at + 4), runs.getDouble(at + 12));
        }
        bounds.clear();
        for (int path = 0; path < paths; path++) {
            if (path > 0) {
                holes.putLong(vertex);
            }
            at = writePath(runs, at);
        }
        straddles.putInt(Math.max(
                ZOrder.splitExponent(ZOrder.key(bounds.minX), ZOrder.key(bounds.maxX)),
                ZOrder.splitExponent(ZOrder.key(bounds.minY), ZOrder.key(bounds.maxY))));
    }

    private void writeRecord(int kind, boolean sharesId, boolean hasHoles) throws IOException {
        if (!stage.onlySinglePoints()) {
            parts.putLong(Parts.encode(vertex, kind, sharesId, hasHoles));
        }
    }

    private long writePath(Region runs, long path) throws IOException {
        int count = runs.getInt(path);
        long at = path + Integer.BYTES;
        for (int i = 0; i < count; i++, at += 2 * Double.BYTES) {
            double x = runs.getDouble(at);
            double y = runs.getDouble(at + Double.BYTES);
            bounds.add(x, y);
            ByteBuffer out = vertices.reserve(2 * Double.BYTES);
            if (decimals == Vertices.RAW) {
                out.putDouble(x).putDouble(y);
            } else {
                out.putInt(DecimalDetector.encode(x, scale)).putInt(DecimalDetector.encode(y, scale));
            }
        }
        vertex += count;
        return at;
    }
}
