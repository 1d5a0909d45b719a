package io.gptree.io.record;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * A geometry, if there is one, and properties of the types that the writer takes.
 *
 * @param cells for a table that is read verbatim, the row as written, in place of properties
 * @param id the one that it has in an index, if it comes from one
 */
public record Feature(
        @Nullable Geometry geometry,
        Map<String, @Nullable Object> properties,
        List<String> cells,
        @Nullable Long id) {
    public Feature(@Nullable Geometry geometry, Map<String, @Nullable Object> properties) {
        this(geometry, properties, List.of(), null);
    }
}
