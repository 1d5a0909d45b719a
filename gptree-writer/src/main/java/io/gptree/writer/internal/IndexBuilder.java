package io.gptree.writer.internal;

import io.gptree.format.FieldType;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Metadata;
import io.gptree.format.internal.Section;
import io.gptree.format.internal.Summary;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.tree.Owners;
import io.gptree.format.internal.tree.Tree;
import io.gptree.writer.BuildSummary;
import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.RefusedFeatureException;
import io.gptree.writer.internal.column.IndexedFieldsSection;
import io.gptree.writer.internal.column.PropertySections;
import io.gptree.writer.internal.geometry.HistogramCounter;
import io.gptree.writer.internal.geometry.PartSections;
import io.gptree.writer.internal.geometry.RowSections;
import io.gptree.writer.internal.stage.FeatureStage;
import io.gptree.writer.internal.tree.TreeSections;
import io.gptree.writer.internal.workspace.Output;
import io.gptree.writer.internal.workspace.PendingFile;
import io.gptree.writer.internal.workspace.Settings;
import io.gptree.writer.internal.workspace.TaskGroup;
import io.gptree.writer.internal.workspace.Workspace;
import io.gptree.writer.publish.Disk;
import io.gptree.writer.publish.Lineage;
import io.gptree.writer.publish.Publisher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** One build, from the first feature to the rename. It is the paper's Algorithm 1, as a bulk load. */
public class IndexBuilder implements AutoCloseable {
    private final Workspace workspace;
    private final Publisher publisher;
    private final PendingFile file;
    protected final FeatureStage stage;
    private final Map<String, String> metadata = new HashMap<>();
    private String crs = "";
    private int unit = Summary.UNIT_UNKNOWN;
    private boolean closed;

    private record Built(long features, long emptyFeatures, long flattenedFeatures, long bytes)
            implements BuildSummary {}

    private record Geometries(PartSections.Stored stored, Features features) {}

    /** Writes the sections that make a file a patch. */
    protected interface PatchSections {
        Lineage write(PendingFile file, Box ownExtent, PartSections.Stored own) throws IOException;
    }

    public IndexBuilder(Path path, Settings settings, Disk disk) throws IOException {
        this(Publisher.of(path, disk, settings.options().listener()::warn), settings, disk, null);
    }

    /** For a patch, takes the index that it changes, and starts from its fields, system and metadata. */
    protected IndexBuilder(Publisher publisher, Settings settings, Disk disk, @Nullable Layers patched)
            throws IOException {
        this.publisher = publisher;
        Workspace opened = null;
        try {
            opened = new Workspace(publisher.folder, settings, disk);
            workspace = opened;
            boolean isIndexed = !settings.options().indexedFields().isEmpty();
            file = new PendingFile(
                    publisher,
                    workspace,
                    Section.count(isIndexed, patched != null, patched != null && patched.top.keys() != null));
            stage = new FeatureStage(workspace);
            if (patched != null) {
                stage.inherit(patched);
                crs = patched.top.metadata().crs();
                unit = patched.top.summary.unit();
                metadata.putAll(patched.top.metadata().user());
            }
        } catch (IOException | RuntimeException | Error e) {
            if (opened != null) {
                opened.close();
            }
            publisher.close();
            throw e;
        }
    }

    public void add(long id, @Nullable Geometry geometry, Map<String, ? extends @Nullable Object> properties) {
        add(id, null, geometry, properties);
    }

    public void addByKey(String key, @Nullable Geometry geometry, Map<String, ? extends @Nullable Object> properties) {
        add(stage.featureCount, key, geometry, properties);
        stage.hasKeys = true;
        stage.numbersByPosition = true;
    }

    public void setFieldType(String field, FieldType type) {
        requireOpen();
        stage.types.set(field, type);
    }

    public void suggestFieldType(String field, FieldType type, long values) {
        requireOpen();
        stage.types.suggest(field, type, values);
    }

