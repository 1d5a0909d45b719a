package io.gptree.io.record;

import io.gptree.format.FieldType;
import io.gptree.io.crs.Crs;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Another reader, of which a subclass changes one thing. */
public abstract class ForwardingReader implements FeatureReader {
    protected final FeatureReader reader;

    protected ForwardingReader(FeatureReader reader) {
        this.reader = reader;
    }

    /** Opens a reader that needs something, which is closed after it, or at once if the opening fails. */
    public static FeatureReader holding(Closeable needed, Opener opener) throws IOException {
        try {
            return new ForwardingReader(opener.open()) {
                @Override
                public void close() throws IOException {
                    try (needed) {
                        super.close();
                    }
                }
            };
        } catch (IOException | RuntimeException e) {
            needed.close();
            throw e;
        }
    }

    public interface Opener {
        FeatureReader open() throws IOException;
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        RawRecord record = reader.next();
        return record == null ? null : change(record);
    }

    protected RawRecord change(RawRecord record) {
        return record;
    }

    @Override
    public @Nullable Crs crs() {
        return reader.crs();
    }

    @Override
    public @Nullable List<String> fields() throws IOException {
        return reader.fields();
    }

    @Override
    public @Nullable Map<String, FieldType> types() {
        return reader.types();
    }

    @Override
    public Map<String, String> metadata() {
        return reader.metadata();
    }

    @Override
    public @Nullable String geometryColumn() {
        return reader.geometryColumn();
    }

    @Override
    public double fraction() {
        return reader.fraction();
    }

    @Override
    public boolean impliesLonLat() {
        return reader.impliesLonLat();
    }

    @Override
    public @Nullable Stored stored() {
        return reader.stored();
    }

    @Override
    public void readInBlocks() {
        reader.readInBlocks();
    }

    @Override
    public boolean isVerbatim() {
        return reader.isVerbatim();
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
