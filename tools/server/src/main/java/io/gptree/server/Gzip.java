package io.gptree.server;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** Compresses one answer, piece by piece. A client can read each piece as it comes. */
final class Gzip {
    private final ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    private final GZIPOutputStream out;

    Gzip() {
        try {
            out = new GZIPOutputStream(compressed, Exchange.CHUNK, true) {
                {
                    // A higher level costs more time than its smaller answer saves.
                    def.setLevel(Deflater.BEST_SPEED);
                }
            };
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    byte[] compress(byte[] piece, boolean isLast) {
        try {
            out.write(piece);
            if (isLast) {
                out.close();
            } else {
                out.flush();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        byte[] bytes = compressed.toByteArray();
        compressed.reset();
        return bytes;
    }
}
