package io.gptree.io.shapefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.io.file.BinaryFile;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.text.Columns;
import io.gptree.io.text.Values;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The dBASE table of a shapefile. */
public final class DbfTable {
    private static final int HEADER_BYTES = 32;
    private static final int FIELD_BYTES = 32;
    private static final byte END_OF_FIELDS = 0x0D;

    /** Code pages, each with the language driver ids that stand for it. */
    private static final String LANGUAGE_DRIVERS =
            "437=01,09,0b,0d,0f,11,15,18,19,1b 850=02,0a,0e,10,12,14,16,1a,1d,25,37 "
                    + "1252=03,57,58,59 865=08,17,66 932=13,7b 863=1c 852=1f,22,23,40,64 860=24 866=26,65 936=4d,7a 949=4e,79 "
                    + "950=4f,78 874=50,7c 861=67 737=6a 857=6b 1255=7d 1256=7e 1250=c8 1251=c9 1254=ca 1253=cb 1257=cc";

    private record Field(String name, char type, int offset, int length, int decimals) {}

    public final long rowCount;

    private final BinaryFile file;
    private final int headerBytes;
    private final int rowBytes;
    private final Charset charset;
    private final boolean isCharsetKnown;
    private final List<Field> fields = new ArrayList<>();

    /** The encoding is the one declared, or else the table's own, or else UTF-8. */
    public DbfTable(BinaryFile file, @Nullable Charset declared) throws IOException {
        this.file = file;
        ByteBuffer header = file.read(0, HEADER_BYTES);
        rowCount = Integer.toUnsignedLong(header.getInt(4));
        headerBytes = Short.toUnsignedInt(header.getShort(8));
        rowBytes = Short.toUnsignedInt(header.getShort(10));
        Charset known = declared != null ? declared : ofLanguageDriver(header.get(29));
        isCharsetKnown = known != null;
        charset = Objects.requireNonNullElse(known, UTF_8);
        ByteBuffer descriptors = file.read(0, headerBytes);
        List<Field> found = new ArrayList<>();
        int offset = 1;
        for (int at = HEADER_BYTES;
                at + FIELD_BYTES <= headerBytes && descriptors.get(at) != END_OF_FIELDS;
                at += FIELD_BYTES) {
            char type = (char) descriptors.get(at + 11);
            int length = Byte.toUnsignedInt(descriptors.get(at + 16));
            int nameLength = 0;
            while (nameLength < 11 && descriptors.get(at + nameLength) != 0) {
                nameLength++;
            }
            found.add(
                    new Field(text(descriptors.slice(at, nameLength)), type, offset, length, descriptors.get(at + 17)));
            offset += length;
        }
        if (offset > rowBytes || headerBytes + rowCount * rowBytes > file.size()) {
            throw new InputException(file.name + " is cut short or damaged: its " + rowCount + " rows do not fit it");
        }
        List<String> names = Columns.named(found.stream().map(Field::name).toList());
        for (Field field : found) {
            fields.add(new Field(names.get(fields.size()), field.type, field.offset, field.length, field.decimals));
        }
    }

    /** The encoding that a .cpg file names, as in "UTF-8", "1252", "ANSI 1251" or "88591". */
    static Charset ofCodePage(String page) {
        String name = page.strip()
                .replaceFirst("(?i)^(ANSI|OEM|CP)[ _-]?(?=\\d)", "")
                .replaceFirst("^8859[-_]?", "ISO-8859-");
        return Charset.forName(
                switch (name) {
                    case "65001" -> "UTF-8";
                    case "932", "936", "949", "950", "874" -> "ms" + name;
                    default -> name.matches("\\d+") ? "cp" + name : name;
                });
    }

    private static @Nullable Charset ofLanguageDriver(byte id) {
        Matcher page = Pattern.compile("(\\d+)=[0-9a-f,]*\\b" + HexFormat.of().toHexDigits(id) + "\\b")
                .matcher(LANGUAGE_DRIVERS);
        return page.find() ? ofCodePage(page.group(1)) : null;
    }

    List<String> names() {
        return fields.stream().map(Field::name).toList();
    }

    public ByteBuffer row(long index) throws IOException {
        return file.read(headerBytes + index * rowBytes, rowBytes);
    }

    static boolean isDeleted(ByteBuffer row) {
        return row.get(0) == '*';
    }

    public Map<String, @Nullable Object> decode(ByteBuffer row) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        for (Field field : fields) {
            ByteBuffer bytes = row.slice(field.offset, field.length).order(ByteOrder.LITTLE_ENDIAN);
            values.put(
                    field.name,
                    field.type == 'I' && field.length == Integer.BYTES
                            ? (Object) (long) bytes.getInt()
                            : value(field, text(bytes)));
        }
        return values;
    }

    private static @Nullable Object value(Field field, String padded) {
        String text = field.type == 'C' ? padded : padded.strip();
        if (text.isEmpty()) {
            return null;
        }
        return switch (field.type) {
            case 'N', 'F' -> text.startsWith("*") ? null : number(text, field.decimals);
            case 'L' -> "TtYy".contains(text) ? Boolean.TRUE : "FfNn".contains(text) ? Boolean.FALSE : null;
            case 'D' -> text.equals("00000000") ? null : text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3");
            default -> text;
        };
    }

    private static Object number(String text, int decimals) {
        if (decimals == 0 && text.chars().allMatch(c -> Character.isDigit(c) || c == '-')) {
            return Values.integer(text);
        }
        try {
            return Values.coordinate(text.replace(',', '.'), 0, text.length());
        } catch (BadRecordException notANumber) {
            return text;
        }
    }

    /** Without its padding. A writer may have cut the last character in half to fit the field, and that half is dropped. */
    private String text(ByteBuffer bytes) {
        while (bytes.hasRemaining() && (bytes.get(bytes.limit() - 1) & ~' ') == 0) {
            bytes.limit(bytes.limit() - 1);
        }
        boolean mayBeCut = isCharsetKnown && bytes.limit() == bytes.capacity();
        CharBuffer chars = CharBuffer.allocate(2 * bytes.remaining());
        if (charset.newDecoder().decode(bytes, chars, !mayBeCut).isError()) {
            throw new UncheckedIOException(new InputException(file.name + ": the text is not valid " + charset
                    + "; name its encoding, as in --encoding windows-1252"));
        }
        return chars.flip().toString();
    }
}
