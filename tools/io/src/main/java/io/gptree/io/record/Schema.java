package io.gptree.io.record;

import io.gptree.io.text.Columns;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the rows hold.
 *
 * @param idColumn the column that GeoJSON writes as the feature's id, or -1
 * @param wkt whether a table or CSV ends in a column of WKT
 * @param crs what GeoJSON is to name as the coordinate system, or empty
 */
public record Schema(List<String> columns, int idColumn, boolean wkt, String crs) {
    public Schema in(String otherCrs) {
        return new Schema(columns, idColumn, wkt, otherCrs);
    }

    public List<String> header() {
        return Columns.unique(
                wkt ? Stream.concat(columns.stream(), Stream.of("wkt")).toList() : columns);
    }
}
