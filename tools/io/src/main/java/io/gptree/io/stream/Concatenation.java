package io.gptree.io.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.value.ValueBatch;
import io.gptree.io.crs.Crs;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.SameFields;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Values;
import io.gptree.writer.CoordinateUnit;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** The parts of a folder or a zip as one input. A folder named as Hive names them, such as year=2026, gives a field. */
final class Concatenation extends FeatureReader {
    private static final String HIVE_NULL = "__HIVE_DEFAULT_PARTITION__";

    private final String name;
    private final List<String> parts;
    private final ReadOptions options;
    private final Bundle bundle;
    private final Set<String> fieldsSoFar = new LinkedHashSet<>();
    private Part current;
    private int finished;

    /** Looked for only when a part needs it, and empty if the parts have none. */
    private @Nullable String geometryColumn;

    /** A part that is being read, and what its records need once it is closed. */
    private record Part(
            String path, FeatureReader reader, @Nullable Crs crs, Map<String, String> partition) {}

    Concatenation(Bundle bundle, List<String> parts, ReadOptions options) throws IOException {
        this.name = bundle.name();
        this.parts = parts;

        this.bundle = bundle;
        // What is so of one part is mostly so of all.
        ReadOptions once = options.withEachWarningOnce(
                message -> message.replaceFirst("^.*?: (the column|the field|passed over line)", "$1"));
        // Rows can be passed on as they are written only if they all have the same columns.
        this.options = once.with(
                Setting.VERBATIM,
                once.has(Setting.VERBATIM) && headers(true, once).size() == 1);
        this.current = open(parts.get(0), this.options);
        hold(() -> current.reader.close());
        facts.crs = current.crs;
        facts.impliesLonLat = current.reader.impliesLonLat();
        facts.isVerbatim = current.reader.isVerbatim();
        facts.metadata = new LinkedHashMap<>();
        facts.fraction = () -> finished / (double) parts.size();
    }

    private Part open(String path, ReadOptions with) throws IOException {
        FeatureReader reader;
        try {
            reader = bundle.open(path, with);
        } catch (InputException refusal) {
            reader = openAsTheOthers(path, with, refusal);
        }
        reader = SameFields.of(name + "/" + path, reader, fieldsSoFar, false, with);
        fieldsSoFar.addAll(Objects.requireNonNullElse(reader.fields(), List.of()));
        return new Part(path, reader, reader.crs(), partitionOf(path, reader.fields()));
    }

    /** A part with no rows, or no geometry in its first, does not show which column is the one. */
    private FeatureReader openAsTheOthers(String path, ReadOptions with, InputException refusal) throws IOException {
        for (int i = 0; i < parts.size() && geometryColumn == null; i++) {
            try (FeatureReader other = bundle.open(parts.get(i), with)) {
                geometryColumn = Objects.toString(other.geometryColumn(), "");
            } catch (InputException likewise) {
                // The next may show it.
            }
        }

        try {
            return bundle.open(path, with.with(Setting.GEOMETRY, geometryColumn));
        } catch (InputException again) {
            throw refusal;
        }
    }

    /** As Hive escapes what a file's name cannot hold. */
    private static String unescaped(String text) {
        return URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
    }

    private static Map<String, String> partitionOf(String path, @Nullable List<String> ownFields) {
        Map<String, String> partition = new LinkedHashMap<>();
        for (String step : path.substring(0, path.lastIndexOf('/') + 1).split("/", -1)) {
            String[] pair = step.split("=", 2);
            if (pair.length == 2
                    && !pair[0].isEmpty()
                    && (ownFields == null || !ownFields.contains(unescaped(pair[0])))) {
                partition.put(unescaped(pair[0]), pair[1].equals(HIVE_NULL) ? "" : unescaped(pair[1]));
            }
        }
        return partition;
    }

    /** The different lists of fields that the parts have. Empty if one has no such list, or is not of the kind asked for. */
    private Set<List<String>> headers(boolean tablesOnly, ReadOptions with) throws IOException {
        Set<List<String>> headers = new LinkedHashSet<>();
        for (String path : parts) {
            Part part = open(path, with);
            try (FeatureReader reader = part.reader) {
                List<String> own = reader.fields();
                if (own == null || (tablesOnly && !reader.isVerbatim())) {
                    return Set.of();
                }
                headers.add(Stream.concat(own.stream(), part.partition.keySet().stream())
                        .toList());
            }
        }
        return headers;
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        while (finished < parts.size()) {
            Part part = current;
            RawRecord record;
            try {
                record = part.reader.next();
            } catch (IOException | RuntimeException e) {
                throw InputException.explaining(name + "/" + part.path, e);
            }
            if (record != null) {
                Crs common = crs();
                return record.within(part.path).map((feature, values) -> adopt(feature, part, common, values));
            }
            finish(part);
        }
        return null;
    }

    private void finish(Part part) throws IOException {
        // GeoJSON may name its system after its features.
        Crs late = part.crs == null ? part.reader.crs() : null;
        Crs crs = crs();
        if (late != null && crs != null && !late.isSameAs(crs)) {
            throw new InputException(name + " is in " + crs.label() + ", but its part " + part.path + " ends by naming "
                    + late.label() + "; give the parts as separate inputs");
        }
        facts.crs = crs == null ? late : crs;
        facts.metadata.putAll(part.reader.metadata());
        if (++finished < parts.size()) {
            current = open(parts.get(finished), options);
            part.reader.close();
        }
    }

    /** A geometry that is not in the first part's system is made to name its own. */
    private Feature adopt(Feature feature, Part part, @Nullable Crs common, ValueBatch values) {
        Geometry geometry = feature.geometry();
        if (geometry != null && !Objects.equals(part.crs, common) && Crs.of(geometry) == null) {
            boolean implied = part.reader.impliesLonLat()
                    && InputSystem.fitsLonLat(geometry.getEnvelopeInternal())
                    && (common == null || common.unit() != CoordinateUnit.DEGREES);
            geometry.setUserData(part.crs == null && implied ? Crs.WGS_84 : part.crs);
        }
        if (part.partition.isEmpty()) {
            return feature;
        }
        values.copyAll(feature.properties());
        part.partition.forEach((key, value) -> {
            if (isVerbatim()) {
                values.put(key, value);
            } else if (feature.properties().get(key) == null) {
                Values.putCell(values, key, value, 0, value.length());
            }
        });
        return feature.with(values.endRowOfMembers(), feature.typing().withCells(part.partition.keySet()));
    }

    @Override
    public @Nullable List<String> fields() throws IOException {
        Set<List<String>> headers = headers(false, options);
        return headers.isEmpty()
                ? null
                : headers.stream().flatMap(List::stream).distinct().toList();
    }
}
