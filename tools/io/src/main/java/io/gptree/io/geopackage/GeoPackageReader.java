package io.gptree.io.geopackage;

import io.gptree.format.FieldType;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.crs.Crs;
import io.gptree.io.geometry.Wkb;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Typing;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Columns;
import io.gptree.io.text.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteLimits;

/** One feature table of a GeoPackage, opened read-only. */
public final class GeoPackageReader extends FeatureReader {
    private static final int HEADER_BYTES = 8;
    private static final int EXTENDED = 0x20;
    private static final int WRITE_VERSION_OFFSET = 18;
    private static final int WAL = 2;

    /** By the three bits of the header's flags that say which envelope follows. */
    private static final int[] ENVELOPE_BYTES = {0, 32, 48, 48, 64};

    private record Column(String name, String type) {
        @Nullable
        Object property(@Nullable Object stored) {
            if (type.equals("JSON") && stored instanceof String json) {
                return Json.scalar(json);
            } else if (stored instanceof Integer number) {
                return type.equals("BOOLEAN") ? (Object) (number != 0) : (Object) number.longValue();
            }
            // SQLite holds a 32-bit column as doubles.
            return stored instanceof Double number && type.equals("FLOAT") && number.floatValue() == number
                    ? (Object) TypedValue.widen(number.floatValue())
                    : stored;
        }

        FieldType.@Nullable Kind kind() {
            return switch (type.replaceFirst("\\s*\\(.*", "")) {
                case "BOOLEAN" -> FieldType.Kind.BOOLEAN;
                case "TINYINT", "SMALLINT", "MEDIUMINT", "INT", "INTEGER" -> FieldType.Kind.INTEGER;
                case "FLOAT", "DOUBLE", "REAL" -> FieldType.Kind.DOUBLE;
                case "TEXT" -> FieldType.Kind.TEXT;
                case "JSON" -> FieldType.Kind.JSON;
                case "BLOB" -> FieldType.Kind.BINARY;
                case "DATE" -> FieldType.Kind.DATE;
                // Some writers give a zone, and the values then widen this.
                case "DATETIME" -> FieldType.Kind.TIMESTAMP;
                default -> null;
            };
        }
    }

    private final String name;
    private final Connection database;
    private final List<Column> columns = new ArrayList<>();
    private final Map<String, FieldType> types = new HashMap<>();
    private final Typing typing = Typing.of(types);
    private final ResultSet rows;
    private final ValueBatch values = new ValueBatch();
    private long count;

    public GeoPackageReader(String name, Path file, ReadOptions options) throws IOException {
        this.name = name;
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        try {
            // As a URI, so that no character of the name is read as an option.
            database = config.createConnection(
                    "jdbc:sqlite:" + file.toUri().toASCIIString() + (isAtRestInWalMode(file) ? "?immutable=1" : ""));
        } catch (SQLException e) {
            throw explaining(e);
        }
        hold(this::disconnect);
        try {
            database.unwrap(SQLiteConnection.class)
                    .setLimit(SQLiteLimits.SQLITE_LIMIT_LENGTH, InputLimits.MAX_RECORD_BYTES);
            rows = select(options);
        } catch (SQLException | IOException e) {
            close();
            throw explaining(e);
        }
    }

