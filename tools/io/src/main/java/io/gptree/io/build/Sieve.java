package io.gptree.io.build;

import io.gptree.format.FieldType;
import io.gptree.io.file.LongFile;
import io.gptree.io.file.TempFolder;
import io.gptree.io.index.StoredFields;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ForwardingReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.SameFields;
import io.gptree.io.refusal.InputException;
import io.gptree.io.stream.BadRecords;
import io.gptree.io.stream.Inputs;
import io.gptree.io.stream.Pipeline;
import io.gptree.io.stream.Relay;
import io.gptree.io.stream.Rereadable;
import io.gptree.io.stream.Source;
import io.gptree.io.types.Survey;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.WriterOptions;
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
import org.jspecify.annotations.Nullable;

/**
 * Finds the records of a build that pass a filter. What a filter means depends on its fields' types, and those on all the records. So a
 * first pass puts the fields into an index with no geometries, and that is asked.
 */
final class Sieve implements Closeable {
    private static final long MEMORY = 32 << 20;

    /** Those that the fields have in all the records, and not only in those that pass. */
    Map<String, FieldType> types = Map.of();

    private final ReadOptions options;
    private final List<Rereadable> inputs = new ArrayList<>();
    private final LongFile passing = new LongFile();
    private final Set<String> fieldsSeen = new HashSet<>();
    private long position;
    private long nextPassing = -1;

    Sieve(ReadOptions options) {
        this.options = options;
    }

    /** Makes the first pass, which also reports the bad records. */
    void sift(
            List<Path> paths, InputStream standardInput, Filter filter, FieldChoice choice, BadRecords bad, int threads)
            throws IOException {
        options.filteredFields = filter.fields();
        try (TempFolder folder = new TempFolder();
                Survey survey = new Survey(options)) {
            Path file = folder.newFile("fields.gpt");
            try (GpTreeWriter writer = GpTreeWriter.create(
                    file, WriterOptions.defaults().withThreads(threads).withMemory(MEMORY))) {
                long first = 0;
                for (Path path : paths) {
                    inputs.add(new Rereadable(path, standardInput, options));
                    Source source = inputs.get(inputs.size() - 1).source();
                    String name = Inputs.nameOf(path);
                    long start = first;
                    Pipeline.Step<Relay.Action> step = (at, feature, record, results) -> {
                        Map<String, @Nullable Object> surveyed = new LinkedHashMap<>(choice.keep(feature.properties()));
                        Map<String, @Nullable Object> tested = new LinkedHashMap<>(feature.properties());
                        tested.keySet()
                                .removeIf(
                                        field -> options.filteredFields.stream().noneMatch(field::equalsIgnoreCase));
                        surveyed.putAll(tested);
                        results.accept(() -> {
                            survey.add(feature.with(null, surveyed), () -> name + ", " + record.place());
                            writer.add(start + at, null, withNewNames(tested, feature));
                        });
                    };
                    first += new Pipeline<>(
                                    name,
                                    SameFields.of(name, source.reader(), survey.fields(), false, options),
                                    bad,
                                    step,
                                    Relay.Action::run)
                            .run(threads);
                    source.close();
                }
                types = survey.types();
                types.forEach((field, type) -> writer.setFieldType(field, type));
                writer.commit();
            }
            ask(file, filter);
        }
        options.filteredFields = Set.of();
    }

    /** So that the error for an unknown field can list them all. */
    private Map<String, @Nullable Object> withNewNames(Map<String, @Nullable Object> tested, Feature feature) {
        feature.properties().keySet().stream()
                .filter(fieldsSeen::add)
                .forEach(field -> tested.putIfAbsent(field, null));
        return tested;
    }

    private void ask(Path file, Filter filter) throws IOException {
        try (GpTree index = GpTree.open(file)) {
            if (index.size() > 0) {
                new StoredFields(index).check(filter, options.warn);
                index.forEachId(filter, id -> {
                    passing.add(id);
                    return true;
                });
            }
            passing.rewind();
        } catch (IllegalArgumentException e) {
            throw new InputException("--where: " + e.getMessage());
        }
    }

    /** Opens an input again. They must be read in order. */
    Source reopen(int input) throws IOException {
        return inputs.get(input).reopen();
    }

    /** A record that does not pass keeps its position, and is not decoded. */
    FeatureReader passingOf(FeatureReader all) {
        return new ForwardingReader(all) {
            @Override
            public @Nullable RawRecord next() throws IOException {
                RawRecord record = super.next();
                return record == null || passesNext()
                        ? record
                        : new RawRecord(record.unit(), record.number(), 0, () -> null);
            }
        };
    }

    private boolean passesNext() throws IOException {
        if (nextPassing < position) {
            nextPassing = passing.hasNext() ? passing.next() : Long.MAX_VALUE;
        }
        return nextPassing == position++;
    }

    @Override
    public void close() throws IOException {
        try (passing) {
            for (Rereadable input : inputs) {
                input.close();
            }
        }
    }
}
