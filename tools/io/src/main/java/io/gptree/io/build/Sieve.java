package io.gptree.io.build;

import io.gptree.format.FieldType;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ForwardingReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.SameFields;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.stream.BadRecords;
import io.gptree.io.stream.Inputs;
import io.gptree.io.stream.Pipeline;
import io.gptree.io.stream.Rereadable;
import io.gptree.io.stream.Source;
import io.gptree.io.types.Survey;
import io.gptree.reader.Filter;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Picks the records of a build that pass a filter. What that means depends on its fields' types, and those on all the records, so a first
 * pass finds them.
 */
final class Sieve implements Closeable {
    /** Those that the fields have in all the records, and not only in those that pass. */
    Map<String, FieldType> types = Map.of();

    private final Filter filter;
    private final List<Rereadable> inputs = new ArrayList<>();
    private final Map<String, @Nullable FieldType> fields = new LinkedHashMap<>();
    private final List<Integer> fieldCounts = new ArrayList<>();
    private final ThreadLocal<Predicate<Map<String, ?>>> tests;

    Sieve(Filter filter) {
        this.filter = filter;
        this.tests = ThreadLocal.withInitial(() -> filter.forRows(fields, toldBefore -> {}));
    }

    /** Makes the first pass, which also reports the bad records. */
    void survey(
            List<Path> paths,
            InputStream standardInput,
            ReadOptions options,
            FieldChoice choice,
            BadRecords bad,
            int threads)
            throws IOException {
        Set<String> tested = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        tested.addAll(filter.fields());
        try (Survey survey = new Survey(options)) {
            for (Path path : paths) {
                inputs.add(new Rereadable(path, standardInput, options));
                fieldCounts.add(survey.fields().size());
                String name = Inputs.nameOf(path);
                Pipeline.Steps steps = turn -> (at, feature, record, values) -> {
                    ValueRow all = feature.properties();
                    Set<String> kept = new HashSet<>(choice.keep(all, values).names());
                    for (int i = 0; i < all.size(); i++) {
                        if (kept.contains(all.name(i)) || tested.contains(all.name(i))) {
                            values.copy(all.name(i), all, i);
                        } else {
                            values.put(all.name(i), null);
                        }
                    }
                    Feature surveyed = feature.with(null, values.endRow());
                    turn.deliver(() -> survey.add(surveyed, () -> name + ", " + record.place()));
                };
                try (Source source = inputs.get(inputs.size() - 1).source()) {
                    new Pipeline(
                                    name,
                                    SameFields.of(name, source.reader(), survey.fields(), false, options),
                                    bad,
                                    steps)
                            .run(threads);
                }
            }
            types = survey.types();
            survey.fields().forEach(field -> fields.put(field, types.get(field)));
            tests.set(fields.isEmpty() ? row -> false : filter.forRows(fields, options::warn));
        } catch (IllegalArgumentException e) {
            throw new InputException(Setting.WHERE + ": " + e.getMessage());
        }
    }

    List<String> fieldsBefore(int input) {
        return List.copyOf(fields.keySet()).subList(0, fieldCounts.get(input));
    }

    Source reopen(int input) throws IOException {
        return inputs.get(input).reopen();
    }

    /** A record that does not pass, or was found bad, keeps its position and is no feature. */
    FeatureReader passingOf(FeatureReader all) {
        return new ForwardingReader(all) {
            @Override
            protected RawRecord change(RawRecord record) {
                return new RawRecord(
                        record.unit(), record.number(), record.bytes(), values -> ifPassing(record, values));
            }
        };
    }

    private @Nullable Feature ifPassing(RawRecord record, ValueBatch values) {
        try {
            Feature feature = record.decode(values);
            return feature != null && !fields.isEmpty() && tests.get().test(feature.properties()) ? feature : null;
        } catch (BadRecordException reportedBefore) {
            return null;
        }
    }

    @Override
    public void close() throws IOException {
        for (Rereadable input : inputs) {
            input.close();
        }
    }
}
