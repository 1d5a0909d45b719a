package io.gptree.writer.internal.patch;

import io.gptree.format.internal.GeometryLoader;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Patch;
import io.gptree.format.internal.Section;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.column.Keys;
import io.gptree.format.internal.column.RowCursor;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.tree.Tombstones;
import io.gptree.format.value.Numeral;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.writer.BuildSummary;
import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.PatchSummary;
import io.gptree.writer.RefusedFeatureException;
import io.gptree.writer.internal.IndexBuilder;
import io.gptree.writer.internal.geometry.PartSections;
import io.gptree.writer.internal.workspace.Output;
import io.gptree.writer.internal.workspace.PendingFile;
import io.gptree.writer.internal.workspace.Settings;
import io.gptree.writer.internal.workspace.Workspace;
import io.gptree.writer.publish.Disk;
import io.gptree.writer.publish.Lineage;
import io.gptree.writer.publish.Publisher;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** One patch, from the lock to the rename. It takes the changes, adds what is left of any earlier patch, and notes what is gone from the base. */
public final class PatchBuilder extends IndexBuilder {
    private final Layers index;
    private final Path base;
    private final String basePath;
    private final Mentions mentions;

    private record Patched(
            BuildSummary file, long features, long added, long replaced, long deleted, long unknown, double share)
            implements PatchSummary {
        @Override
        public long emptyFeatures() {
            return file.emptyFeatures();
        }

        @Override
        public long flattenedFeatures() {
            return file.flattenedFeatures();
        }

        @Override
        public long bytes() {
            return file.bytes();
        }
    }

    private PatchBuilder(
            Publisher publisher, Settings settings, Disk disk, Mentions mentions, Path base, String basePath)
            throws IOException {
        super(publisher, settings.forPatch(mentions.index.top.indexedFields()), disk, mentions.index);
        this.index = mentions.index;
        this.base = base;
        this.basePath = basePath;
        this.mentions = mentions;
    }

    public static PatchBuilder open(Path from, Path to, Settings settings, Disk disk) throws IOException {
        if (!Files.exists(from) && Files.exists(to)) {
            throw new NoSuchFileException(
                    from.toString(),
                    null,
                    "no such index to patch; the index comes first, and the patch to write, here " + to + ", second");
        }
        Publisher publisher =
                Publisher.ofPatch(from, to, disk, settings.options().listener()::warn);
        Layers index = null;
        Workspace own = null;
        try {
            index = Layers.open(from);
            Path base = (index.patch == null ? from : Layers.basePathOf(from, index.patch)).toRealPath();
            Path stated = index.patch == null ? from : Layers.statedBaseOf(from, index.patch);
            String basePath = pathOfBase(base, stated, to, publisher);
            if (index.patch != null) {
                // Damage that was copied would get checksums of its own.
                index.top.verifyChecksums();
            }
            own = new Workspace(publisher.folder, settings, disk);
            return new PatchBuilder(publisher, settings, disk, new Mentions(index, own), base, basePath);
        } catch (IOException | RuntimeException | Error e) {
            Layers unused = index;
            Workspace files = own;
            try (publisher;
                    unused;
                    files) {
                throw e;
            }
        }
    }

    /** From the patch's folder, with slashes. A base that is only kept is still named by its own name, which the patch must not take either. */
    private static String pathOfBase(Path base, Path stated, Path to, Publisher publisher) throws IOException {
        Path named = Files.exists(stated)
                ? stated.toRealPath()
                : stated.toAbsolutePath().normalize();
        Path target = publisher.folder.resolve(publisher.target.getFileName());
        if (named.equals(target) || (Files.exists(target) && Files.isSameFile(base, target))) {
            throw new IllegalArgumentException(
                    to + " is the base, which a patch never replaces; give the patch a name of its own");
        }
        return publisher.folder.relativize(named).toString().replace(File.separatorChar, '/');
    }

    @Override
    public void add(
            long id,
            @Nullable String key,
            @Nullable Geometry geometry,
            Map<String, ? extends @Nullable Object> properties) {
        requireOpen();
        String text = !mentions.hasKeys ? null : key != null ? key : Long.toString(id);
        long own = text == null ? id : knownId(text).orElse(mentions.nextId);
        super.add(own, text, geometry, properties);
        mention(own, text, stage.featureCount - 1L);
    }

    @Override
    public void addByKey(String key, @Nullable Geometry geometry, Map<String, ? extends @Nullable Object> properties) {
        add(numberOf(key), key, geometry, properties);
    }

