package io.gptree.io.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gptree.io.file.BinaryFile;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** A file's footer, and the way to its columns. */
final class ParquetFile {
    private static final int TAIL_BYTES = 8;

    final MessageType schema;
    final Map<String, String> metadata;
    final long rowCount;
    private final BinaryFile file;
    private final List<RowGroup> groups;
    private final Map<ColumnDescriptor, Integer> places = new HashMap<>();

    ParquetFile(BinaryFile file) throws IOException {
        this.file = file;
        FileMetaData footer = readFooter(file);
        requireShallow(footer.getSchema());
        this.groups = footer.getRow_groups().stream()
                .filter(group -> group.getNum_rows() > 0)
                .toList();
        this.rowCount = footer.getNum_rows();
        var about = new ParquetMetadataConverter()
                .fromParquetMetadata(footer.setRow_groups(List.of()))
                .getFileMetaData();
        this.schema = about.getSchema();
        this.metadata = about.getKeyValueMetaData();
        schema.getColumns().forEach(column -> places.put(column, places.size()));
        if (places.size() != schema.getColumns().size()
                || groups.stream().anyMatch(group -> group.getColumnsSize() != places.size())) {
            throw new IOException("its columns repeat a name, or do not fit its schema");
        }
    }

    private static FileMetaData readFooter(BinaryFile file) throws IOException {
        String end = file.size() < 2 * TAIL_BYTES
                ? ""
                : ISO_8859_1.decode(file.read(file.size() - 4, 4)).toString();
        if (!end.equals("PAR1")) {
            throw new InputException(file.name
                    + (end.equals("PARE") ? " is encrypted" : " is cut short: its Parquet footer is missing"));
        }
        long length =
                Integer.toUnsignedLong(file.read(file.size() - TAIL_BYTES, 4).getInt());
        return Util.readFileMetaData(streamOf(file.read(file.size() - TAIL_BYTES - length, length)));
    }

    static ByteArrayInputStream streamOf(ByteBuffer bytes) {
        return new ByteArrayInputStream(bytes.array(), bytes.arrayOffset(), bytes.limit());
    }

    /** The library builds the schema by recursion. */
    private static void requireShallow(List<SchemaElement> depthFirst) throws IOException {
        Deque<Integer> childrenLeft = new ArrayDeque<>();
        for (SchemaElement element : depthFirst) {
            while (!childrenLeft.isEmpty() && childrenLeft.element() <= 0) {
                childrenLeft.pop();
            }
            if (!childrenLeft.isEmpty()) {
                childrenLeft.push(childrenLeft.pop() - 1);
            }
            childrenLeft.push(element.getNum_children());
            if (childrenLeft.size() > InputLimits.MAX_NESTING || depthFirst.size() > InputLimits.MAX_FIELDS) {
                throw new IOException("its schema nests more than " + InputLimits.MAX_NESTING
                        + " deep, or has more than " + InputLimits.MAX_FIELDS + " fields");
            }
        }
    }

    /** The row groups that have rows. */
    List<Rows> groups() {
        return groups.stream().map(Rows::new).toList();
    }

    final class Rows implements PageReadStore {
        private final RowGroup group;

        private Rows(RowGroup group) {
            this.group = group;
        }

        @Override
        public PageReader getPageReader(ColumnDescriptor column) {
            ColumnChunk chunk = group.getColumns().get(Objects.requireNonNull(places.get(column)));
            if (!chunk.isSetMeta_data() || chunk.isSetFile_path() || chunk.isSetCrypto_metadata()) {
                throw new IllegalArgumentException("a column is encrypted, or lies in another file");
            }
            return new Pages(file, chunk.getMeta_data());
        }

        ColumnReader reader(ColumnDescriptor column) {
            return reader(column, new PrimitiveConverter() {});
        }

        /** Of a column that is not nested. */
        ColumnReader reader(Type column) {
            return reader(column, new PrimitiveConverter() {});
        }

        ColumnReader reader(Type column, PrimitiveConverter converter) {
            return reader(schema.getColumnDescription(new String[] {column.getName()}), converter);
        }

        private ColumnReader reader(ColumnDescriptor column, PrimitiveConverter converter) {
            return new ColumnReaderImpl(column, getPageReader(column), converter, null);
        }

        @Override
        public long getRowCount() {
            return group.getNum_rows();
        }
    }
}
