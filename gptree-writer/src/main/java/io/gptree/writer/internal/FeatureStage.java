package io.gptree.writer.internal;

import io.gptree.format.internal.Summary;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.ZOrder;
import io.gptree.format.internal.storage.Limits;
import io.gptree.writer.RefusedFeatureException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Takes features in, and stages each part for the sort by place and each feature for the sort by id.
 *
 * <pre>
 * part     key: x, y   payload: id (8), part number (4), flags (4), paths (4), then each path: vertices (4), x and y
 * feature  key: id, record   payload: first part number (4), tokens (4), property bytes (4), the tokens, the properties
 * </pre>
 */
final class FeatureStage implements AutoCloseable {
    static final int KIND_MASK = 3;
    static final int SHARES_ID = 4;
    static final int FIRST_OF_FEATURE = 8;

    final ExternalSorter byPlace;
    final ExternalSorter byId;
    final PropertyEncoder properties = new PropertyEncoder();
    final Box extent = new Box();

    int featureCount;
    int partCount;
    long vertexCount;
    long emptyCount;
    long flattenedCount;
    boolean hasProperties;

    private final FlatGeometry flat = new FlatGeometry();
    private final DecimalDetector decimals = new DecimalDetector();
    private final long[] countByType = new long[GeometryType.values().length];
    private int summaryFlags;

    FeatureStage(Workspace workspace) throws IOException {
        long memory = workspace.settings.options().memory();
        byPlace = new ExternalSorter(workspace, memory / 2, ZOrder::compare);
        byId = new ExternalSorter(
                workspace, memory / 4, (id, record, otherId, otherRecord) -> Long.compare(id, otherId));
    }

    void add(long id, @Nullable Geometry geometry, Map<String, ? extends @Nullable Object> values) throws IOException {
        ByteBuffer encoded;
        try {
            flat.load(geometry);
            checkRoom();
            encoded = properties.encode(values);
        } catch (IllegalArgumentException e) {
            throw new RefusedFeatureException(featureCount, id, String.valueOf(e.getMessage()));
        }
        byId.begin(id, featureCount);
        byId.reserve(3 * Integer.BYTES)
                .putInt(partCount)
                .putInt(flat.tokenCount)
                .putInt(encoded.limit());
        for (int i = 0; i < flat.tokenCount; i++) {
            byId.reserve(Long.BYTES).putLong(flat.tokens[i]);
        }
        byId.put(encoded);
        byId.end();
        stageParts(id);

        featureCount++;
        countByType[Features.type(flat.tokens[0]).code()]++;
        hasProperties |= encoded.hasRemaining();
        flattenedCount += flat.hadZOrM ? 1 : 0;
    }

    private void checkRoom() {
        if (featureCount == Limits.MAX_FEATURES
                || flat.parts.size() > Limits.MAX_PARTS - partCount
                || flat.vertexCount() > Limits.MAX_VERTICES - vertexCount) {
            throw new IllegalArgumentException(
                    "the file is full: it may hold 2,000,000,000 features, as many parts, and 2^40 vertices");
        }
    }

    private void stageParts(long id) throws IOException {
        if (flat.parts.isEmpty()) {
            emptyCount++;
            return;
        }
        extent.add(flat.bounds);
        decimals.observe(flat.xy, 2 * flat.vertexCount());
        int shared = flat.parts.size() > 1 ? SHARES_ID : 0;
        summaryFlags |= shared != 0 ? Summary.HAS_SHARED_IDS : 0;
        for (FlatGeometry.Part part : flat.parts) {
            summaryFlags |= part.kind() == Parts.POLYGON ? Summary.HAS_POLYGONS : 0;
            int flags = part.kind() | shared | (part.firstPath() == 0 ? FIRST_OF_FEATURE : 0);
            int first = 2 * flat.pathStarts[part.firstPath()];
            byPlace.begin(ZOrder.key(flat.xy[first]), ZOrder.key(flat.xy[first + 1]));
            byPlace.reserve(Long.BYTES + 3 * Integer.BYTES)
                    .putLong(id)
                    .putInt(partCount++)
                    .putInt(flags)
                    .putInt(part.endPath() - part.firstPath());
            for (int path = part.firstPath(); path < part.endPath(); path++) {
                writePath(flat.pathStarts[path], flat.pathStarts[path + 1]);
            }
            byPlace.end();
        }
    }

    private void writePath(int from, int to) {
        byPlace.reserve(Integer.BYTES).putInt(to - from);
        for (int i = 2 * from; i < 2 * to; i += 2) {
            byPlace.reserve(2 * Double.BYTES).putDouble(flat.xy[i]).putDouble(flat.xy[i + 1]);
        }
        vertexCount += to - from;
    }

    /** The largest absolute coordinate. */
    double magnitude() {
        return extent.isEmpty() ? 0 : extent.magnitude();
    }

    /** Whether the table of parts can be left out. */
    boolean onlySinglePoints() {
        return vertexCount == partCount && summaryFlags == 0;
    }

    Summary summary(Settings settings, int unit) {
        return new Summary(
                extent,
                decimals.result(magnitude()),
                settings.options().seg(),
                settings.leafCapacity(),
                summaryFlags,
                unit,
                emptyCount,
                Arrays.stream(countByType).boxed().toList());
    }

    @Override
    public void close() {
        byPlace.close();
        byId.close();
    }
}
