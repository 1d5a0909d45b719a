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
 * Takes features in, and stages each for two sorts: its {@link StagedPart}s by place, and itself by id. The keys of that are its id, and its
 * record above the number of its first part, or the complement of its place among the features with none.
 */
public final class FeatureStage implements AutoCloseable {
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
        long memory = workspace.options.memory();
        byPlace = new ExternalSorter(workspace, memory / 8 * 5, ZOrder::compare, workspace.options.threads() > 1);
        byId = new ExternalSorter(workspace, memory / 8, ExternalSorter.BY_FIRST_KEY);
    }

    /** Starts from the fields of an index, under the same numbers. */
    public void inherit(Layers index) {
        hasKeys = index.top.keys() != null;
        List<String> fields = index.top.metadata().fields();
        int inBase = index.base.metadata().fields().size();
        for (int field = 0; field < fields.size(); field++) {
            properties.number(fields.get(field));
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
        byId.add(
                id,
                (long) featureCount << Integer.SIZE
                        | Integer.toUnsignedLong(flat.parts.isEmpty() ? ~(int) emptyCount : partCount));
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
            StagedPart.write(byPlace, id, featureCount, 0, 0, flat, null, encoded);
            emptyCount++;
            return;
        }
        extent.add(flat.bounds);
        decimals.observe(flat.xy, 2 * flat.vertexCount());
        int firstPart = partCount;
        vertexCount += flat.vertexCount();
        summaryFlags |= flat.parts.size() > 1 ? Summary.HAS_SHARED_IDS : 0;
        for (FlatGeometry.Part part : flat.parts) {
            summaryFlags |= part.kind() == Parts.POLYGON ? Summary.HAS_POLYGONS : 0;
            StagedPart.write(
                    byPlace,
                    id,
                    featureCount,
                    partCount++,
                    firstPart,
                    flat,
                    part,
                    part.firstPath() == 0 ? encoded : null);
        }
    }

    /** The id that a staged part's feature has in the file. */
    public long idOf(StagedPart part) {
        return numbersByPosition ? part.record : part.id;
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
