package io.gptree.io.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.io.file.NamedOutput;
import io.gptree.io.file.TempFolder;
import io.gptree.io.record.Row;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** Values that wait in a temporary file, to be read back once and in order. */
final class Spool implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;

    private final FileChannel file = TempFolder.nameless();
    private final DataOutputStream out = new DataOutputStream(new BufferedOutputStream(
            new NamedOutput(TempFolder.DESCRIPTION, Channels.newOutputStream(file)), BUFFER_BYTES));
    private final DataInputStream in =
            new DataInputStream(new BufferedInputStream(Channels.newInputStream(file), BUFFER_BYTES));

    Spool() throws IOException {}

    void write(@Nullable Object value) throws IOException {
        if (value instanceof Long number) {
            out.writeByte('l');
            out.writeLong(number);
        } else if (value instanceof Double number) {
            out.writeByte('d');
            out.writeDouble(number);
        } else if (value instanceof Boolean flag) {
            out.writeByte(flag ? 't' : 'f');
        } else if (value == null || value == Row.ABSENT) {
            out.writeByte('n');
        } else {
            byte[] bytes =
                    value instanceof byte[] binary ? binary : value.toString().getBytes(UTF_8);
            out.writeByte(value instanceof byte[] ? 'b' : 's');
            out.writeInt(bytes.length);
            out.write(bytes);
        }
    }

    void rewind() throws IOException {
        out.flush();
        file.position(0);
    }

    @Nullable
    Object read() throws IOException {
        return switch (in.readByte()) {
            case 'l' -> in.readLong();
            case 'd' -> in.readDouble();
            case 't' -> true;
            case 'f' -> false;
            case 'b' -> in.readNBytes(in.readInt());
            case 's' -> new String(in.readNBytes(in.readInt()), UTF_8);
            default -> null;
        };
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