    public void add(
            long id,
            @Nullable String key,
            @Nullable Geometry geometry,
            Map<String, ? extends @Nullable Object> properties) {
        requireOpen();
        boolean intact = false;
        try {
            stage.add(id, key, geometry, properties);
            intact = true;
        } catch (RefusedFeatureException e) {
            intact = true;
            throw e;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            // Half a feature may have been staged, and must never be committed.
            if (!intact) {
                close();
            }
        }
    }

    public void setCrs(String name, CoordinateUnit coordinateUnit) {
        requireOpen();
        crs = name;
        unit = switch (coordinateUnit) {
            case DEGREES -> Summary.UNIT_DEGREES;
            case METRES -> Summary.UNIT_METRES;
            case OTHER -> Summary.UNIT_OTHER;
            case FEET -> Summary.UNIT_FEET;
            case US_SURVEY_FEET -> Summary.UNIT_US_SURVEY_FEET;
            case GRADS -> Summary.UNIT_GRADS;
            case WEB_MERCATOR -> Summary.UNIT_WEB_MERCATOR;
        };
    }

    public void putMetadata(String key, String value) {
        requireOpen();
        metadata.put(key, value);
    }

    public BuildSummary commit() throws IOException {
        return commit(null);
    }

    protected final BuildSummary commit(@Nullable PatchSections patch) throws IOException {
        requireOpen();
        try {
            int[] indexed = IndexedFieldsSection.numbersOf(workspace.options.indexedFields(), stage);
            Summary summary = stage.summary(workspace.settings, unit);
            HistogramCounter histogram = new HistogramCounter(stage.extent, stage.featureCount);
            PropertySections properties = new PropertySections(workspace, stage);
            Geometries geometries = writeGeometries(summary, histogram, properties);
            PartSections.Stored stored = geometries.stored;
            PropertySections.Stored features = properties.write(file, stored.parts(), geometries.features);
            Tree tree = TreeSections.write(workspace, stored, stage.magnitude(), file);
            Output owners = file.beginSection();
            if (summary.has(Summary.HAS_SHARED_IDS)) {
                Owners.write(owners, tree, stored.parts());
            }
            file.endSection(Section.OWNERS);
            histogram.write(file);
            new Metadata(crs, stage.properties.fields(), metadata).write(file.beginSection());
            file.endSection(Section.METADATA);
            summary.write(file.beginSection().reserve(Summary.BYTES));
            file.endSection(Section.SUMMARY);
            if (!workspace.options.indexedFields().isEmpty()) {
                new IndexedFieldsSection(workspace, stored.parts(), features, tree, file.beginSection()).write(indexed);
                file.endSection(Section.INDEXED_FIELDS);
            }
            Lineage lineage = patch == null ? null : patch.write(file, stage.extent, stored);
            workspace.close();
            workspace.report("syncing", 0, 1);
            long bytes = file.publish(properties.version(), lineage);
            return new Built(stage.featureCount, stage.emptyCount, stage.flattenedCount, bytes);
        } finally {
            close();
        }
    }

    /** The properties are encoded meanwhile, from the same sorted runs. */
    private Geometries writeGeometries(Summary summary, HistogramCounter histogram, PropertySections properties)
            throws IOException {
        Region sorted = stage.byPlace.finish();
        RowSections rows = new RowSections(workspace, stage);
        PartSections parts = new PartSections(workspace, stage, summary.decimals(), histogram, rows, file);
        AtomicReference<Geometries> written = new AtomicReference<>();
        TaskGroup.Job geometry = () -> {
            PartSections.Stored stored = parts.write(file, sorted);
            written.set(new Geometries(stored, rows.write(file, stored.parts())));
        };
        TaskGroup.Job columns = () -> stage.byPlace.merge(sorted, properties);
        if (workspace.options.threads() > 1) {
            workspace.tasks.run(List.of(geometry, columns));
        } else {
            geometry.run();
            columns.run();
        }
        stage.byPlace.discard();
        return Objects.requireNonNull(written.get());
    }

    protected final void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the writer is closed");
        }
    }

    @Override
    public final void close() {
        if (!closed) {
            closed = true;
            release();
        }
    }

    /** Called once. */
    protected void release() {
        try (publisher;
                file;
                workspace) {
            stage.close();
        }
    }
}
