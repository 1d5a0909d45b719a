package io.gptree.io.text;

import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Splits text into records at a line end or at another separator, and counts lines. Passes over blank records. */
public final class Lines implements Closeable {
    private final String name;
    private final Reader in;
    private final char separator;
    private final char[] buffer = new char[1 << 16];
    private int position;
    private int limit;
    private long line = 1;
    private long recordLine;
    private char previous;

    /** A separator of LF stands for CR and CRLF too. */
    public Lines(String name, Reader in, char separator) {
        this.name = name;
        this.in = in;
        this.separator = separator;
    }

    /** The line on which the last record began. */
    public long line() {
        return recordLine;
    }

    @Nullable
    public String next() throws IOException {
        StringBuilder record = new StringBuilder();
        boolean more = true;
        while (more) {
            recordLine = line;
            more = readInto(record);
            String text = record.toString().strip();
            if (!text.isEmpty() && !text.equals(Values.DOS_END_OF_FILE)) {
                return text;
            }
            record.setLength(0);
        }
        return null;
    }

    private boolean readInto(StringBuilder record) throws IOException {
        while (true) {
            if (position == limit) {
                position = 0;
                limit = Math.max(0, in.read(buffer));
                if (limit == 0) {
                    return false;
                }
            }
            int start = position;
            boolean ended = false;
            while (position < limit && !ended) {
                char c = buffer[position++];
                line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
                ended = c == separator || (c == '\r' && separator == '\n');
                previous = c;
            }
            if (position - start > InputLimits.MAX_RECORD_CHARS - record.length()) {
                throw new InputException(name + ", line " + recordLine + ": the record is "
                        + InputLimits.over(InputLimits.MAX_RECORD_CHARS));
            }
            record.append(buffer, start, position - start - (ended ? 1 : 0));
            if (ended) {
                return true;
            }
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
