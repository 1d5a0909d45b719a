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
public abstract class FeatureReader implements Closeable {
    protected final Facts facts;
    private Closeable held = () -> {};

    public interface Opener<T> {
        FeatureReader open(T from) throws IOException;
    }

    protected FeatureReader() {
        this(new Facts());
    }

    FeatureReader(Facts facts) {
        this.facts = facts;
    }

    /** Opens a reader that needs something, which is closed after it, or at once if the opening fails. */
    public static <T extends Closeable> FeatureReader holding(T needed, Opener<T> opener) throws IOException {
        try {
            FeatureReader reader = opener.open(needed);
            reader.hold(needed);
            return reader;
        } catch (IOException | RuntimeException e) {
            needed.close();
            throw e;
        }
    }

    /** Has something closed with this reader, after all that it holds already. */
    protected final <T extends Closeable> T hold(T needed) {
        Closeable earlier = held;
        held = () -> {
            try (needed) {
                earlier.close();
            }
        };
        return needed;
    }

    /** The next record, or null at the end. */
    public abstract @Nullable RawRecord next() throws IOException;

    /** The coordinate system, if the input names one. Some inputs name it last. */
    public final @Nullable Crs crs() {
        return facts.crs;
    }

    /** The names of the properties, or null where each feature has its own. */
    public @Nullable List<String> fields() throws IOException {
        return facts.fields;
    }

    /** The fields' types, or null unless every value is sure to fit them. */
    public final @Nullable Map<String, FieldType> types() {
        return facts.types;
    }

    /** The name of a table's one column of geometry. */
    public final @Nullable String geometryColumn() {
        return facts.geometryColumn;
    }

    /** The pairs that an index was given by its user. */
    public final Map<String, String> metadata() {
        return facts.metadata;
    }

    /** How much has been read, or NaN where the bytes taken from the stream tell that. */
    public final double fraction() {
        return facts.fraction.getAsDouble();
    }

    /** Whether the format's own rule, or the names of the columns, say longitude and latitude. */
    public final boolean impliesLonLat() {
        return facts.impliesLonLat;
    }

    /** An index, whose features can also be read where they lie. */
    public interface Stored {
        GpTree index();

        /** The properties that its record has. Any thread may call this. */
        ValueRow valuesOf(FeatureCursor feature, ValueBatch values);
    }

    /** The index whose features these are, if each comes with its id as the first field. */
    public final @Nullable Stored stored() {
        return facts.stored;
    }

    /** From here on, a record may be a whole {@link RowBlock}. For a caller that needs no positions. */
    public final void readInBlocks() {
        facts.isReadInBlocks = true;
    }

    /** Whether the properties are the texts of a table's cells, which hold the geometry too. */
    public final boolean isVerbatim() {
        return facts.isVerbatim;
    }

    /** Closes nothing twice. */
    @Override
    public void close() throws IOException {
        Closeable all = held;
        held = () -> {};
        all.close();
    }
}
