package io.gptree.io.record;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** One value for each column, the geometry where the output shows one, and GeoJSON's id where no column is that. */
public record Row(
        List<@Nullable Object> values,
        @Nullable Geometry geometry,
        @Nullable Object ownId) {
    /** In place of a value: the feature lacks the field, which GeoJSON can tell from a null. */
    public static final Object ABSENT = new Object() {
        @Override
        public String toString() {
            return "";
        }
    };

    public Row(List<@Nullable Object> values, @Nullable Geometry geometry) {
        this(values, geometry, null);
    }
}