    /** Such a file has no writer. Opened as usual it would get a log beside it, which a reader cannot remove. */
    private static boolean isAtRestInWalMode(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] header = in.readNBytes(WRITE_VERSION_OFFSET + 1);
            return header.length > WRITE_VERSION_OFFSET
                    && header[WRITE_VERSION_OFFSET] == WAL
                    && !Files.exists(Path.of(file.toRealPath() + "-wal"));
        }
    }

    private ResultSet select(ReadOptions options) throws SQLException, InputException {
        if (!query("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'")
                .next()) {
            throw new InputException(name + " is an SQLite database, but not a GeoPackage with features");
        }
        List<String> layers = new ArrayList<>();
        for (ResultSet all = query("SELECT table_name FROM gpkg_geometry_columns ORDER BY 1"); all.next(); ) {
            layers.add(all.getString(1));
        }
        options.heed(Setting.LAYER);
        String layer = layers.stream()
                .filter(each -> options.has(Setting.LAYER)
                        ? each.equalsIgnoreCase(options.get(Setting.LAYER))
                        : layers.size() == 1)
                .findFirst()
                .orElseThrow(() -> options.noSuchLayer(name, layers, "layer"));
        // What WKT 1 cannot say stands only in this column, in WKT 2.
        boolean hasWkt2 = query(
                        "SELECT 1 FROM pragma_table_info('gpkg_spatial_ref_sys') WHERE name = 'definition_12_063'")
                .next();
        String definition =
                hasWkt2 ? "CASE WHEN definition LIKE '%[%' THEN definition ELSE definition_12_063 END" : "definition";
        ResultSet about = query(
                "SELECT column_name, organization, organization_coordsys_id, " + definition
                        + ", srs_id FROM gpkg_geometry_columns "
                        + "LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = ?",
                layer);
        about.next();
        String geometry = about.getString(1);
        // The ids 0 and -1 stand for systems that are not defined.
        if (about.getLong(5) > 0) {
            boolean coded = about.getString(2) != null && !about.getString(2).equalsIgnoreCase("NONE");
            facts.crs = Crs.of(coded ? about.getString(2) + ":" + about.getLong(3) : null, about.getString(4));
        }
        // Unlike table_info, table_xinfo lists generated columns.
        StringBuilder selected = new StringBuilder(quote(geometry));
        String order = "";
        for (ResultSet column = query("SELECT name, type, pk FROM pragma_table_xinfo(?) WHERE hidden <> 1", layer);
                column.next(); ) {
            String field = column.getString(1);
            boolean key = column.getInt(3) == 1;
            order = key ? " ORDER BY " + quote(field) : order;
            boolean mereRowNumber =
                    key && field.matches("(?i)(ogc_)?fid") && Columns.find(field, options.namedFields()) < 0;
            if (!field.equalsIgnoreCase(geometry) && !mereRowNumber && options.wants(field)) {
                Column added = new Column(
                        field,
                        isJson(layer, field)
                                ? "JSON"
                                : Objects.toString(column.getString(2), "").toUpperCase(Locale.ROOT));
                columns.add(added);
                Optional.ofNullable(added.kind()).ifPresent(kind -> types.put(field, FieldType.of(kind)));
                selected.append(", ").append(quote(field));
            }
        }
        ResultSet counted = query("SELECT count(*) FROM " + quote(layer));
        long total = counted.next() ? counted.getLong(1) : 0;
        facts.fraction = () -> count / (double) total;
        facts.fields = columns.stream().map(Column::name).toList();
        return query("SELECT " + selected + " FROM " + quote(layer) + order);
    }

    /** The schema extension says so, of a column of text. */
    private boolean isJson(String layer, String field) throws SQLException {
        return query("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_data_columns'")
                        .next()
                && query(
                                "SELECT 1 FROM gpkg_data_columns WHERE table_name = ? AND column_name = ? AND mime_type = 'application/json'",
                                layer,
                                field)
                        .next();
    }

    /** The statement is closed with the connection. */
    private ResultSet query(String sql, String... parameters) throws SQLException {
        PreparedStatement statement = database.prepareStatement(sql);
        for (int i = 0; i < parameters.length; i++) {
            statement.setString(i + 1, parameters[i]);
        }
        return statement.executeQuery();
    }

    private static String quote(String identifier) {
        return '"' + identifier.replace("\"", "\"\"") + '"';
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        try {
            if (!rows.next()) {
                return null;
            }
            byte[] blob = rows.getBytes(1);

            for (int i = 0; i < columns.size(); i++) {
                values.put(columns.get(i).name, columns.get(i).property(rows.getObject(i + 2)));
            }
            ValueRow properties = values.endRow();
            long size = (blob == null ? 0 : blob.length) + properties.bytes();
            return new RawRecord(
                    "feature",
                    count++,
                    size,
                    unused -> new Feature(blob == null ? null : geometry(blob), properties, typing));
        } catch (SQLException e) {
            throw explaining(e);
        }
    }

    private InputException explaining(Exception failure) {
        return failure instanceof SQLException sql && sql.getErrorCode() == SQLiteErrorCode.SQLITE_TOOBIG.code
                ? new InputException(
                        name + ", feature " + count + ": a value is " + InputLimits.over(InputLimits.MAX_RECORD_BYTES))
                : InputException.explaining(name, failure);
    }

    public static Geometry geometry(byte[] blob) {
        if (blob.length < HEADER_BYTES || blob[0] != 'G' || blob[1] != 'P' || (blob[3] & EXTENDED) != 0) {
            throw new BadRecordException("the geometry is not in the standard GeoPackage form");
        }
        int envelope = blob[3] >> 1 & 7;
        if (envelope >= ENVELOPE_BYTES.length || blob.length < HEADER_BYTES + ENVELOPE_BYTES[envelope]) {
            throw new BadRecordException("the geometry's header is damaged");
        }
        return Wkb.parse(ByteBuffer.wrap(blob).position(HEADER_BYTES + ENVELOPE_BYTES[envelope]));
    }

    private void disconnect() throws IOException {
        try {
            database.close();
        } catch (SQLException e) {
            throw explaining(e);
        }
    }
}
