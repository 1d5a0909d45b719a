package io.gptree.io.flatgeobuf;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.FieldType;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueBatch;
import io.gptree.io.crs.Crs;
import io.gptree.io.geometry.Curves;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.geometry.GeometryType;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.Typing;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import io.gptree.io.text.Columns;
import io.gptree.io.text.Json;
import io.gptree.io.text.Values;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.wololo.flatgeobuf.generated.Column;
import org.wololo.flatgeobuf.generated.ColumnType;

/** FlatGeobuf, in the order of the file. Its own index is stepped over. */
public final class FlatGeobufReader extends FeatureReader {
    private static final int MAGIC_BYTES = 8;
    private static final int VERSION = 3;
    private static final int INDEX_NODE_BYTES = 40;
    private static final int POLYGON_CODE = 3;

    private record Field(String name, int type) {}

    private final String name;
    private final InputStream in;
    private final long fileSize;
    private final int geometryType;
    private final long declaredCount;
    private final List<Field> columns;
    private final Typing typing;
    private long count;

    public FlatGeobufReader(String name, InputStream in, long fileSize) throws IOException {
        this.name = name;
        this.in = hold(in);
        this.fileSize = fileSize;
        int version = in.readNBytes(MAGIC_BYTES)[3];
        ByteBuffer bytes = version == VERSION ? readSized("the header") : null;
        if (bytes == null) {
            throw new InputException(
                    name + (version == VERSION ? " is cut short" : " is FlatGeobuf version " + version + ", not 3"));
        }
        var header = org.wololo.flatgeobuf.generated.Header.getRootAsHeader(bytes);
        geometryType = header.geometryType();
        declaredCount = header.featuresCount();
        columns = fields(checked(header.columnsLength(), bytes), header::columns);
        typing = typingOf(columns);
        facts.fields =
                columns.isEmpty() ? null : columns.stream().map(Field::name).toList();
        var named = header.crs();
        String authority = named == null || named.org() == null ? "EPSG" : named.org();
        String code = named == null ? null : named.code() != 0 ? String.valueOf(named.code()) : named.codeString();
        facts.crs = named == null ? null : Crs.of(code == null ? null : authority + ":" + code, named.wkt());
        if (declaredCount < 0 || declaredCount > fileSize / Long.BYTES) {
            throw new InputException(
                    name + " claims " + Long.toUnsignedString(declaredCount) + " features, more than it has room for");
        }
        if (header.indexNodeSize() > 0 && declaredCount > 0) {
            skipIndex(Math.max(2, header.indexNodeSize()));
        }
    }

    private void skipIndex(int nodeSize) throws IOException {
        long level = declaredCount;
        long nodes = level;
        do {
            level = (level + nodeSize - 1) / nodeSize;
            nodes += level;
        } while (level > 1);
        // Read, not skipped: a file stream skips past its end without a word, and a pipe cannot skip at all.
        byte[] discarded = new byte[1 << 13];
        for (long left = Math.multiplyExact(nodes, INDEX_NODE_BYTES); left > 0; left -= discarded.length) {
            int step = (int) Math.min(left, discarded.length);
            if (in.readNBytes(discarded, 0, step) < step) {
                throw new EOFException();
            }
        }
    }

    private @Nullable ByteBuffer readSized(String what) throws IOException {
        byte[] prefix = in.readNBytes(Integer.BYTES);
        if (prefix.length == 0) {
            return null;
        }
        long size = prefix.length < Integer.BYTES
                ? -1
                : Integer.toUnsignedLong(littleEndian(prefix).getInt());
        if (size > Math.min(fileSize, InputLimits.MAX_RECORD_BYTES)) {
            throw new InputException(name + ": " + what + " claims " + size + " bytes, "
                    + (size > fileSize ? "more than the file has" : InputLimits.over(InputLimits.MAX_RECORD_BYTES)));
        }
        byte[] bytes = in.readNBytes((int) Math.max(0, size));
        if (bytes.length != size) {
            throw new InputException(name + " is cut short in " + what);
        }
        return littleEndian(bytes);
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        ByteBuffer bytes = readSized("a feature");
        if (bytes == null && count < declaredCount) {
            throw new InputException(
                    name + " is cut short: it holds " + count + " of its " + declaredCount + " features");
        }
        return bytes == null ? null : new RawRecord("feature", count++, bytes.limit(), row -> decode(bytes, row));
    }

    private Feature decode(ByteBuffer bytes, ValueBatch row) {
        try {
            var feature = org.wololo.flatgeobuf.generated.Feature.getRootAsFeature(bytes);
            List<Field> schema = feature.columnsLength() > 0
                    ? fields(checked(feature.columnsLength(), bytes), feature::columns)
                    : columns;
            @Nullable Object[] byColumn = new Object[schema.size()];
            ByteBuffer values =
                    feature.propertiesLength() == 0 ? ByteBuffer.allocate(0) : feature.propertiesAsByteBuffer();
            // Some writers leave a byte of padding.
            while (values.remaining() > 1) {
                int column = Short.toUnsignedInt(values.getShort());
                byColumn[column] = value(schema.get(column).type, values);
            }
            for (int column = 0; column < byColumn.length; column++) {
                row.put(schema.get(column).name, byColumn[column]);
            }
            var shape = feature.geometry();
            return new Feature(
                    shape == null ? null : new Decoder(bytes.limit()).geometry(shape, geometryType, 0),
                    row.endRow(),
                    feature.columnsLength() > 0 ? typingOf(schema) : typing);
        } catch (IndexOutOfBoundsException
                | BufferUnderflowException
                | IllegalArgumentException
                | NegativeArraySizeException e) {
            throw damaged();
        }
    }

