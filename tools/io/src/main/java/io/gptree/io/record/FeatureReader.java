package io.gptree.io.record;

import io.gptree.format.FieldType;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.crs.Crs;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Streams the records of one input. */
public interface FeatureReader extends Closeable {
    /** The next record, or null at the end. */
    @Nullable
    RawRecord next() throws IOException;

    /** The coordinate system, if the input names one. Some inputs name it last. */
    default @Nullable Crs crs() {
        return null;
    }

    /** The names of the properties, or null where each feature has its own. */
    default @Nullable List<String> fields() throws IOException {
        return null;
    }

    /** The fields' types, or null unless every value is sure to fit them. */
    default @Nullable Map<String, FieldType> types() {
        return null;
    }

    /** The name of a table's one column of geometry. */
    default @Nullable String geometryColumn() {
        return null;
    }

    /** The pairs that an index was given by its user. */
    default Map<String, String> metadata() {
        return Map.of();
    }

    /** How much has been read, or NaN where the bytes taken from the stream tell that. */
    default double fraction() {
        return Double.NaN;
    }

    /** Whether the format's own rule, or the names of the columns, say longitude and latitude. */
    default boolean impliesLonLat() {
        return false;
    }

    /** An index, whose features can also be read where they lie. */
    interface Stored {
        GpTree index();

        /** The properties that its record has. Any thread may call this. */
        ValueRow valuesOf(FeatureCursor feature, ValueBatch values);
    }

    /** The index whose features these are, if each comes with its id as the first field. */
    default @Nullable Stored stored() {
        return null;
    }

    /** From here on, a record may be a whole {@link RowBlock}. For a caller that needs no positions. */
    default void readInBlocks() {}

    /** Whether the properties are the texts of a table's cells, which hold the geometry too. */
    default boolean isVerbatim() {
        return false;
    }
}
