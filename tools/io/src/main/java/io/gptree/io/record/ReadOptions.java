package io.gptree.io.record;

import io.gptree.format.FieldType;
import io.gptree.io.refusal.InputException;
import io.gptree.io.text.Columns;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a user can say about an input, where the input itself leaves doubt. */
public final class ReadOptions {
    /** What only some formats have a use for. */
    public enum Hint {
        COLUMNS,
        PAIRS,
        HEADER,
        ENCODING,
        LAYER,
        TYPES
    }

    /** The columns of a table, by name or by number from 1. */
    public @Nullable String x;

    public @Nullable String y;
    public @Nullable String geometry;
    public boolean noHeader;

    /** In a cell that holds both coordinates. */
    public boolean longitudeFirst;

    public @Nullable Charset encoding;
    public @Nullable String layer;
    public boolean skipInvalid;

    /** The types that the user gave, by the names that the user wrote. */
    public Map<String, FieldType> types = Map.of();

    /** Keep every cell of a table as its text, the coordinates included. */
    public boolean verbatim;

    /** Whether an index gives its features in its own order, with their ids as a first field. */
    public boolean indexAsRows;

    /** Fields that the user named. A row number that is no attribute is read only if it is among them. */
    public Set<String> namedFields = Set.of();

    /** Whether the named fields are all that is wanted, so that the rest need not be decoded. */
    public boolean onlyNamedFields;

    /** The fields that a filter tests, which are wanted too. */
    public Set<String> filteredFields = Set.of();

    /** Whether an edge of over 180° of longitude goes the short way round, and its shape is cut there. */
    public boolean splitsAntimeridian;

    /** Whether a table's columns of coordinates are properties too. */
    public boolean keepCoordinates;

    public Consumer<String> warn = message -> {};

    /** Shared with the copies. */
    private Set<Hint> heeded = ConcurrentHashMap.newKeySet();

    /** Tells that an input is of a format that these apply to. */
    public void heed(Hint... hints) {
        Collections.addAll(heeded, hints);
    }

    /** For when all inputs have been read, since a flag may be meant for only one of them. */
    public void warnOfUnheeded() {
        warnIfUnheeded(x != null, "--x", Hint.COLUMNS, "a table or Parquet");
        warnIfUnheeded(y != null, "--y", Hint.COLUMNS, "a table or Parquet");
        warnIfUnheeded(geometry != null, "--geometry", Hint.COLUMNS, "a table or Parquet");
        warnIfUnheeded(noHeader, "--no-header", Hint.HEADER, "a table");
        warnIfUnheeded(longitudeFirst, "--lon-first", Hint.PAIRS, "a table with both coordinates in one column");
        warnIfUnheeded(encoding != null, "--encoding", Hint.ENCODING, "text or a shapefile");
        warnIfUnheeded(layer != null, "--layer", Hint.LAYER, "a GeoPackage, or a zip or a folder with such a file");
        if (!types.isEmpty() && !heeded.contains(Hint.TYPES)) {
            warn.accept("--types had no effect, since it is for build, and for a join into GeoJSON or Parquet");
        }
    }

    private void warnIfUnheeded(boolean given, String flag, Hint hint, String formats) {
        if (given && !heeded.contains(hint)) {
            warn.accept(flag + " had no effect, since no input is " + formats);
        }
    }

    /** The one that the user gave, if any. A name matches exactly if it can, and otherwise in any case. */
    public @Nullable FieldType typeOf(String field) {
        String key = types.isEmpty() ? null : Columns.keyOf(field, types);
        return key == null ? null : types.get(key);
    }

    public boolean wants(String field) {
        return !onlyNamedFields
                || named().anyMatch(name -> name.equalsIgnoreCase(field)
                        || name.regionMatches(true, 0, field + ".", 0, field.length() + 1));
    }

    /** The names that the user gave which may lead into a field, as names.primary does. */
    public List<String> paths() {
        return named().filter(name -> name.contains(".")).distinct().sorted().toList();
    }

    private Stream<String> named() {
        return Stream.concat(namedFields.stream(), filteredFields.stream());
    }

    public ReadOptions copy() {
        ReadOptions copy = new ReadOptions();
        copy.x = x;
        copy.y = y;
        copy.geometry = geometry;
        copy.noHeader = noHeader;
        copy.longitudeFirst = longitudeFirst;
        copy.filteredFields = filteredFields;
        copy.splitsAntimeridian = splitsAntimeridian;
        copy.encoding = encoding;
        copy.layer = layer;
        copy.skipInvalid = skipInvalid;
        copy.types = types;
        copy.verbatim = verbatim;
        copy.indexAsRows = indexAsRows;
        copy.namedFields = namedFields;
        copy.onlyNamedFields = onlyNamedFields;
        copy.keepCoordinates = keepCoordinates;
        copy.warn = warn;
        copy.heeded = heeded;
        return copy;
    }

    /** The one of several layers that is meant. */
    public String chooseLayer(String file, List<String> layers, String kind) throws InputException {
        heed(Hint.LAYER);

        if (layer == null && layers.size() == 1) {
            return layers.get(0);
        }
        for (String candidate : layers) {
            if (candidate.equalsIgnoreCase(layer)) {
                return candidate;
            }
        }
        throw noSuchLayer(file, layers, kind);
    }

    public InputException noSuchLayer(String file, List<String> layers, String kind) {
        String problem = layer == null ? " holds more than one " + kind : " holds no " + kind + " '" + layer + "'";
        return new InputException(file
                + (layers.isEmpty()
                        ? " holds no " + kind
                        : problem + "; give --layer with one of: " + String.join(", ", layers)));
    }
}
