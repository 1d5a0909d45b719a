package io.gptree.writer.internal.workspace;

import io.gptree.format.internal.storage.MappedFile;
import io.gptree.format.internal.storage.Mappings;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import io.gptree.writer.publish.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/** Appends little-endian values to a file, through a buffer, keeping a checksum. */
public class Output implements Sink {
    private static final int BUFFER_BYTES = 1 << 16;

    final FileChannel channel;

    private final Path path;
    private final Workspace workspace;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final CRC32C crc = new CRC32C();
    private final Mappings mappings = Mappings.create();
    private long flushed;

    /** The path is what errors call the file. */
    Output(FileChannel channel, Path path, Workspace workspace) {
        this.path = path;
        this.channel = channel;
        this.workspace = workspace;
    }

    @Override
    public final long position() {
        return flushed + buffer.position();
    }

    @Override
    public final ByteBuffer reserve(int bytes) throws IOException {
        if (buffer.remaining() < bytes) {
            flush();
        }
        return buffer;
    }

    public final void putInt(int value) throws IOException {
        reserve(Integer.BYTES).putInt(value);
    }

    public final void putLong(long value) throws IOException {
        reserve(Long.BYTES).putLong(value);
    }

    public final void copy(Region source, long from, long to) throws IOException {
        long at = from;
        while (at < to) {
            int step = (int) Math.min(to - at, reserve(1).remaining());
            source.getBytes(at, buffer.array(), buffer.arrayOffset() + buffer.position(), step);
            buffer.position(buffer.position() + step);
            at += step;
        }
    }

    /** The checksum of what was written since the last call. */
    final int takeChecksum() throws IOException {
        flush();
        int checksum = (int) crc.getValue();
        crc.reset();
        return checksum;
    }

    /** Maps what has been written from an offset on. */
    public final Region map(long from) throws IOException {
        flush();
        return new MappedFile("the build", channel, from, flushed - from, mappings, workspace.settings.chunkShift())
                .region("temporary", 0, flushed - from);
    }

    /** Appends zeros and maps them for writing. Writing them first makes a full disk an exception, not a crash. */
    final MappedByteBuffer extend(int bytes) throws IOException {
        long from = position();
        byte[] zeros = new byte[Math.min(bytes, BUFFER_BYTES)];
        for (int left = bytes; left > 0; left -= zeros.length) {
            put(zeros, 0, Math.min(left, zeros.length));
        }
        flush();
        return mappings.map(channel, FileChannel.MapMode.READ_WRITE, from, bytes);
    }

    final void unmap() {
        mappings.close();
    }

    final void write(ByteBuffer bytes, long position) throws IOException {
        try {
            workspace.disk.write(channel, bytes, position);
        } catch (IOException e) {
            throw Disk.naming(path, e);
        }
    }

    private void flush() throws IOException {
        int length = buffer.position();
        if (length > 0) {
            crc.update(buffer.array(), 0, length);
            write(buffer.flip(), flushed);
            flushed += length;
            buffer.clear();
        }
    }
}