    private static List<Field> fields(int count, IntFunction<Column> column) {
        List<String> names = Columns.named(IntStream.range(0, count)
                .mapToObj(i -> Objects.toString(column.apply(i).name(), ""))
                .toList());
        return IntStream.range(0, count)
                .mapToObj(i -> new Field(names.get(i), column.apply(i).type()))
                .toList();
    }

    private static Typing typingOf(List<Field> fields) {
        Map<String, FieldType> types = new HashMap<>();
        for (Field field : fields) {
            FieldType.Kind kind =
                    switch (field.type) {
                        case ColumnType.Bool -> FieldType.Kind.BOOLEAN;
                        case ColumnType.Float, ColumnType.Double -> FieldType.Kind.DOUBLE;
                        case ColumnType.String -> FieldType.Kind.TEXT;
                        case ColumnType.Json -> FieldType.Kind.JSON;
                        case ColumnType.Binary -> FieldType.Kind.BINARY;
                        // The format has one type for dates and times, so the values may widen this.
                        case ColumnType.DateTime -> FieldType.Kind.DATE;
                        default -> FieldType.Kind.INTEGER;
                    };
            types.put(field.name, FieldType.of(kind));
        }
        return Typing.of(types);
    }

    private static @Nullable Object value(int type, ByteBuffer in) {
        return switch (type) {
            case ColumnType.Bool -> in.get() != 0;
            case ColumnType.Byte -> (long) in.get();
            case ColumnType.UByte -> Byte.toUnsignedLong(in.get());
            case ColumnType.Short -> (long) in.getShort();
            case ColumnType.UShort -> Short.toUnsignedLong(in.getShort());
            case ColumnType.Int -> (long) in.getInt();
            case ColumnType.UInt -> Integer.toUnsignedLong(in.getInt());
            case ColumnType.Long -> in.getLong();
            case ColumnType.ULong -> Values.unsigned(in.getLong());
            case ColumnType.Float -> TypedValue.widen(in.getFloat());
            case ColumnType.Double -> in.getDouble();
            case ColumnType.Json -> Json.scalar(new String(sized(in), UTF_8));
            case ColumnType.String, ColumnType.DateTime -> new String(sized(in), UTF_8);
            case ColumnType.Binary -> sized(in);
            default -> throw new BadRecordException("a column has the unknown type " + type);
        };
    }

    private static byte[] sized(ByteBuffer in) {
        byte[] bytes = new byte[checked(in.getInt(), in)];
        in.get(bytes);
        return bytes;
    }

    private static int checked(int length, ByteBuffer within) {
        if (length < 0 || length > within.limit()) {
            throw damaged();
        }
        return length;
    }

    private static BadRecordException damaged() {
        return new BadRecordException("the record is damaged: a length or an offset points outside it");
    }

    /** Offsets can point at the same bytes many times over, so everything decoded is charged to the record's size. */
    private static final class Decoder {
        private long budget;

        Decoder(long budget) {
            this.budget = budget;
        }

        Geometry geometry(org.wololo.flatgeobuf.generated.Geometry shape, int knownType, int depth) {
            Geometries.checkDepth(depth);
            GeometryType type = GeometryType.ofCode(knownType != 0 ? knownType : shape.type());
            int vertices = shape.xyLength() / 2;
            charge(1, Integer.BYTES);
            charge(vertices, 2 * Double.BYTES);
            return switch (type) {
                case POINT -> path(shape, 0, vertices).point();
                case MULTI_POINT -> path(shape, 0, vertices).multiPoint();
                case LINE_STRING -> path(shape, 0, vertices).line();
                case CIRCULAR_STRING -> Curves.straight(path(shape, 0, vertices).line());
                case POLYGON ->
                    Geometries.polygon(
                            paths(shape).map(Geometries.PathBuilder::ring).toList());
                case MULTI_LINE_STRING ->
                    Geometries.collection(
                            type, paths(shape).map(Geometries.PathBuilder::line).toList());
                default -> {
                    int memberType = type == GeometryType.MULTI_POLYGON ? POLYGON_CODE : 0;
                    List<Geometry> members = new ArrayList<>();
                    for (int i = 0; i < shape.partsLength(); i++) {
                        members.add(geometry(shape.parts(i), memberType, depth + 1));
                    }
                    if (members.isEmpty() && vertices > 0) {
                        members.add(geometry(shape, POLYGON_CODE, depth + 1));
                    }
                    yield Geometries.collection(type, members);
                }
            };
        }

        private Stream<Geometries.PathBuilder> paths(org.wololo.flatgeobuf.generated.Geometry shape) {
            charge(shape.endsLength(), Integer.BYTES);
            if (shape.endsLength() == 0) {
                return shape.xyLength() == 0 ? Stream.empty() : Stream.of(path(shape, 0, shape.xyLength() / 2));
            }
            return IntStream.range(0, shape.endsLength())
                    .mapToObj(i -> path(shape, i == 0 ? 0 : shape.ends(i - 1), shape.ends(i)));
        }

        private Geometries.PathBuilder path(org.wololo.flatgeobuf.generated.Geometry shape, long from, long to) {
            if (from > to || to > shape.xyLength() / 2) {
                throw damaged();
            }
            boolean extra = shape.zLength() > 0 || shape.mLength() > 0;
            Geometries.PathBuilder path = new Geometries.PathBuilder((int) (to - from));
            for (int i = (int) from; i < to; i++) {
                path.add(shape.xy(2 * i), shape.xy(2 * i + 1), extra);
            }
            return path;
        }

        private void charge(int count, int bytesEach) {
            budget -= Integer.toUnsignedLong(count) * bytesEach;
            if (budget < 0) {
                throw damaged();
            }
        }
    }
}
