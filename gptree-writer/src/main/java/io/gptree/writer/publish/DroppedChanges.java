package io.gptree.writer.publish;

import io.gptree.format.IndexFormatException;
import io.gptree.format.internal.GeometryLoader;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Patch;
import io.gptree.format.internal.column.Features;
import io.gptree.format.value.TypedValue;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Tells whether a new file lacks any change of the patch that it replaces, other than those that its own writer has made anew. */
record DroppedChanges(Layers old, Layers next, Predicate<String> isMentioned) {

    /** Yes also if either cannot be read. */
    static boolean exist(Path patch, Path replacement, @Nullable Lineage lineage) throws IOException {
        try (Layers old = Layers.open(patch);
                Layers next = Layers.open(replacement, null, lineage == null ? null : lineage.from().base)) {
            DroppedChanges changes = new DroppedChanges(old, next, lineage == null ? key -> false : lineage.mentions());
            return changes.ofFeatures() || changes.ofDeletions() || changes.ofMetadata();
        } catch (IndexFormatException | FileSystemException e) {
            return true;
        }
    }

    private boolean ofFeatures() {
        Features own = old.top.features;
        return LongStream.range(0, own.count()).anyMatch(rank -> {
            String key = old.top.keyOf(own.idAt(rank), own.rowAt(rank));
            return !isMentioned.test(key) && !isSame(own.rowAt(rank), find(next, key));
        });
    }

    private boolean ofDeletions() {
        Patch patch = Objects.requireNonNull(old.patch);
        return LongStream.range(0, patch.goneCount())
                .map(patch::goneId)
                .mapToObj(id -> old.base.keyOf(id, old.base.features.find(id)))
                .anyMatch(key -> !isMentioned.test(key) && find(old, key) == null && find(next, key) != null);
    }

    /** A pair is dropped if it is gone, or is again as the old base has it. */
    private boolean ofMetadata() {
        return old.top.metadata().user().entrySet().stream().anyMatch(pair -> {
            String before = old.base.metadata().user().get(pair.getKey());
            String after = next.top.metadata().user().get(pair.getKey());
            return !pair.getValue().equals(before) && (after == null || after.equals(before));
        });
    }

    private static Layers.@Nullable Row find(Layers index, String key) {
        OptionalLong id = index.idOf(key);
        return id.isPresent() ? index.find(id.getAsLong()) : null;
    }

    private boolean isSame(long row, Layers.@Nullable Row other) {
        return other != null
                && Objects.equals(GeometryLoader.load(old.top, row), GeometryLoader.load(other.file(), other.number()))
                && valuesOf(old.top, row).equals(valuesOf(other.file(), other.number()));
    }

    private static Map<String, String> valuesOf(IndexFile file, long row) {
        Map<String, String> texts = new HashMap<>();
        file.properties().rows(file.metadata().fields()).read(row).forEach((field, value) -> {
            if (value != null) {
                texts.put(field, TypedValue.text(value));
            }
        });
        return texts;
    }
}
