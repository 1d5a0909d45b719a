package io.gptree.io.parquet;

import io.gptree.format.FieldType;
import io.gptree.format.value.JsonText;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.ProjJsonWriter;
import io.gptree.io.record.Row;
import io.gptree.io.record.RowWriter;
import io.gptree.io.record.Schema;
import io.gptree.io.refusal.InputLimits;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ByteOrderValues;
import org.locationtech.jts.io.WKBWriter;

/** Writes GeoParquet 1.1, or plain Parquet where there is no geometry. The schema comes first, so the rows wait in a spool. */
public final class ParquetRows extends RowWriter {
    private static final long ROW_GROUP_BYTES = 32 << 20;

    private final OutputStream out;
    private final Spool spool = new Spool();
    private final List<String> names;

    /** Those of the columns, and then that of the geometry. */
    private final OutputColumn[] columns;

    private final WKBWriter wkb = new WKBWriter(2, ByteOrderValues.LITTLE_ENDIAN);
    private final Set<String> geometryTypes = new TreeSet<>();
    private final Envelope extent = new Envelope();
    private long count;

    public ParquetRows(OutputStream out, Schema schema) throws IOException {
        super(schema);
        this.out = out;
        this.names = schema.namesWith(List.of("geometry"));
        this.columns = Stream.concat(
                        schema.columns().stream(), Stream.of(Schema.Column.of("geometry", FieldType.Kind.BINARY)))
                .map(column -> new OutputColumn(column.type()))
                .toArray(OutputColumn[]::new);
    }

    @Override
    protected void accept(Row row) throws IOException {
        for (int column = 0; column < row.values().size(); column++) {
            Object value = typed(row, column);
            columns[column].see(value);
            spool.write(value);
        }
        Geometry geometry = row.geometry();
        spool.write(geometry == null ? null : wkb.write(geometry));
        if (geometry != null) {
            geometryTypes.add(geometry.getGeometryType());
            extent.expandToInclude(geometry.getEnvelopeInternal());
        }
        count++;
    }

    @Override
    public void finish() throws IOException {
        boolean spatial = !geometryTypes.isEmpty() || (count == 0 && schema.wkt());
        List<Type> fields = IntStream.range(0, columns.length - (spatial ? 0 : 1))
                .mapToObj(column -> columns[column].field(names.get(column)))
                .toList();
        MessageType type = new MessageType("schema", fields);
        spool.rewind();
        try (ParquetWriter<Group> writer = ExampleParquetWriter.builder(new Destination(out))
                .withConf(new PlainParquetConfiguration())
                .withType(type)
                .withCodecFactory(new Codecs.Snappy())
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .withRowGroupSize(Math.min(ROW_GROUP_BYTES, InputLimits.MAX_RECORD_CHARS))
                .withMinRowCountForPageSizeCheck(1)
                .withMaxRowCountForPageSizeCheck(100)
                .withExtraMetaData(spatial ? describeGeometry() : Map.of())
                .build()) {
            for (long row = 0; row < count; row++) {
                Group group = new SimpleGroup(type);
                for (int column = 0; column < columns.length; column++) {
                    Object value = spool.read();
                    if (value != null) {
                        columns[column].add(group, column, value);
                    }
                }
                writer.write(group);
            }
        }
    }

    private Map<String, String> describeGeometry() {
        Map<String, @Nullable Object> column = new LinkedHashMap<>();
        column.put("encoding", "WKB");
        column.put("geometry_types", List.copyOf(geometryTypes));
        if (!extent.isNull()) {
            column.put("bbox", List.of(extent.getMinX(), extent.getMinY(), extent.getMaxX(), extent.getMaxY()));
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
        String name = names.get(names.size() - 1);
        metadata.put(
                GeoMetadata.KEY,
                JsonText.append(
                                new StringBuilder(),
                                new TreeMap<>(Map.of(
                                        "version", "1.1.0", "primary_column", name, "columns", Map.of(name, column))))
                        .toString());
        return metadata;
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }

    /** A stream as the file that the library asks for. It is left open. */
    private static final class Destination extends PositionOutputStream implements org.apache.parquet.io.OutputFile {
        private final OutputStream out;
        private long position;

        Destination(OutputStream out) {
            this.out = new BufferedOutputStream(out);
        }

        @Override
        public void write(int value) throws IOException {
            out.write(value);
            position++;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
            position += length;
        }

        @Override
        public void close() throws IOException {
            out.flush();
        }

        @Override
        public long getPos() {
            return position;
        }

        @Override
        public PositionOutputStream create(long blockSize) {
            return this;
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSize) {
            return this;
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
