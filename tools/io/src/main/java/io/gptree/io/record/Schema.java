package io.gptree.io.record;

import io.gptree.format.FieldType;
import io.gptree.io.text.Columns;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the rows hold. Their values are as they were written, and a format that has types reads them as those of the columns.
 *
 * @param idColumn the column that GeoJSON writes as the feature's id, or -1
 * @param wkt whether the rows end in a column of geometry, which a table or CSV has as WKT
 * @param crs the coordinate system of the geometries, or empty
 */
public record Schema(List<Column> columns, int idColumn, boolean wkt, String crs) {
    /** With no type, its values decide. */
    public record Column(String name, @Nullable FieldType type, boolean isDistance) {
        public Column(String name, @Nullable FieldType type) {
            this(name, type, false);
        }

        public static Column of(String name, FieldType.Kind kind) {
            return new Column(name, FieldType.of(kind));
        }

        public static Column ofDistances(String name) {
            return new Column(name, FieldType.of(FieldType.Kind.DOUBLE), true);
        }
    }

    public Schema in(String otherCrs) {
        return new Schema(columns, idColumn, wkt, otherCrs);
    }

    public List<String> header() {
        return namesWith(wkt ? List.of("wkt") : List.of());
    }

    /** No two differ only by case, since DuckDB and Spark could not tell those apart. */
    public List<String> namesWith(List<String> last) {
        return Columns.uniqueInAnyCase(
                Stream.concat(columns.stream().map(Column::name), last.stream()).toList());
    }
}