    public void delete(long id) {
        deleteByKey(Long.toString(id));
    }

    public void deleteByKey(String key) {
        requireOpen();
        long id = mentions.hasKeys ? knownId(key).orElse(-1) : numberOf(key);
        mention(id, mentions.hasKeys ? key : null, Mentions.DELETED);
    }

    private void mention(long id, @Nullable String key, long record) {
        try {
            mentions.add(id, key, record);
        } catch (IOException e) {
            close();
            throw new UncheckedIOException(e);
        }
    }

    /** For an index of integer ids, whose keys are their digits. */
    private long numberOf(String key) {
        Numeral digits = new Numeral();
        if (!mentions.hasKeys && !(digits.parse(key) && digits.isInteger())) {
            throw new RefusedFeatureException(
                    stage.featureCount, 0, "the ids of the index are integers, and '" + key + "' is not one");
        }
        return mentions.hasKeys ? 0 : digits.integer();
    }

    /** A key of the base keeps its id, even if an earlier patch deleted it. */
    private OptionalLong knownId(String key) {
        OptionalLong id = index.top.idOf(key);
        return id.isPresent() || index.patch == null ? id : index.base.idOf(key);
    }

    @Override
    public void setCrs(String name, CoordinateUnit unit) {
        requireOpen();
        if (!name.equals(index.top.metadata().crs())) {
            throw new IllegalArgumentException(
                    "a patch is in the coordinate system of its base, and cannot be given another");
        }
    }

    @Override
    public PatchSummary commit() throws IOException {
        requireOpen();
        try {
            Packed touched = mentions.finish();
            carryOver(touched);
            Packed goneIds = goneIds(touched);
            double share = Layers.share(index.base, goneIds.count(), stage.featureCount);
            long size = index.size() - mentions.deleted + mentions.added;
            BuildSummary file = commit((pending, extent, own) -> writeSections(pending, extent, own, goneIds));
            return new Patched(
                    file, size, mentions.added, mentions.replaced, mentions.deleted, mentions.unknown, share);
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        } finally {
            close();
        }
    }

    private static LongStream stream(Packed values) {
        return LongStream.range(0, values.count()).map(values::get);
    }

    private Packed goneIds(Packed touched) throws IOException {
        Patch earlier = index.patch;
        return mentions.sorted(LongStream.concat(
                earlier == null
                        ? LongStream.empty()
                        : LongStream.range(0, earlier.goneCount()).map(earlier::goneId),
                stream(touched).filter(id -> index.base.features.find(id) >= 0)));
    }

    /** Adds the features of an earlier patch that this one leaves alone. */
    private void carryOver(Packed touched) {
        IndexFile earlier = index.top;
        RowCursor rows = earlier.properties().rows(earlier.metadata().fields());
        ValueBatch batch = new ValueBatch();
        Keys keys = earlier.keys();
        for (long rank = 0; index.patch != null && rank < earlier.features.count(); rank++) {
            long id = earlier.features.idAt(rank);
            long row = earlier.features.rowAt(rank);
            if (!touched.contains(id)) {
                ValueRow stored = rows.read(row);
                for (int i = 0; i < stored.size(); i++) {
                    String field = stored.name(i);
                    batch.put(
                            field,
                            stored.hasSpelling(i) && stage.types.keepsNotation(field)
                                    ? stored.asWritten(i)
                                    : stored.value(i));
                }
                super.add(id, keys == null ? null : keys.ofRow(row), GeometryLoader.load(earlier, row), batch.endRow());
            }
        }
    }

    private Lineage writeSections(PendingFile file, Box ownExtent, PartSections.Stored own, Packed goneIds)
            throws IOException {
        Features features = index.base.features;
        Packed tombstones = mentions.sorted(stream(goneIds)
                .flatMap(id -> features.ordinals(features.find(id)).stream().mapToLong(Integer::longValue)));
        Survivors survivors = new Survivors(index.base, tombstones);
        Box extent = new Box();
        extent.add(ownExtent);
        survivors.extend(extent);
        Output out = file.beginSection();
        Patch.write(out, index.base, basePath, extent, own.parts(), own.vertices(), goneIds);
        Tombstones.write(out, survivors.deadNodes(), tombstones, index.base.parts.count());
        file.endSection(Section.PATCH);
        if (mentions.hasKeys) {
            file.beginSection().putLong(mentions.nextId);
            file.endSection(Section.NEXT_ID);
        }
        return new Lineage(index, base, mentions::contains);
    }

    @Override
    protected void release() {
        try (mentions;
                index) {
            super.release();
        }
    }
}
