package io.gptree.io.record;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * A geometry, if there is one, and properties of the kinds that the writer takes, as they were written.
 *
 * @param cells for a table that is read verbatim, the row as written, in place of properties
 * @param id the number that it is known by, if any
 * @param key the text that it is known by, if any
 * @param ownId what its format has for an id, apart from the properties, as GeoJSON does
 */
public record Feature(
        @Nullable Geometry geometry,
        Map<String, @Nullable Object> properties,
        Typing typing,
        List<String> cells,
        @Nullable Long id,
        @Nullable String key,
        @Nullable Object ownId) {
    public Feature(@Nullable Geometry geometry, Map<String, @Nullable Object> properties) {
        this(geometry, properties, Typing.NONE);
    }

    public Feature(@Nullable Geometry geometry, Map<String, @Nullable Object> properties, Typing typing) {
        this(geometry, properties, typing, List.of(), null, null, null);
    }

    public Feature with(@Nullable Geometry otherGeometry, Map<String, @Nullable Object> otherProperties) {
        return new Feature(otherGeometry, otherProperties, typing, cells, id, key, ownId);
    }

    public Feature with(Map<String, @Nullable Object> otherProperties, Typing otherTyping) {
        return new Feature(geometry, otherProperties, otherTyping, cells, id, key, ownId);
    }

    public Feature withCells(List<String> row) {
        return new Feature(geometry, properties, typing, row, id, key, ownId);
    }

    public Feature withOwnId(@Nullable Object member) {
        return new Feature(geometry, properties, typing, cells, id, key, member);
    }

    public Feature knownBy(@Nullable Long number, @Nullable String text) {
        return new Feature(geometry, properties, typing, cells, number, text, ownId);
    }
}
