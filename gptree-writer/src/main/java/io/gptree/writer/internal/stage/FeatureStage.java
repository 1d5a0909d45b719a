package io.gptree.writer.internal.stage;

import io.gptree.format.FieldType;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Summary;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.ZOrder;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import io.gptree.writer.RefusedFeatureException;
import io.gptree.writer.internal.sort.ExternalSorter;
import io.gptree.writer.internal.workspace.Settings;
import io.gptree.writer.internal.workspace.Workspace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Takes features in, and stages each part for the sort by place and each feature for the sort by id.
 *
 * <pre>
 * part     key: x, y   payload: id (8), record (4), part number (4), that of the feature's first part (4), traits (4), paths (4),
 *                               each path: vertices (4), x and y; and with a first part: tokens (4), those, property bytes (4), those
 * feature  key: id, record   payload: number of the first part, or the complement of its place among those with none (4)
 * </pre>
 *
 * A feature with no part goes to the first sort too, with no path, under a key that comes last.
 */
public final class FeatureStage implements AutoCloseable {

    public static final int HEAD_BYTES = Long.BYTES + 5 * Integer.BYTES;

    public final ExternalSorter byPlace;
    public final ExternalSorter byId;
    public final PropertyEncoder properties = new PropertyEncoder();
    public final GivenTypes types = new GivenTypes();
    public final Box extent = new Box();

    /** Whether the features are known by keys, as all are once one has come with a key alone. */
    public boolean hasKeys;

    /** Whether their ids are then their records. In a patch they are those of the base. */
    public boolean numbersByPosition;

    public int featureCount;
    public int partCount;
    long vertexCount;
    public long emptyCount;
    public long flattenedCount;

    private final FlatGeometry flat = new FlatGeometry();
    private final DecimalDetector decimals = new DecimalDetector();
    private final long[] countByType = new long[GeometryType.values().length];
    private int summaryFlags;

    public FeatureStage(Workspace workspace) throws IOException {
        long memory = workspace.settings.options().memory();
        byPlace = new ExternalSorter(
                workspace,
                memory / 8 * 5,
                ZOrder::compare,
                workspace.settings.options().threads() > 1);
        byId = new ExternalSorter(
                workspace, memory / 8, (id, record, otherId, otherRecord) -> Long.compare(id, otherId));
    }

    /** Starts from the fields of an index, under the same numbers. */
    public void inherit(Layers index) {
        hasKeys = index.top.keys() != null;
        List<String> fields = index.top.metadata().fields();
        int inBase = index.base.metadata().fields().size();
        for (int field = 0; field < fields.size(); field++) {
            properties.declare(fields.get(field));
            FieldType type = index.top.properties().typeOf(field);
            boolean isOpen = type == null
                    && index.top.properties().isAllNull(field)
                    && (field >= inBase || index.base.properties().isAllNull(field));
            if (!isOpen) {
                types.inherit(fields.get(field), type);
            }
        }
    }

    public void add(
            long id, @Nullable String key, @Nullable Geometry geometry, Map<String, ? extends @Nullable Object> values)
            throws IOException {
        ByteBuffer encoded;
        try {
            flat.load(geometry);
            checkRoom();
            encoded = properties.encode(key, values);
        } catch (IllegalArgumentException e) {
            throw new RefusedFeatureException(featureCount, id, String.valueOf(e.getMessage()));
        }
        byId.begin(id, featureCount);
        byId.reserve(Integer.BYTES).putInt(flat.parts.isEmpty() ? ~(int) emptyCount : partCount);
        byId.end();
        stageParts(id, encoded);

        featureCount++;
        countByType[Features.type(flat.tokens[0]).code()]++;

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

    private void stageParts(long id, ByteBuffer encoded) throws IOException {
        if (flat.parts.isEmpty()) {
            byPlace.begin(Long.MAX_VALUE, Long.MAX_VALUE);
            byPlace.reserve(HEAD_BYTES)
                    .putLong(id)
                    .putInt(featureCount)
                    .putLong(0)
                    .putLong(0);
            writeFeature(encoded);
            byPlace.end();
            emptyCount++;
            return;
        }
        extent.add(flat.bounds);
        decimals.observe(flat.xy, 2 * flat.vertexCount());
        boolean shared = flat.parts.size() > 1;
        int firstPart = partCount;
        summaryFlags |= shared ? Summary.HAS_SHARED_IDS : 0;
        for (FlatGeometry.Part part : flat.parts) {
            summaryFlags |= part.kind() == Parts.POLYGON ? Summary.HAS_POLYGONS : 0;
            int paths = part.endPath() - part.firstPath();
            int first = 2 * flat.pathStarts[part.firstPath()];
            byPlace.begin(ZOrder.key(flat.xy[first]), ZOrder.key(flat.xy[first + 1]));
            byPlace.reserve(HEAD_BYTES)
                    .putLong(id)
                    .putInt(featureCount)
                    .putInt(partCount++)
                    .putInt(firstPart)
                    .putInt(Parts.traits(part.kind(), shared, paths > 1))
                    .putInt(paths);
            for (int path = part.firstPath(); path < part.endPath(); path++) {
                writePath(flat.pathStarts[path], flat.pathStarts[path + 1]);
            }
            if (part.firstPath() == 0) {
                writeFeature(encoded);
            }
            byPlace.end();
        }
    }

    /** A feature that is just its part needs no token. */
    private void writeFeature(ByteBuffer encoded) {
        int tokens = Features.isPart(flat.tokens[0]) ? 0 : flat.tokenCount;
        byPlace.reserve(Integer.BYTES).putInt(tokens);
        for (int i = 0; i < tokens; i++) {
            byPlace.reserve(Long.BYTES).putLong(flat.tokens[i]);
        }
        byPlace.reserve(Integer.BYTES).putInt(encoded.limit());
        byPlace.put(encoded);
    }

    private void writePath(int from, int to) {
        byPlace.reserve(Integer.BYTES).putInt(to - from);
        for (int i = 2 * from; i < 2 * to; i += 2) {
            byPlace.reserve(2 * Double.BYTES).putDouble(flat.xy[i]).putDouble(flat.xy[i + 1]);
        }
        vertexCount += to - from;
    }

    /** Where the length of a staged feature's properties stands. Negative unless it is the feature's first part. */
    public static long propertiesOf(Region runs, long payload) {
        if (runs.getInt(payload + 12) != runs.getInt(payload + 16)) {
            return -1;
        }
        long at = payload + HEAD_BYTES;
        for (int paths = runs.getInt(payload + 24); paths > 0; paths--) {
            at += Integer.BYTES + 2L * Double.BYTES * runs.getInt(at);
        }
        return at + Integer.BYTES + (long) Long.BYTES * runs.getInt(at);
    }

    /** The id that a staged part's feature has in the file. */
    public long idOf(Region runs, long payload) {
        return numbersByPosition ? runs.getInt(payload + Long.BYTES) : runs.getLong(payload);
    }

    /** The largest absolute coordinate. */
    public double magnitude() {
        return extent.isEmpty() ? 0 : extent.magnitude();
    }

    public long rowCount() {
        return partCount + emptyCount;
    }

    public Summary summary(Settings settings, int unit) {
        return new Summary(
                extent,
                decimals.result(magnitude()),
                settings.options().seg(),
                settings.leafCapacity(),
                summaryFlags | (settings.options().isCompact() ? Summary.COMPACT : 0),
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
