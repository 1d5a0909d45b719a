package io.gptree.io.shapefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.FieldType;
import io.gptree.format.value.Numeral;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.file.BinaryFile;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Typing;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Columns;
import io.gptree.io.text.Values;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The dBASE table of a shapefile. */
public final class DbfTable {
    private static final int HEADER_BYTES = 32;
    private static final int FIELD_BYTES = 32;
    private static final byte END_OF_FIELDS = 0x0D;

    private record Field(String name, char type, int offset, int length, int decimals) {
        FieldType.Kind kind() {
            return switch (type) {
                case 'N', 'F', 'I' -> decimals == 0 ? FieldType.Kind.INTEGER : FieldType.Kind.DOUBLE;
                case 'L' -> FieldType.Kind.BOOLEAN;
                case 'D' -> FieldType.Kind.DATE;
                default -> FieldType.Kind.TEXT;
            };
        }
    }

    /** Those that are there, which in a file that is cut short are fewer than it claims. */
    public final long rowCount;

    final long claimedRows;
    final Typing typing;

    private final BinaryFile file;
    private final int headerBytes;
    private final int rowBytes;
    private final Charset charset;
    private final boolean isCharsetKnown;
    private final List<Field> fields = new ArrayList<>();

    /** The encoding is the one declared, or else the table's own, or else UTF-8. */
    public DbfTable(BinaryFile file, @Nullable Charset declared, ReadOptions options) throws IOException {
        this.file = file;
        ByteBuffer header = file.read(0, HEADER_BYTES);
        claimedRows = Integer.toUnsignedLong(header.getInt(4));
        headerBytes = Short.toUnsignedInt(header.getShort(8));
        rowBytes = Short.toUnsignedInt(header.getShort(10));
        Charset known = declared != null ? declared : CodePages.ofLanguageDriver(header.get(29));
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
            found.add(new Field(
                    name(descriptors.slice(at, nameLength), options), type, offset, length, descriptors.get(at + 17)));
            offset += length;
        }
        if (offset > rowBytes) {
            throw new InputException(file.name + " is damaged: its fields do not fit its rows");
        }
        rowCount = Math.min(claimedRows, (file.size() - headerBytes) / rowBytes);
        List<String> names = Columns.named(found.stream().map(Field::name).toList());
        for (Field field : found) {
            fields.add(new Field(names.get(fields.size()), field.type, field.offset, field.length, field.decimals));
        }
        fields.removeIf(field -> !options.wants(field.name));
        typing = Typing.of(fields.stream().collect(Collectors.toMap(Field::name, field -> FieldType.of(field.kind()))));
    }

    private String name(ByteBuffer bytes, ReadOptions options) {
        return options.has(Setting.ONLY_NAMED_FIELDS) ? charset.decode(bytes).toString() : text(bytes);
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

    public ValueRow decode(ByteBuffer row, ValueBatch values) {
        for (Field field : fields) {
            ByteBuffer bytes = row.slice(field.offset, field.length).order(ByteOrder.LITTLE_ENDIAN);
            values.put(
                    field.name,
                    field.type == 'I' && field.length == Integer.BYTES
                            ? (Object) (long) bytes.getInt()
                            : value(field, text(bytes)));
        }
        return values.endRow();
    }

    private static @Nullable Object value(Field field, String padded) {
        String text = field.type == 'C' ? padded : padded.strip();
        if (text.isEmpty()) {
            return null;
        }
        return switch (field.type) {
            case 'N', 'F' -> text.startsWith("*") ? null : number(text, field.decimals);
            case 'L' -> "TtYy".contains(text) ? Boolean.TRUE : "FfNn".contains(text) ? Boolean.FALSE : null;
            case 'D' -> text.matches("0+") ? null : text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3");
            default -> text;
        };
    }

    private static Object number(String text, int decimals) {
        Numeral numeral = new Numeral();
        double value = Values.number(numeral, text.replace(',', '.'), 0, text.length());
        if (!Double.isFinite(value) || (decimals == 0 && !numeral.isInteger() && text.matches("-?\\d+"))) {
            return text;
        }
        return decimals == 0 && numeral.isInteger() ? (Object) numeral.integer() : (Object) value;
    }

    /** Up to any NUL, and without its padding. A writer may have cut the last character in half to fit the field, and that half is dropped. */
    private String text(ByteBuffer bytes) {
        for (int at = 0; at < bytes.limit(); at++) {
            if (bytes.get(at) == 0) {
                bytes.limit(at);
            }
        }
        while (bytes.hasRemaining() && bytes.get(bytes.limit() - 1) == ' ') {
            bytes.limit(bytes.limit() - 1);
        }
        boolean mayBeCut = isCharsetKnown && bytes.limit() == bytes.capacity();
        CharBuffer chars = CharBuffer.allocate(2 * bytes.remaining());
        if (charset.newDecoder().decode(bytes, chars, !mayBeCut).isError()) {
            throw new UncheckedIOException(new InputException(file.name + ": the text is not valid " + charset
                    + "; name its encoding, as in " + Setting.ENCODING + " windows-1252"));
        }
        return chars.flip().toString();
    }
}
