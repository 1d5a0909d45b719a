package io.gptree.io.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Decodes text strictly, by its byte-order mark, the user's word, or else as UTF-8. It never guesses a code page. */
public final class TextDecoder extends Reader {
    private static final int SAMPLE_CHARS = 1 << 18;

    private final String name;
    private final InputStream in;
    private final CharsetDecoder decoder;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
    private final CharBuffer chars = CharBuffer.allocate(SAMPLE_CHARS).flip();
    private boolean endOfBytes;
    private boolean malformed;
    private long line = 1;

    private TextDecoder(String name, InputStream in, Charset charset, boolean strict) {
        this.name = name;
        this.in = in;
        this.decoder = charset.newDecoder();
        if (!strict) {
            decoder.onMalformedInput(CodingErrorAction.REPLACE).onUnmappableCharacter(CodingErrorAction.REPLACE);
        }
    }

    /** The stream must support {@code mark}. Text of which nothing is kept need not be decoded strictly. */
    public static TextDecoder open(String name, InputStream in, @Nullable Charset declared, boolean strict)
            throws IOException {
        in.mark(4);
        String start = HexFormat.of().formatHex(in.readNBytes(4));
        in.reset();
        TextDecoder text = new TextDecoder(name, in, detect(start, declared), strict);
        text.fill();
        while (text.chars.hasRemaining() && text.chars.charAt(0) == '\uFEFF') {
            text.chars.get();
        }
        return text;
    }

    private static Charset detect(String start, @Nullable Charset declared) {
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Charset.forName(start.startsWith("ff") ? "UTF-32LE" : "UTF-32BE");
        } else if (start.startsWith("efbbbf")) {
            return UTF_8;
        } else if (start.startsWith("fffe") || start.matches("(?!00)..00(?!00)..00")) {
            return UTF_16LE;
        } else if (start.startsWith("feff") || start.matches("00(?!00)..00(?!00)..")) {
            return UTF_16BE;
        }
        return declared != null ? declared : UTF_8;
    }

    /** The start of the text, which is still there to be read. */
    public String sample() throws InputException {
        String sample = chars.toString();
        // Binary files get a better message from the caller.
        if (malformed && sample.indexOf('\0') < 0) {
            throw notDecodable();
        }
        return sample;
    }

    public boolean isAllSampled() {
        return endOfBytes && !bytes.hasRemaining();
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (!chars.hasRemaining()) {
            if (!malformed) {
                fill();
            }
            if (!chars.hasRemaining()) {
                if (malformed) {
                    throw notDecodable();
                }
                return -1;
            }
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        return count;
    }

    private void fill() throws IOException {
        chars.clear();
        CoderResult result = decoder.decode(bytes, chars, endOfBytes);
        while (result.isUnderflow() && !endOfBytes) {
            bytes.compact();
            int read = in.read(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
            endOfBytes = read < 0;
            bytes.position(bytes.position() + Math.max(0, read)).flip();
            result = decoder.decode(bytes, chars, endOfBytes);
        }
        malformed = result.isError();
        char[] decoded = chars.flip().array();
        int newlines = 0;
        for (int i = 0, end = chars.limit(); i < end; i++) {
            newlines += (decoded[i] ^ '\n') - 1 >>> 31;
        }
        line += newlines;
    }

    private InputException notDecodable() {
        return new InputException(name + ", line " + line + ": the text is not valid " + decoder.charset()
                + "; name its encoding, as in " + Setting.ENCODING + " windows-1252");
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
