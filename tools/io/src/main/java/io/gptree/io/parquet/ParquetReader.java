package io.gptree.io.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.FieldType;
import io.gptree.format.value.Tag;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.file.BinaryFile;
import io.gptree.io.geometry.Wkb;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Typing;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Budget;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.table.Cells;
import io.gptree.io.table.ColumnSearch;
import io.gptree.io.table.GeometryColumns;
import io.gptree.io.text.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Parquet, with its geometry where its metadata says, or else where a table's would be found. */
public final class ParquetReader extends FeatureReader {
    private static final int SAMPLE_ROWS = 200;
    private static final int SAMPLE_BYTES = 256;

    private final ParquetFile file;
    private final List<Type> fields;
    private final List<String> names;
    private final @Nullable GeoMetadata geo;
    private final boolean isNative;
    private final GeometryColumns columns;
    private final int[] kept;

    /** Those that are kept, and then any other of coordinates. */
    private final List<Type> read;

    private final boolean hasNested;
    private final Map<String, FieldType> types = new HashMap<>();
    private final Typing typing = Typing.of(types);
    private final Iterator<ParquetFile.Rows> groups;
    private @Nullable RowGroupReader rows;
    private @Nullable NativeGeometry shapes;
    private @Nullable ColumnReader cells;
    private long count;

    private interface Reading<T> {
        T get() throws IOException;
    }

    private ParquetReader(String name, ParquetFile file, ReadOptions options) throws IOException {
        this.file = file;
        this.fields = file.schema.getFields();
        this.names = fields.stream().map(Type::getName).toList();
        this.groups = file.groups().iterator();
        this.geo = GeoMetadata.find(name, file, options);
        this.isNative = geo != null && !geo.encoding().matches("(?i)wk[bt]");
        this.columns = geo != null ? new GeometryColumns(geo.column(), -1, -1) : findColumns(name, options);
        Set<String> coverings = GeoMetadata.coverings(file);
        this.kept = IntStream.range(0, fields.size())
                .filter(i -> !coverings.contains(names.get(i))
                        || options.namedFields().stream().anyMatch(names.get(i)::equalsIgnoreCase))
                .filter(i -> options.wants(names.get(i)) && columns.isField(i, options.has(Setting.KEEP_COORDINATES)))
                .toArray();
        this.read = IntStream.concat(IntStream.of(kept), IntStream.of(columns.x(), columns.y()))
                .filter(column -> column >= 0)
                .distinct()
                .mapToObj(fields::get)
                .toList();
        this.hasNested = !read.stream().allMatch(RowGroupReader::isPlain);
        for (int column : kept) {
            Optional.ofNullable(ParquetTypes.of(fields.get(column)))
                    .ifPresent(type -> types.put(names.get(column), type));
        }
        for (String path : options.paths()) {
            Optional.ofNullable(ParquetTypes.ofMember(file.schema, path)).ifPresent(type -> types.put(path, type));
        }
        Type shape = columns.geometry() < 0 || isNative ? null : fields.get(columns.geometry());
        if (shape != null && !isBytes(shape)) {
            throw new InputException(name + ": column '" + shape.getName()
                    + "' is neither WKB nor text, and no GeoParquet metadata gives its encoding");
        }
        facts.crs = geo == null ? null : geo.crs();
        facts.fields = IntStream.of(kept).mapToObj(names::get).toList();
        facts.types = types;
        facts.geometryColumn = columns.nameAmong(names);
        facts.fraction = () -> count / (double) file.rowCount;
    }

    public static FeatureReader open(String name, Path path, ReadOptions options) throws IOException {
        return holding(
                new BinaryFile(name, path),
                bytes -> guarded(() -> new ParquetReader(name, new ParquetFile(bytes), options)));
    }

    /** The library allocates for the counts in a footer or a page before it has seen that the values are there. */
    private static <T> T guarded(Reading<T> reading) throws IOException {
        try {
            return reading.get();
        } catch (OutOfMemoryError | StackOverflowError e) {
            throw new IOException(
                    "it is damaged, or its pages need more memory; give Java more, as in JAVA_OPTS=-Xmx4g", e);
        }
    }

