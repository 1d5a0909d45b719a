package io.gptree.io.index;

import io.gptree.format.FieldType;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.format.value.Widening;
import io.gptree.io.crs.Crs;
import io.gptree.io.refusal.InputException;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import io.gptree.writer.PatchWriter;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKBWriter;

/** Turns what differs between two indexes into a patch. Features are matched by id, or by key where they have those. */
public final class Difference {
    private final GpTree old;
    private final GpTree current;
    private final StoredFields oldFields;
    private final StoredFields currentFields;
    private final ValueBatch values = new ValueBatch();
    private final WKBWriter wkb = new WKBWriter();

    /** Throws if no patch can make the one into the other. */
    public Difference(GpTree old, GpTree current) throws InputException {
        this.old = old;
        this.current = current;
        this.oldFields = new StoredFields(old);
        this.currentFields = new StoredFields(current);
        Crs before = Placement.systemOf(old);
        Crs after = Placement.systemOf(current);
        require(
                before == null || after == null ? before == null && after == null : before.isSameAs(after),
                "their coordinate systems differ");
        require(
                old.hasKeys() == current.hasKeys() || current.size() == 0,
                "the ids of one are texts, and those of the other integers");
        for (Map.Entry<String, FieldType> field : currentFields.types().entrySet()) {
            FieldType was = oldFields.types().get(field.getKey());
            FieldType is = field.getValue();
            require(
                    was == null || Widening.ofChanged(was, is) != null,
                    "the field '" + field.getKey() + "' was of type " + was + ", and is now of type " + is);
        }
    }

    private static void require(boolean condition, String problem) throws InputException {
        if (!condition) {
            throw new InputException(
                    "no patch can make the one index into the other, since " + problem + "; ship the new one whole");
        }
    }

    public void writeTo(PatchWriter patch) {
        current.metadata().forEach(patch::putMetadata);
        currentFields.types().forEach(patch::setFieldType);
        try (FeatureCursor was = old.allFeatures(null)) {
            while (was.next()) {
                if (twinOf(was, current).isEmpty()) {
                    patch.deleteByKey(was.key());
                }
            }
        }
        try (FeatureCursor is = current.allFeatures(null)) {
            while (is.next()) {
                OptionalLong twin = twinOf(is, old);
                if (twin.isEmpty() || !oldFields.read(twin.getAsLong(), was -> isSame(is, was))) {
                    patch.addByKey(is.key(), is.geometry(), StoredFields.asWritten(is, values));
                }
            }
        }
    }

    private static OptionalLong twinOf(FeatureCursor feature, GpTree other) {
        return other.hasKeys()
                ? other.idOf(feature.key())
                : other.hasId(feature.id()) ? OptionalLong.of(feature.id()) : OptionalLong.empty();
    }

    /** In spelling and in value, since one spelling can be two dates. */
    private boolean isSame(FeatureCursor is, FeatureCursor was) {
        ValueRow now = ValueRow.of(is.properties());
        ValueRow then = ValueRow.of(was.properties());
        return now.size() == then.size()
                && IntStream.range(0, now.size()).allMatch(place -> {
                    int twin = now.name(place).equals(then.name(place)) ? place : then.placeOf(now.name(place));
                    return twin >= 0
                            && Objects.deepEquals(now.value(place), then.value(twin))
                            && Objects.deepEquals(now.asWritten(place), then.asWritten(twin));
                })
                && isSame(is.geometry(), was.geometry());
    }

    /** Bit for bit. */
    private boolean isSame(@Nullable Geometry a, @Nullable Geometry b) {
        return a == null || b == null ? a == null && b == null : Arrays.equals(wkb.write(a), wkb.write(b));
    }
}
