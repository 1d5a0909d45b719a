package io.gptree.reader.internal;

import io.gptree.format.internal.GeometryLoader;
import io.gptree.format.internal.Layer;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Patch;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.column.PropertyStore;
import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.filter.Condition;
import io.gptree.reader.internal.filter.PartFilter;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** The features of an index by their ids, whichever layer holds them. The caller keeps the index open. */
public final class Catalog {
    private Catalog() {}

    private static Layers.Row rowOf(Layers index, long id) {
        Layers.Row row = index.find(id);
        if (row == null) {
            throw new NoSuchElementException("no feature has id " + id);
        }
        return row;
    }

    public static int numberOf(Layers index, String field) {
        List<String> fields = index.top.metadata().fields();
        int number = fields.indexOf(field);
        if (number < 0) {
            throw new NoSuchElementException("no field is named '" + field + "'; the fields are " + fields);
        }
        return number;
    }

    public static @Nullable Geometry geometry(Layers index, long id) {
        Layers.Row row = rowOf(index, id);
        return GeometryLoader.load(row.file(), row.number());
    }

    public static @Nullable Object property(Layers index, long id, String field, boolean asWritten) {
        int number = numberOf(index, field);
        Layers.Row row = rowOf(index, id);
        if (index.patch != null && number >= row.file().metadata().fields().size()) {
            return null;
        }
        PropertyStore properties = row.file().properties();
        return asWritten
                ? properties.asWritten(row.number(), number)
                : properties.cursor().moveTo(row.number(), number).value();
    }

    public static Map<String, @Nullable Object> properties(Layers index, long id) {
        Layers.Row row = rowOf(index, id);
        return row.file()
                .properties()
                .getAll(row.number(), row.file().metadata().fields());
    }

    public static String key(Layers index, long id) {
        Layers.Row row = rowOf(index, id);
        return row.file().keyOf(id, row.number());
    }

    /** In ascending order, from an id on. Returns false if the callback stopped it. */
    public static boolean forEachId(Layers index, long first, QueryOptions options, LongPredicate callback) {
        Condition filter = options.filter();
        Deadline deadline = new Deadline();
        deadline.start(options.timeoutNanos());
        Patch patch = index.patch;
        Features base = index.base.features;
        Features added = index.top.features;
        LongPredicate inBase = filter == null ? rank -> true : PartFilter.ofRanks(index.searched[0], filter, deadline);
        LongPredicate inPatch = filter == null || patch == null
                ? rank -> true
                : PartFilter.ofRanks(Layer.of(index.top), filter, deadline);
        long addedCount = patch == null ? 0 : added.count();
        long rank = base.countBelow(first);
        long addedRank = added.countBelow(first);
        long goneRank = patch == null ? 0 : patch.goneBelow(first);
        while (rank < base.count() || addedRank < addedCount) {
            deadline.tick();
            boolean goOn;
            if (rank == base.count() || (addedRank < addedCount && added.idAt(addedRank) < base.idAt(rank))) {
                goOn = !inPatch.test(addedRank) || callback.test(added.idAt(addedRank));
                addedRank++;
            } else {
                boolean isGone =
                        patch != null && goneRank < patch.goneCount() && patch.goneId(goneRank) == base.idAt(rank);
                goOn = isGone || !inBase.test(rank) || callback.test(base.idAt(rank));
                goneRank += isGone ? 1 : 0;
                rank++;
            }
            if (!goOn) {
                return false;
            }
        }
        return true;
    }
}
