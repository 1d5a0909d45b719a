package io.gptree.writer.internal;

import io.gptree.format.FieldType;
import io.gptree.format.internal.GeometryLoader;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Patch;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.column.Keys;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.tree.GoneParts;
import io.gptree.format.internal.value.Numeral;
import io.gptree.writer.BuildSummary;
import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.PatchSummary;
import io.gptree.writer.RefusedFeatureException;
import io.gptree.writer.RepeatedIdException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** One patch, from the lock to the rename. It takes the changes, adds what is left of any earlier patch, and notes what is gone from the base. */
public final class PatchBuilder implements Builder {
    private final PatchLock lock;
    private final Layers index;
    private final IndexBuilder builder;
    private final String basePath;
    private final @Nullable Keys keysOfBase;
    private final LongStream.Builder changed = LongStream.builder();
    private final LongStream.Builder deleted = LongStream.builder();

    /** The keys that are changed or deleted. One that is new to the index has its id from the first mention. */
    private final Map<String, Long> idsOfKeys = new HashMap<>();

    private long nextId;
    private boolean closed;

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

    public PatchBuilder(Path from, Path to, Settings settings, Disk disk) throws IOException {
        Path target = PendingFile.targetOf(to);
        // Only a writer that goes on from the last one's patch loses nothing by waiting for it.
        lock = new PatchLock(target, Files.exists(target) && Files.isSameFile(from, target));
        Layers opened = null;
        try {
            opened = Layers.open(from);
            index = opened;
            Path base = (index.patch == null ? from : Layers.basePathOf(from, index.patch)).toRealPath();
            if (Files.exists(target) && Files.isSameFile(base, target)) {
                throw new IllegalArgumentException(
                        to + " is the base, which a patch never replaces; give the patch a name of its own");
            } else if (index.patch != null) {
                // Damage that was copied would get checksums of its own.
                index.top.verifyChecksums();
            }
            basePath = PendingFile.folderOf(target)
                    .toRealPath()
                    .relativize(base)
                    .toString()
                    .replace(File.separatorChar, '/');
            keysOfBase = index.base.keys();
            nextId = Math.max(endOfIds(index.base.features), endOfIds(index.top.features));
            builder = new IndexBuilder(target, settings.forPatch(index.top.indexedFields()), disk, index);
        } catch (IOException | RuntimeException | Error e) {
            try (lock) {
                if (opened != null) {
                    opened.close();
                }
            }
            throw e;
        }
    }

    private static long endOfIds(Features features) {
        return features.count() == 0 ? 0 : features.idAt(features.count() - 1) + 1;
    }

    @Override
    public void add(
            long id,
            @Nullable String key,
            @Nullable Geometry geometry,
            Map<String, ? extends @Nullable Object> properties) {
        requireOpen();
        String text = keysOfBase == null ? null : key != null ? key : Long.toString(id);
        long own = text == null ? id : idOf(text);
        builder.add(own, text, geometry, properties);
        changed.add(own);
    }

    @Override
    public void addByKey(String key, @Nullable Geometry geometry, Map<String, ? extends @Nullable Object> properties) {
        add(numberOf(key), key, geometry, properties);
    }

    public void delete(long id) {
        requireOpen();
        deleted.add(keysOfBase == null ? id : idOf(Long.toString(id)));
    }

    public void deleteByKey(String key) {
        requireOpen();
        deleted.add(keysOfBase == null ? numberOf(key) : idOf(key));
    }

    /** For an index of integer ids, whose keys are their digits. */
    private long numberOf(String key) {
        Numeral digits = new Numeral();
        if (keysOfBase == null && !(digits.parse(key) && digits.isInteger())) {
            throw new RefusedFeatureException(
                    builder.featureCount(), 0, "the ids of the index are integers, and '" + key + "' is not one");
        }
        return keysOfBase == null ? digits.integer() : 0;
    }

    /** A key of the base keeps its id, even if an earlier patch deleted it. */
    private long idOf(String key) {
        return idsOfKeys.computeIfAbsent(
                key,
                unseen ->
                        index.top.idOf(key).orElseGet(() -> index.base.idOf(key).orElseGet(() -> nextId++)));
    }

    private String shown(long id) {
        return idsOfKeys.entrySet().stream()
                .filter(known -> known.getValue() == id)
                .map(Map.Entry::getKey)
                .findAny()
                .orElse(Long.toString(id));
    }

