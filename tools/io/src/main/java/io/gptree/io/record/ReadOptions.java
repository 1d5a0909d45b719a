package io.gptree.io.record;

import io.gptree.io.refusal.InputException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a user can say about an input, where the input itself leaves doubt. */
public final class ReadOptions {
    /** The columns of a table, by name or by number from 1. */
    public @Nullable String x;

    public @Nullable String y;
    public @Nullable String geometry;
    public boolean noHeader;
    public @Nullable Charset encoding;
    public @Nullable String layer;
    public boolean skipInvalid;

    /** Keep every cell of a table as its text, the coordinates included. */
    public boolean verbatim;

    /** Whether an index gives its features in its own order, with their ids as a first field. */
    public boolean indexAsRows;

    /** Fields that the user named. A row number that is no attribute is read only if it is among them. */
    public Set<String> namedFields = Set.of();

    /** Whether the named fields are all that is wanted, so that the rest need not be decoded. */
    public boolean onlyNamedFields;

    /** Whether a table's columns of coordinates are properties too. */
    public boolean keepCoordinates;

    public Consumer<String> warn = message -> {};

    public boolean wants(String field) {
        return !onlyNamedFields || namedFields.stream().anyMatch(field::equalsIgnoreCase);
    }

    public ReadOptions copy() {
        ReadOptions copy = new ReadOptions();
        copy.x = x;
        copy.y = y;
        copy.geometry = geometry;
        copy.noHeader = noHeader;
        copy.encoding = encoding;
        copy.layer = layer;
        copy.skipInvalid = skipInvalid;
        copy.verbatim = verbatim;

        copy.indexAsRows = indexAsRows;
        copy.namedFields = namedFields;
        copy.onlyNamedFields = onlyNamedFields;
        copy.keepCoordinates = keepCoordinates;
        copy.warn = warn;
        return copy;
    }

    /** The one of several layers that is meant. */
    public String chooseLayer(String file, List<String> layers, String kind) throws InputException {
        if (layers.isEmpty()) {
            throw new InputException(file + " holds no " + kind);
        }
        if (layer == null && layers.size() == 1) {
            return layers.get(0);
        }
        for (String candidate : layers) {
            if (candidate.equalsIgnoreCase(layer)) {
                return candidate;
            }
        }
        String problem = layer == null ? " holds more than one " + kind : " holds no " + kind + " '" + layer + "'";
        throw new InputException(file + problem + "; give --layer with one of: " + String.join(", ", layers));
    }
}
