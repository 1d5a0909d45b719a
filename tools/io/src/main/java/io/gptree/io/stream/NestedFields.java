package io.gptree.io.stream;

import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.FieldPath;
import io.gptree.io.record.ForwardingReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Typing;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a field of each member of a nested value that the user has named by its path. */
final class NestedFields extends ForwardingReader {
    private final List<String> names;

    private NestedFields(FeatureReader reader, List<String> names) {
        super(reader);
        this.names = names;
        // The members' own must be found.
        facts.types = null;
    }

    static FeatureReader of(FeatureReader reader, ReadOptions options) {
        return options.paths().isEmpty() || reader.isVerbatim() ? reader : new NestedFields(reader, options.paths());
    }

    @Override
    protected RawRecord change(RawRecord record) {
        return record.map(this::withMembers);
    }

    private Feature withMembers(Feature feature, ValueBatch values) {
        ValueRow own = feature.properties();
        Typing[] typing = {feature.typing()};
        values.copyAll(own);
        for (String name : names) {
            FieldPath path = FieldPath.of(name, own.names());
            Object member =
                    path == null ? null : path.in(own.get(path.field()), () -> typing[0] = typing[0].withJson(name));
            if (member != null || (path != null && typing[0].declared().containsKey(name))) {
                values.put(name, member);
            }
        }
        return feature.with(values.endRow(), typing[0]);
    }

    @Override
    public @Nullable List<String> fields() throws IOException {
        List<String> own = super.fields();
        return own == null
                ? null
                : Stream.concat(own.stream(), names.stream().filter(name -> FieldPath.of(name, own) != null))
                        .toList();
    }
}
