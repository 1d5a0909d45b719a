package io.gptree.io.shapefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.io.crs.Crs;
import io.gptree.io.file.BinaryFile;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A shapefile, with whichever of its .shx, .dbf, .cpg and .prj lie beside it. */
public final class ShapefileReader extends FeatureReader {
    private static final int HEADER_BYTES = 100;
    private static final int RECORD_HEAD_BYTES = 8;
    private static final int MAX_SIDECAR_BYTES = 1 << 20;

    private final String name;
    private final Path path;
    private final BinaryFile shapes;
    private @Nullable BinaryFile offsets;
    private @Nullable DbfTable table;
    private long nextOffset = HEADER_BYTES;
    private long count;

    public ShapefileReader(String name, Path path, ReadOptions options) throws IOException {
        if (path.toString().toLowerCase(Locale.ROOT).endsWith(".shx")) {
            throw new InputException(name + " is only the index of a shapefile; give the .shp file");
        }
        this.name = name;
        this.path = path;
        this.shapes = hold(new BinaryFile(name, path));
        facts.fraction = () -> nextOffset / (double) shapes.size();
        try {
            openCompanions(options);
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    private void openCompanions(ReadOptions options) throws IOException {
        // Only the header's length shows a cut that falls between two records.
        long declared = words(shapes.read(24, Integer.BYTES));
        if (declared > shapes.size()) {
            throw new InputException(
                    name + " is cut short: it claims " + declared + " bytes, and has " + shapes.size());
        }
        offsets = companion("shx");
        facts.crs = Crs.of(null, text("prj"));
        options.heed(Setting.ENCODING);
        BinaryFile dbf = companion("dbf");
        if (dbf != null) {
            String page = text("cpg");
            try {
                table = new DbfTable(
                        dbf,
                        options.has(Setting.ENCODING) ? options.get(Setting.ENCODING) : CodePages.named(page),
                        options);
            } catch (IllegalArgumentException e) {
                throw new InputException(name + ": its .cpg file names the unknown encoding "
                        + BadRecordException.quote(page.strip()) + "; give " + Setting.ENCODING);
            }
        }
        facts.fields = table == null ? List.of() : table.names();
    }

    private @Nullable BinaryFile companion(String extension) throws IOException {
        for (String cased : List.of(extension, extension.toUpperCase(Locale.ROOT))) {
            Path file = path.resolveSibling(withExtension(String.valueOf(path.getFileName()), cased));
            if (Files.isRegularFile(file)) {
                return hold(new BinaryFile(withExtension(name, cased), file));
            }
        }
        return null;
    }

    private static String withExtension(String file, String extension) {
        return file.replaceFirst("(?i)\\.shp$", "") + "." + extension;
    }

    private String text(String extension) throws IOException {
        BinaryFile file = companion(extension);
        return file == null
                ? ""
                : UTF_8.decode(file.read(0, Math.min(file.size(), MAX_SIDECAR_BYTES)))
                        .toString()
                        .replace("\uFEFF", "");
    }

    /** An edited file has gaps and stale records, so the .shx says where each one is, where there is a .shx. */
    @Override
    public @Nullable RawRecord next() throws IOException {
        long slot = HEADER_BYTES + count * RECORD_HEAD_BYTES;
        boolean more = offsets != null ? slot < offsets.size() : nextOffset < shapes.size();
        DbfTable attributes = table;
        if (!more) {
            return attributes == null || count >= attributes.rowCount
                    ? null
                    : RawRecord.bad(
                            "feature",
                            count++,
                            new BadRecordException("the .dbf has a row for it, and there is no shape"));
        }
        long offset = offsets != null ? words(offsets.read(slot, Integer.BYTES)) : nextOffset;
        ByteBuffer shape =
                shapes.read(offset + RECORD_HEAD_BYTES, words(shapes.read(offset + Integer.BYTES, Integer.BYTES)));
        nextOffset = offset + RECORD_HEAD_BYTES + shape.limit();
        if (attributes == null) {
            return new RawRecord("feature", count++, shape.limit(), values -> new Feature(ShapeRecord.decode(shape)));
        }
        if (count >= attributes.rowCount) {
            return RawRecord.bad(
                    "feature",
                    count++,
                    new BadRecordException("the .dbf has no row for it, as it "
                            + (count <= attributes.claimedRows ? "is cut short" : "has only " + attributes.rowCount)));
        }
        ByteBuffer row = attributes.row(count);
        return new RawRecord(
                "feature",
                count++,
                (long) shape.limit() + row.limit(),
                values -> DbfTable.isDeleted(row)
                        ? null
                        : new Feature(ShapeRecord.decode(shape), attributes.decode(row, values), attributes.typing));
    }

    /** Offsets and lengths are big-endian counts of 16-bit words. */
    private static long words(ByteBuffer bytes) {
        return 2 * Integer.toUnsignedLong(bytes.order(ByteOrder.BIG_ENDIAN).getInt());
    }
}
