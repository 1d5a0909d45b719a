package io.gptree.io.record;

import io.gptree.io.text.Columns;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the rows hold.
 *
 * @param idColumn the column that GeoJSON writes as the feature's id, or -1
 * @param wkt whether the rows end in a column of geometry, which a table or CSV has as WKT
 * @param crs the coordinate system of the geometries, or empty
 * @param integers the columns that hold ids and counts, even where no row shows it
 * @param distances likewise, those that hold distances
 */
public record Schema(
        List<String> columns, int idColumn, boolean wkt, String crs, Set<Integer> integers, Set<Integer> distances) {
    public Schema in(String otherCrs) {
        return new Schema(columns, idColumn, wkt, otherCrs, integers, distances);
    }

    public List<String> header() {
        return Columns.unique(
                wkt ? Stream.concat(columns.stream(), Stream.of("wkt")).toList() : columns);
    }
}
