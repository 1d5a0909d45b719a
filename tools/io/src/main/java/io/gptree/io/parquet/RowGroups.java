package io.gptree.io.parquet;

import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.refusal.InputLimits;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;

/** Encodes and compresses the row groups of a spool on all cores, and writes them in order. */
record RowGroups(MessageType type, List<OutputColumn> columns, Spool spool) {
    /** Of the spool, for one row group. */
    static final long BYTES = Math.min(16 << 20, InputLimits.MAX_RECORD_CHARS / 2);

    /** What a row group may take on the heap while it is encoded, over its bytes. */
    private static final int SWELL = 8;

    void write(OutputStream out, Map<String, String> metadata) throws IOException {
        ParquetProperties properties = ParquetProperties.builder().build();
        Destination destination = new Destination(out);
        ParquetFileWriter file =
                new ParquetFileWriter(destination, type, ParquetFileWriter.Mode.CREATE, BYTES, 0, null, properties);
        file.start();
        Iterator<Spool.Group> groups = spool.groups().iterator();
        OrderedExecutor.Tasks tasks = () -> {
            Spool.Group group = groups.hasNext() ? groups.next() : null;
            return group == null
                    ? null
                    : turn -> {
                        ColumnChunkPageWriteStore pages = encode(group, properties);
                        turn.deliver(() -> {
                            file.startBlock(group.rows());
                            pages.flushToFileWriter(file);
                            file.endBlock();
                        });
                    };
        };
        Runtime jvm = Runtime.getRuntime();
        new OrderedExecutor(tasks, 1).run((int) Math.min(jvm.availableProcessors(), jvm.maxMemory() / (SWELL * BYTES)));
        ByteArrayOutputStream tail = destination.holdBack();
        file.end(metadata);
        writeTail(tail.toByteArray(), out);
    }

    /** The library lists a chunk's encodings in the order of a hash set, which changes from run to run. */
    private static void writeTail(byte[] tail, OutputStream out) throws IOException {
        int end = tail.length - 2 * Integer.BYTES;
        int start = end - ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt(end);
        FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(tail, start, end - start));
        footer.row_groups.forEach(group -> group.columns.forEach(chunk -> Collections.sort(chunk.meta_data.encodings)));
        ByteArrayOutputStream sorted = new ByteArrayOutputStream();
        sorted.write(tail, 0, start);
        Util.writeFileMetaData(footer, sorted);
        sorted.write(tail, end, tail.length - end);
        sorted.writeTo(out);
        out.flush();
    }

    private ColumnChunkPageWriteStore encode(Spool.Group group, ParquetProperties properties) throws IOException {
        ColumnChunkPageWriteStore pages = new ColumnChunkPageWriteStore(
                new Codecs.Zstandard(),
                type,
                properties.getAllocator(),
                properties.getColumnIndexTruncateLength(),
                true,
                null,
                0);
        ChunkEncoder[] writers = type.getColumns().stream()
                .map(column -> new ChunkEncoder(column.getPrimitiveType(), pages.getPageWriter(column)))
                .toArray(ChunkEncoder[]::new);
        for (long at = group.start(); at < group.end(); ) {
            ByteBuffer batch = spool.batchAt(at);
            while (batch.hasRemaining()) {
                for (int column = 0; column < columns.size(); column++) {
                    columns.get(column).write(batch, writers[column]);
                }
                writeGeometry(batch, writers);
            }
            at += batch.limit();
        }
        for (ChunkEncoder writer : writers) {
            writer.finish();
        }
        return pages;
    }

    private void writeGeometry(ByteBuffer batch, ChunkEncoder[] writers) throws IOException {
        int length = batch.getInt();
        if (length > 0) {
            OutputColumn.move(batch, length, writers[columns.size()]);
        }
        boolean hasBox = batch.get() != 0;
        for (int column = columns.size() + (length > 0 ? 1 : 0); column < writers.length; column++) {
            if (hasBox) {
                writers[column].add(batch.getLong());
            } else {
                writers[column].addNull();
            }
        }
    }

    /** A stream as the file that the library asks for. It is left open. */
    private static final class Destination extends PositionOutputStream implements org.apache.parquet.io.OutputFile {
        private OutputStream out;
        private long position;

        Destination(OutputStream out) {
            this.out = new BufferedOutputStream(out);
        }

        /** What follows goes to memory. */
        ByteArrayOutputStream holdBack() throws IOException {
            ByteArrayOutputStream held = new ByteArrayOutputStream();
            out.flush();
            out = held;
            return held;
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
