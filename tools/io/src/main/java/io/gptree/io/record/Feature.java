package io.gptree.io.record;

import io.gptree.format.value.ValueRow;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * A geometry, if there is one, and properties of the kinds that the writer takes, as they were written.
 *
 * @param id the number that it is known by, if any
 * @param key the text that it is known by, if any
 * @param ownId what its format has for an id, apart from the properties, as GeoJSON does
 */
public record Feature(
        @Nullable Geometry geometry,
        ValueRow properties,
        Typing typing,
        @Nullable Long id,
        @Nullable String key,
        @Nullable Object ownId) {

    public Feature(@Nullable Geometry geometry) {
        this(geometry, ValueRow.EMPTY, Typing.NONE);
    }

    public Feature(@Nullable Geometry geometry, ValueRow properties, Typing typing) {
        this(geometry, properties, typing, null, null, null);
    }

    public Feature with(@Nullable Geometry otherGeometry, ValueRow otherProperties) {
        return new Feature(otherGeometry, otherProperties, typing, id, key, ownId);
    }

    public Feature with(ValueRow otherProperties, Typing otherTyping) {
        return new Feature(geometry, otherProperties, otherTyping, id, key, ownId);
    }

    public Feature knownBy(@Nullable Long number, @Nullable String text) {
        return new Feature(geometry, properties, typing, number, text, ownId);
    }
}
