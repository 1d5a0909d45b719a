package io.gptree.io.parquet;

import io.gptree.format.value.JsonText;
import io.gptree.io.crs.Crs;
import io.gptree.io.geometry.GreatCircles;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Columns;
import io.gptree.io.text.Json;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.parquet.column.schema.EdgeInterpolationAlgorithm;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * What a file says of a column of geometry: in GeoParquet's metadata, or by Parquet's own GEOMETRY and GEOGRAPHY types.
 *
 * @param encoding WKB, or the name of a native one
 * @param edges planar, spherical, or the name of a way to follow the ellipsoid
 */
record GeoMetadata(int column, String encoding, @Nullable Crs crs, String edges) {
    static final String KEY = "geo";

    /** Where we keep a system that PROJJSON cannot give back as it was. */
    static final String OWN_CRS_KEY = "gptree:crs";

    private static final String PLANAR = "planar";
    private static final String SPHERICAL = "spherical";

    /** Null if the file describes no such column, or the user chose others. */
    static @Nullable GeoMetadata find(String name, ParquetFile file, ReadOptions options) throws IOException {
        Map<String, @Nullable Object> geo = Json.members(file.metadata.get(KEY));
        Map<String, @Nullable Object> described = Json.members(geo.get("columns"));
        List<String> names = file.schema.getFields().stream().map(Type::getName).toList();
        List<String> typed = file.schema.getFields().stream()
                .filter(GeoMetadata::isSpatial)
                .map(Type::getName)
                .toList();
        Object wanted = options.get(Setting.GEOMETRY) != null
                ? options.get(Setting.GEOMETRY)
                : geo.containsKey("primary_column")
                        ? geo.get("primary_column")
                        : typed.size() == 1 ? typed.get(0) : null;
        if (wanted == null && typed.size() > 1 && options.get(Setting.X) == null) {
            throw new InputException(name + " has more than one column of geometry; give " + Setting.GEOMETRY
                    + " with one of: " + String.join(", ", typed));
        }
        int column = wanted == null || (options.get(Setting.X) != null && options.get(Setting.Y) != null)
                ? -1
                : Columns.find(wanted.toString(), names);
        if (column < 0) {
            return null;
        }
        Map<String, @Nullable Object> about = Json.members(described.get(names.get(column)));
        GeoMetadata byType = ofType(column, file);
        if (about.isEmpty()) {
            return byType != null || options.get(Setting.GEOMETRY) != null
                    ? byType
                    : new GeoMetadata(column, "WKB", null, PLANAR);
        }
        // An absent system means longitude and latitude, and a null one means unknown.
        Object named = file.metadata.containsKey(OWN_CRS_KEY) && about.get("crs") == null
                ? file.metadata.get(OWN_CRS_KEY)
                : about.get("crs");
        Crs crs = named != null
                ? Crs.of(named.toString())
                : byType != null ? byType.crs : about.containsKey("crs") ? null : Crs.WGS_84;
        return new GeoMetadata(
                column,
                Objects.toString(about.get("encoding"), "WKB"),
                crs,
                Objects.toString(about.get("edges"), byType == null ? PLANAR : byType.edges));
    }

    /** The columns that only hold the boxes of geometries. */
    static Set<String> coverings(ParquetFile file) throws IOException {
        Set<String> names = new HashSet<>();
        for (Object column : Json.members(Json.members(file.metadata.get(KEY)).get("columns"))
                .values()) {
            Object path = Json.members(
                            Json.members(Json.members(column).get("covering")).get("bbox"))
                    .get("xmin");
            file.schema.getFields().stream()
                    .map(Type::getName)
                    .filter(name ->
                            String.valueOf(path).startsWith(JsonText.append(new StringBuilder("["), name) + ","))
                    .forEach(names::add);
        }
        return names;
    }

    private static boolean isSpatial(Type field) {
        return field.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.GeometryLogicalTypeAnnotation
                || field.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.GeographyLogicalTypeAnnotation;
    }

    private static @Nullable GeoMetadata ofType(int column, ParquetFile file) {
        LogicalTypeAnnotation type = file.schema.getType(column).getLogicalTypeAnnotation();
        if (type instanceof LogicalTypeAnnotation.GeometryLogicalTypeAnnotation geometry) {
            return new GeoMetadata(column, "WKB", crsNamed(geometry.getCrs(), file), PLANAR);
        } else if (type instanceof LogicalTypeAnnotation.GeographyLogicalTypeAnnotation geography) {
            EdgeInterpolationAlgorithm edges = geography.getAlgorithm();
            return new GeoMetadata(
                    column,
                    "WKB",
                    crsNamed(geography.getCrs(), file),
                    edges == null ? SPHERICAL : edges.name().toLowerCase(Locale.ROOT));
        }
        return null;
    }

    private static @Nullable Crs crsNamed(@Nullable String text, ParquetFile file) {
        if (text == null || text.isBlank()) {
            return Crs.WGS_84;
        } else if (text.regionMatches(true, 0, "srid:", 0, 5)) {
            return text.substring(5).equals("0") ? null : Crs.of("EPSG:" + text.substring(5));
        }
        return Crs.of(
                text.startsWith("projjson:")
                        ? file.metadata.getOrDefault(text.substring("projjson:".length()), text)
                        : text);
    }

    /** With edges that are straight in the coordinates. */
    Geometry straighten(Geometry geometry) {
        if (edges.equals(PLANAR) || geometry.getDimension() < 1) {
            return geometry;
        } else if (!edges.equals(SPHERICAL)) {
            throw new BadRecordException("its edges follow the ellipsoid, by the method "
                    + BadRecordException.quote(edges) + ", and only planar and spherical ones are read");
        }
        return GreatCircles.straighten(geometry);
    }
}
