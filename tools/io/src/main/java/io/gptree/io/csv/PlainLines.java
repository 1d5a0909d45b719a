package io.gptree.io.csv;

import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the text of a table into blocks of whole lines, for as long as it has no quote, so that each line is known to be one
 * row. The first block with a quote, and the end of the text, are left for a parser.
 */
final class PlainLines {
    private static final int BLOCK_CHARS = 1 << 19;

    /** So much is held back, so that the last row is never in a block. */
    private static final int TAIL_CHARS = 1 << 12;

    private final Reader text;
    private final TableLayout layout;
    private char[] buffer = new char[0];
    private int length;
    private long linesBefore;

    PlainLines(Reader text, TableLayout layout) {
        this.text = text;
        this.layout = layout;
    }

    /** How many lines the blocks so far have had. */
    long linesBefore() {
        return linesBefore;
    }

    /** Null once no more can be cut. */
    char @Nullable [] next() throws IOException {
        buffer = Arrays.copyOf(buffer, BLOCK_CHARS);
        for (int count = 0; count >= 0 && length < BLOCK_CHARS; length += Math.max(0, count)) {
            count = text.read(buffer, length, BLOCK_CHARS - length);
        }
        int end = length < BLOCK_CHARS ? 0 : length - TAIL_CHARS;
        while (end > 0 && buffer[end - 1] != '\n') {
            end--;
        }
        long lines = countPlainLines(end);
        if (lines <= 0) {
            return null;
        }
        char[] block = Arrays.copyOf(buffer, end);
        buffer = Arrays.copyOfRange(buffer, end, length);
        length -= end;
        linesBefore += lines;
        return block;
    }

    /** Negative if there is a quote, or a line that ends in CR alone. */
    private long countPlainLines(int end) {
        int lines = 0;
        int quotesInHeader = 0;
        for (int at = 0; at < end; at++) {
            char c = buffer[at];
            if (c > '"') {
                continue;
            }
            if (c == '\n') {
                lines++;
            } else if (c == '"' && linesBefore + lines < layout.headerLine()) {
                quotesInHeader++;
            } else if (c == '"' || (c == '\r' && buffer[at + 1] != '\n')) {
                return -1;
            }
        }
        return quotesInHeader % 2 == 0 ? lines : -1;
    }

    /** The text after the last block. */
    Reader rest() throws IOException {
        PushbackReader rest = new PushbackReader(text, length + 1);
        rest.unread(buffer, 0, length);
        return rest;
    }
}
