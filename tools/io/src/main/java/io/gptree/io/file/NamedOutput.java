package io.gptree.io.file;

import io.gptree.writer.publish.Disk;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** A stream whose failures say which file they are of. */
public final class NamedOutput extends FilterOutputStream {
    private final Object name;

    public NamedOutput(Object name, OutputStream out) {
        super(out);
        this.name = name;
    }

    @Override
    public void write(int next) throws IOException {
        write(new byte[] {(byte) next}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
        try {
            out.write(bytes, from, length);
        } catch (IOException e) {
            throw Disk.naming(name, e);
        }
    }
}
