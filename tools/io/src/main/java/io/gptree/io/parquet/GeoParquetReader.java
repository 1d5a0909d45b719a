package io.gptree.io.parquet;

import io.gptree.io.crs.Crs;
import io.gptree.io.file.BinaryFile;
import io.gptree.io.geometry.GreatCircles;
import io.gptree.io.geometry.Wkb;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.InputException;
import io.gptree.io.text.Columns;
import io.gptree.io.text.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** GeoParquet with WKB geometry, one row group at a time. */
public final class GeoParquetReader implements FeatureReader {
    private static final int MIN_FILE_BYTES = 12;

    private final String name;
    private final ParquetFileReader file;
    private final MessageType schema;
    private final int geometryColumn;
    private final long fileSize;
    private @Nullable Crs crs;
    private boolean spherical;
    private @Nullable RecordReader<Group> rows;
    private long leftInGroup;
    private long bytesPerRow;
    private int groupsRead;
    private long count;

    public GeoParquetReader(String name, Path path, ReadOptions options) throws IOException {
        this.name = name;
        try (BinaryFile raw = new BinaryFile(name, path)) {
            fileSize = raw.size();
            if (fileSize < MIN_FILE_BYTES || !raw.read(fileSize - 4, 4).equals(raw.read(0, 4))) {
                throw new InputException(name + " is cut short: its Parquet footer is missing");
            }
        }
        ParquetReadOptions settings = ParquetReadOptions.builder(new PlainParquetConfiguration())
                .withCodecFactory(new ParquetCodecs())
                .usePageChecksumVerification()
                .build();
        file = ParquetFileReader.open(new LocalInputFile(path), settings);
        try {
            schema = file.getFileMetaData().getSchema();
            geometryColumn = readMetadata(options);
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Takes the coordinate system from the "geo" metadata, and returns the geometry's column. */
    private int readMetadata(ReadOptions options) throws IOException {
        Map<String, @Nullable Object> geo =
                Json.members(file.getFileMetaData().getKeyValueMetaData().get("geo"));
        Object wanted = options.geometry != null ? options.geometry : geo.get("primary_column");
        List<String> names = schema.getFields().stream().map(Type::getName).toList();
        int column = wanted == null ? -1 : Columns.find(wanted.toString(), names);
        if (column < 0) {
            throw new InputException(name
                    + (wanted == null ? " is Parquet with no GeoParquet metadata" : " has no column '" + wanted + "'")
                    + "; give --geometry with the WKB column among " + String.join(", ", names));
        }
        Map<String, @Nullable Object> about =
                Json.members(Json.members(geo.get("columns")).get(names.get(column)));
        Type type = schema.getType(column);
        if (!type.isPrimitive()
                || type.asPrimitiveType().getPrimitiveTypeName() != PrimitiveType.PrimitiveTypeName.BINARY) {
            throw new InputException(name + ": column '" + type.getName() + "' has the encoding "
                    + Objects.toString(about.get("encoding"), "of another type") + ", and only WKB is read");
        }
        // An absent system means longitude and latitude, and a null one means unknown.
        Object named = about.get("crs");
        crs = named != null
                ? Crs.of(named.toString())
                : about.isEmpty() || about.containsKey("crs") ? null : Crs.WGS_84;
        spherical = !"planar".equals(Objects.requireNonNullElse(about.get("edges"), "planar"));
        return column;
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        while (rows == null || leftInGroup == 0) {
            PageReadStore group = readGroup();
            if (group == null) {
                return null;
            }
            leftInGroup = group.getRowCount();
            rows = new ColumnIOFactory().getColumnIO(schema).getRecordReader(group, new GroupRecordConverter(schema));
        }
        leftInGroup--;
        Group row = rows.read();
        return new RawRecord("feature", count++, bytesPerRow, () -> decode(row));
    }

    private @Nullable PageReadStore readGroup() throws IOException {
        if (groupsRead == file.getRowGroups().size()) {
            return null;
        }
        var group = file.getRowGroups().get(groupsRead);
        if (group.getCompressedSize() < 0 || group.getCompressedSize() > fileSize) {
            throw new InputException(name + " is damaged: a row group claims " + group.getCompressedSize() + " bytes");
        }
        bytesPerRow = group.getTotalByteSize() / Math.max(1, group.getRowCount());
        groupsRead++;
        return group.getRowCount() == 0 ? readGroup() : file.readRowGroup(groupsRead - 1);
    }

    private Feature decode(Group row) {
        Map<String, @Nullable Object> properties = new LinkedHashMap<>();
        for (int column = 0; column < schema.getFieldCount(); column++) {
            if (column != geometryColumn) {
                properties.put(schema.getFieldName(column), ParquetValues.property(row, column));
            }
        }
        boolean missing = row.getFieldRepetitionCount(geometryColumn) == 0;
        Geometry geometry =
                missing ? null : Wkb.parse(row.getBinary(geometryColumn, 0).toByteBuffer());
        return new Feature(geometry != null && spherical ? GreatCircles.straighten(geometry) : geometry, properties);
    }

    @Override
    public double fraction() {
        return count / (double) file.getRecordCount();
    }

    @Override
    public @Nullable Crs crs() {
        return crs;
    }

    @Override
    public List<String> fields() {
        return IntStream.range(0, schema.getFieldCount())
                .filter(column -> column != geometryColumn)
                .mapToObj(schema::getFieldName)
                .toList();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
