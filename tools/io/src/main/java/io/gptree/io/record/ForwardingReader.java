package io.gptree.io.record;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Another reader, of which a subclass changes one thing. */
public abstract class ForwardingReader extends FeatureReader {
    protected final FeatureReader reader;

    protected ForwardingReader(FeatureReader reader) {
        super(reader.facts);
        this.reader = hold(reader);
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
    public @Nullable List<String> fields() throws IOException {
        return reader.fields();
    }
}