    private GeometryColumns findColumns(String name, ReadOptions options) throws IOException {
        List<List<String>> sample = new ArrayList<>();
        for (Iterator<ParquetFile.Rows> all = file.groups().iterator();
                all.hasNext() && sample.size() < SAMPLE_ROWS; ) {
            ParquetFile.Rows group = all.next();
            List<Optional<ColumnReader>> readers = fields.stream()
                    .map(field ->
                            Optional.of(field).filter(ParquetReader::isBytes).map(group::reader))
                    .toList();
            for (long left = group.getRowCount(); left > 0 && sample.size() < SAMPLE_ROWS; left--) {
                sample.add(readers.stream()
                        .map(reader -> reader.map(RowGroupReader::nextBinary)
                                .map(ParquetReader::startOf)
                                .orElse(""))
                        .toList());
            }
        }
        GeometryColumns found = ColumnSearch.require(name, names, sample, options);
        facts.impliesLonLat = found.areLonLat(names, sample);
        return found;
    }

    private static boolean isBytes(Type column) {
        return RowGroupReader.isPlain(column)
                && column.asPrimitiveType().getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.BINARY;
    }

    private static String startOf(Binary bytes) {
        Binary start = bytes.slice(0, Math.min(bytes.length(), SAMPLE_BYTES));
        return (isWkb(start) ? Text.of(start.getBytes()) : start.toStringUsingUTF8())
                + (bytes.length() > SAMPLE_BYTES ? Cells.CUT : "");
    }

    /** Its first byte is the byte order, which no text starts with. */
    private static boolean isWkb(Binary bytes) {
        ByteBuffer buffer = bytes.toByteBuffer();
        return buffer.hasRemaining() && (buffer.get() & ~1) == 0;
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        return guarded(() -> Optional.ofNullable(read())).orElse(null);
    }

    private @Nullable RawRecord read() throws IOException {
        if (rows == null || !rows.hasNext()) {
            if (!groups.hasNext()) {
                return null;
            }
            ParquetFile.Rows group = groups.next();
            rows = new RowGroupReader(read, group);
            cells = columns.geometry() < 0 || isNative ? null : group.reader(fields.get(columns.geometry()));
            shapes = geo != null && isNative
                    ? new NativeGeometry(file.schema, geo.column(), geo.encoding(), group)
                    : null;
        }
        ValueRow row = rows.next();
        Binary cell = cells == null ? null : RowGroupReader.nextBinary(cells);
        rows.charge(cell == null ? 0 : cell.length());
        Budget budget = new Budget();
        Supplier<? extends @Nullable Geometry> shape = shapes == null ? null : shapes.read(budget);
        if (rows.unfit != null) {
            return RawRecord.bad("feature", count++, unfit(rows.unfit));
        }
        return new RawRecord("feature", count++, rows.rowBytes() + budget.spent(), values -> {
            ValueRow all = hasNested ? withJson(row, values) : row;
            Geometry geometry = shape != null ? shape.get() : geometry(all, cell);
            return new Feature(
                    geometry != null && geo != null ? geo.straighten(geometry) : geometry,
                    all.head(kept.length),
                    typing);
        });
    }

    private ValueRow withJson(ValueRow row, ValueBatch values) {
        for (int place = 0; place < row.size(); place++) {
            try {
                if (row.tag(place) == Tag.OTHER) {
                    values.put(row.name(place), ParquetValues.property(read.get(place), row.value(place)));
                } else {
                    values.copy(row.name(place), row, place);
                }
            } catch (RuntimeException e) {
                throw unfit(row.name(place));
            }
        }
        return values.endRow();
    }

    private static BadRecordException unfit(String column) {
        return new BadRecordException("the value in column '" + column + "' is not one of its type");
    }

    private @Nullable Geometry geometry(ValueRow row, @Nullable Binary cell) {
        if (columns.geometry() < 0) {
            return columns.geometryOf(column -> row.get(names.get(column)));
        }
        return cell == null
                ? null
                : isWkb(cell)
                        ? Wkb.parse(cell.toByteBuffer())
                        : columns.geometryOf(new String(ParquetValues.bytesOf(cell), UTF_8));
    }
}
