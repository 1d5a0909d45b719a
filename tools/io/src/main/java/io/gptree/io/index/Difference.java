package io.gptree.io.index;

import io.gptree.format.FieldType;
import io.gptree.format.value.Widening;
import io.gptree.io.crs.Crs;
import io.gptree.io.refusal.InputException;
import io.gptree.reader.GpTree;
import io.gptree.writer.PatchWriter;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKBWriter;

/** Turns what differs between two indexes into a patch. Features are matched by id, or by key where they have those. */
public final class Difference {
    private final GpTree old;
    private final GpTree current;
    private final StoredFields oldFields;
    private final StoredFields currentFields;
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
        old.forEachId(id -> {
            if (twinOf(id, old, current).isEmpty()) {
                patch.deleteByKey(old.key(id));
            }
            return true;
        });
        current.forEachId(id -> {
            OptionalLong twin = twinOf(id, current, old);
            Geometry geometry = current.geometry(id);
            Map<String, @Nullable Object> properties = currentFields.read(id, currentFields::properties);
            if (twin.isEmpty()
                    || !isSame(geometry, old.geometry(twin.getAsLong()))
                    || !areSame(id, properties, twin.getAsLong())) {
                patch.addByKey(current.key(id), geometry, properties);
            }
            return true;
        });
    }

    private static OptionalLong twinOf(long id, GpTree own, GpTree other) {
        return own.hasKeys() ? other.idOf(own.key(id)) : other.hasId(id) ? OptionalLong.of(id) : OptionalLong.empty();
    }

    /** Bit for bit. */
    private boolean isSame(@Nullable Geometry a, @Nullable Geometry b) {
        return a == null || b == null ? a == null && b == null : Arrays.equals(wkb.write(a), wkb.write(b));
    }

    /** In spelling and in value, since one spelling can be two dates. */
    private boolean areSame(long id, Map<String, @Nullable Object> written, long oldId) {
        return areSame(written, oldFields.read(oldId, oldFields::properties))
                && areSame(current.properties(id), old.properties(oldId));
    }

    private static boolean areSame(Map<String, @Nullable Object> a, Map<String, @Nullable Object> b) {
        return a.keySet().equals(b.keySet())
                && a.keySet().stream().allMatch(field -> Objects.deepEquals(a.get(field), b.get(field)));
    }
}