    @Override
    public void setFieldType(String field, FieldType type) {
        builder.setFieldType(field, type);
    }

    @Override
    public void suggestFieldType(String field, FieldType type, long values) {
        builder.suggestFieldType(field, type, values);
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
    public void putMetadata(String key, String value) {
        builder.putMetadata(key, value);
    }

    @Override
    public PatchSummary commit() throws IOException {
        requireOpen();
        try {
            long[] changes = changed.build().sorted().toArray();
            long[] deletions = distinct(deleted.build());
            for (long id : deletions) {
                if (Arrays.binarySearch(changes, id) >= 0) {
                    throw new IllegalArgumentException("id " + shown(id) + " is both changed and deleted");
                }
            }
            long replaced =
                    LongStream.of(changes).filter(id -> index.find(id) != null).count();
            long removed = LongStream.of(deletions)
                    .filter(id -> index.find(id) != null)
                    .count();
            long[] touched = distinct(LongStream.concat(LongStream.of(changes), LongStream.of(deletions)));
            carryOver(touched);
            long[] goneIds = goneIds(touched);
            double share = Layers.share(index.base, goneIds.length, builder.featureCount());
            long size = index.size() - removed - replaced + changes.length;
            BuildSummary file = builder.commit((out, extent, own) -> writeSection(out, extent, own, goneIds));
            return new Patched(
                    file, size, changes.length - replaced, replaced, removed, deletions.length - removed, share);
        } catch (RepeatedIdException e) {
            throw keysOfBase == null ? e : new RepeatedIdException(shown(e.id()), e.firstRecord(), e.secondRecord());
        } finally {
            close();
        }
    }

    /** Sorted, with no set of boxed numbers. */
    private static long[] distinct(LongStream ids) {
        long[] sorted = ids.sorted().toArray();
        return IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
                .mapToLong(i -> sorted[i])
                .toArray();
    }

    private long[] goneIds(long[] touched) {
        Patch earlier = index.patch;
        return distinct(LongStream.concat(
                earlier == null
                        ? LongStream.empty()
                        : LongStream.range(0, earlier.goneCount()).map(earlier::goneId),
                LongStream.of(touched).filter(id -> index.base.features.find(id) >= 0)));
    }

    /** Adds the features of an earlier patch that this one leaves alone. */
    private void carryOver(long[] touched) {
        IndexFile earlier = index.top;
        List<String> fields = earlier.metadata().fields();
        Map<String, Integer> respelt = new HashMap<>();
        IntStream.range(0, fields.size())
                .filter(field -> earlier.properties().hasSpelling(field) && builder.keepsSpelling(fields.get(field)))
                .forEach(field -> respelt.put(fields.get(field), field));
        Keys keys = earlier.keys();
        for (long rank = 0; index.patch != null && rank < earlier.features.count(); rank++) {
            long id = earlier.features.idAt(rank);
            long row = earlier.features.rowAt(rank);
            if (Arrays.binarySearch(touched, id) < 0) {
                Map<String, @Nullable Object> values = earlier.properties().getAll(row, fields);
                values.replaceAll((field, value) ->
                        respelt.containsKey(field) ? earlier.properties().asWritten(row, respelt.get(field)) : value);
                builder.add(id, keys == null ? null : keys.ofRow(row), GeometryLoader.load(earlier, row), values);
            }
        }
    }

    private void writeSection(Output out, Box ownExtent, PartSections.Stored own, long[] goneIds) throws IOException {
        IndexFile base = index.base;
        int[] goneParts = LongStream.of(goneIds)
                .mapToObj(id -> base.features.ordinals(base.features.find(id)))
                .flatMapToInt(ordinals -> ordinals.stream().mapToInt(Integer::intValue))
                .sorted()
                .toArray();
        Survivors survivors = new Survivors(base, goneParts);
        Box extent = new Box();
        extent.add(ownExtent);
        survivors.extend(extent);
        Patch.write(out, base, basePath, extent, own.parts(), own.vertices(), goneIds);
        GoneParts.write(out, survivors.deadNodes(), goneParts, base.parts.count());
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the writer is closed");
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            try (lock;
                    index) {
                builder.close();
            }
        }
    }
}
