package io.gptree.cli.join;

import io.gptree.cli.command.UsageException;
import io.gptree.format.FieldType;
import io.gptree.io.text.Columns;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that make a join give a row for each indexed feature. */
final class TotalOptions {
    private static final List<String> MEASURES = List.of("overlap", "share");

    @Option(names = "--count", description = "Give each indexed feature with its number of matching rows, and no rows.")
    boolean count;

    @Option(
            names = "--sum",
            split = ",",
            paramLabel = "F",
            description =
                    "As --count, with the sum of a column of the input, or of overlap or share. These flags repeat and combine.")
    List<String> sums = new ArrayList<>();

    @Option(names = "--mean", split = ",", paramLabel = "F", description = "As --sum, with the mean.")
    List<String> means = new ArrayList<>();

    @Option(names = "--min", split = ",", paramLabel = "F", description = "As --sum, with the least value.")
    List<String> mins = new ArrayList<>();

    @Option(names = "--max", split = ",", paramLabel = "F", description = "As --sum, with the greatest value.")
    List<String> maxes = new ArrayList<>();

    @Option(names = "--weighted", description = "In sums and means, count each row by its share.")
    boolean weighted;

    private List<String> fieldsOf(Aggregate.Kind kind) {
        return switch (kind) {
            case SUM -> sums;
            case MEAN -> means;
            case MIN -> mins;
            case MAX -> maxes;
        };
    }

    /** The first of these flags that is given, or null. */
    @Nullable
    String flag() {
        if (weighted && sums.isEmpty() && means.isEmpty()) {
            throw new UsageException("--weighted goes with --sum or --mean");
        }
        return Stream.of(Aggregate.Kind.values())
                .filter(kind -> !fieldsOf(kind).isEmpty())
                .map(kind -> "--" + kind.word())
                .findFirst()
                .orElse(count ? "--count" : null);
    }

    List<String> fields() {
        return Stream.of(sums, means, mins, maxes).flatMap(List::stream).toList();
    }

    /** Takes the input's fields, and whether a measure goes before a field of the same name. */
    List<Aggregate> aggregates(
            List<String> fields, Map<String, FieldType> types, boolean measuresFirst, Consumer<String> warn) {
        Set<Aggregate> all = new LinkedHashSet<>();
        for (Aggregate.Kind kind : Aggregate.Kind.values()) {
            for (String name : fieldsOf(kind)) {
                String flag = "--" + kind.word();
                int place = Columns.find(name, fields);
                int measure = Columns.find(name, MEASURES);
                if (measure >= 0 && (place < 0 || measuresFirst)) {
                    all.add(new Aggregate(kind, MEASURES.get(measure), true, null, weighted && kind.adds()));
                    continue;
                } else if (place < 0) {
                    throw new UsageException(flag + " names '" + name
                            + "', which is no column of the input, and neither overlap nor share");
                } else if (measure >= 0) {
                    warn.accept(flag + " " + name
                            + " takes the input's column; for what this join measures, add --overlap");
                }
                FieldType type = types.get(fields.get(place));
                if (kind.adds() && type != null && !type.kind().isNumber()) {
                    throw new UsageException(flag + " takes numbers, and '" + name + "' is of type " + type
                            + "; to read it as numbers, give --types '" + name + "=double'");
                }
                all.add(new Aggregate(kind, fields.get(place), false, type, weighted && kind.adds()));
            }
        }
        return List.copyOf(all);
    }
}
