package io.gptree.io.parquet;

import io.gptree.format.value.ValueBytes;
import io.gptree.format.value.ValueRow;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.ProjJsonWriter;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.record.RowBatch;
import io.gptree.io.record.RowWriter;
import io.gptree.io.record.Schema;
import io.gptree.io.text.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ByteOrderValues;
import org.locationtech.jts.io.WKBWriter;

/** Writes GeoParquet 1.1, or plain Parquet where there is no geometry. The schema comes first, so the rows wait in a spool. */
public final class ParquetRows extends RowWriter {
    private static final List<String> CORNERS = List.of("xmin", "ymin", "xmax", "ymax");

    private final OutputStream out;
    private final boolean withCovering;
    private final Spool spool = new Spool();

    /** Those of the columns, of the geometry and of its box. */
    private final List<String> names;

    private final Seen seen;

    /** What some rows have shown. */
    private final class Seen {
        final List<OutputColumn> columns = schema.columns().stream()
                .map(column -> new OutputColumn(column.type()))
                .toList();
        final Set<String> geometryTypes = new TreeSet<>();
        final Envelope extent = new Envelope();
        int rows;

        void add(Seen other) {
            IntStream.range(0, columns.size())
                    .forEach(column -> columns.get(column).add(other.columns.get(column)));
            geometryTypes.addAll(other.geometryTypes);
            extent.expandToInclude(other.extent);
        }
    }

    /** With a covering, each geometry's box is a column too, by which other programs can skip row groups. */
    public ParquetRows(OutputStream out, Schema schema, boolean withCovering) throws IOException {
        super(schema);
        this.out = out;
        this.withCovering = withCovering;
        this.names = schema.namesWith(withCovering ? List.of("geometry", "bbox") : List.of("geometry"));
        this.seen = new Seen();
    }

    @Override
    public RowBatch newBatch(OrderedExecutor.Turn turn) {
        return new Batch(turn);
    }

    /** A row is its {@link ValueBytes}, the length of its WKB or 0, the WKB, and then a byte that says whether the four sides of a box follow. */
    private final class Batch extends RowBatch {
        private final WKBWriter wkb = new WKBWriter(2, ByteOrderValues.LITTLE_ENDIAN);
        private Seen own = new Seen();
        private ValueBytes bytes = new ValueBytes();

        Batch(OrderedExecutor.Turn turn) {
            super(ParquetRows.this, turn);
        }

        @Override
        protected void add(ValueRow given, @Nullable Geometry geometry, @Nullable Object ownId) throws IOException {
            if (own.rows++ == 0) {
                bytes.reserve(Integer.BYTES).putInt(0);
            }
            ValueRow row = typed(given);
            for (int column = 0; column < row.size(); column++) {
                own.columns.get(column).see(row, column);
                bytes.put(row, column);
            }
            int start = bytes.reserve(Integer.BYTES).putInt(0).position();
            Envelope box = geometry == null ? new Envelope() : geometry.getEnvelopeInternal();
            if (geometry != null) {
                wkb.write(geometry, (piece, length) -> bytes.reserve(length).put(piece, 0, length));
                own.geometryTypes.add(geometry.getGeometryType());
                own.extent.expandToInclude(box);
            }
            ByteBuffer end = bytes.reserve(1 + 4 * Double.BYTES);
            end.putInt(start - Integer.BYTES, end.position() - start)
                    .put((byte) (withCovering && !box.isNull() ? 1 : 0));
            if (withCovering && !box.isNull()) {
                end.putDouble(box.getMinX())
                        .putDouble(box.getMinY())
                        .putDouble(box.getMaxX())
                        .putDouble(box.getMaxY());
            }
        }

        @Override
        protected long bytes() {
            return bytes.reserve(0).position();
        }

        @Override
        protected OrderedExecutor.Action take() {
            ByteBuffer taken = bytes.reserve(0);
            Seen shown = own;
            bytes = new ValueBytes();
            own = new Seen();
            return () -> {
                seen.add(shown);
                spool.add(taken, shown.rows);
            };
        }
    }

    @Override
    public void finish() throws IOException {
        boolean spatial = !seen.geometryTypes.isEmpty() || (spool.groups().isEmpty() && schema.wkt());
        int count = seen.columns.size();
        List<Type> fields = new ArrayList<>();
        seen.columns.forEach(column -> fields.add(column.field(names.get(fields.size()))));
        if (spatial) {
            fields.add(Types.optional(PrimitiveTypeName.BINARY).named(names.get(count)));
        }
        if (spatial && withCovering) {
            Type[] corners = CORNERS.stream()
                    .map(Types.required(PrimitiveTypeName.DOUBLE)::named)
                    .toArray(Type[]::new);
            fields.add(Types.optionalGroup().addFields(corners).named(names.get(count + 1)));
        }
        new RowGroups(new MessageType("schema", fields), seen.columns, spool)
                .write(out, spatial ? describeGeometry() : Map.of());
    }

    private Map<String, String> describeGeometry() {
        Map<String, @Nullable Object> column = new LinkedHashMap<>();
        column.put("encoding", "WKB");
        column.put("geometry_types", List.copyOf(seen.geometryTypes));
        Envelope extent = seen.extent;
        if (!extent.isNull()) {
            column.put("bbox", List.of(extent.getMinX(), extent.getMinY(), extent.getMaxX(), extent.getMaxY()));
        }
        if (withCovering) {
            Map<String, List<String>> paths = new LinkedHashMap<>();
            CORNERS.forEach(corner -> paths.put(corner, List.of(names.get(names.size() - 1), corner)));
            column.put("covering", Map.of("bbox", paths));
        }
        Map<String, String> metadata = new TreeMap<>();
        Crs crs = schema.crs().isEmpty() ? null : Crs.of(schema.crs());
        // Saying nothing means WGS 84, and null means unknown.
        if (crs == null || !crs.isSameAs(Crs.WGS_84)) {
            column.put("crs", crs == null ? null : ProjJsonWriter.describe(crs));
        }
        if (crs != null && column.containsKey("crs") && column.get("crs") == null) {
            metadata.put(GeoMetadata.OWN_CRS_KEY, crs.text());
        }
        String name = names.get(seen.columns.size());
        metadata.put(
                GeoMetadata.KEY,
                Json.of(Json.object("columns", Map.of(name, column), "primary_column", name, "version", "1.1.0")));
        return metadata;
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
