package io.gptree.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import io.gptree.format.value.ValueBatch;
import io.gptree.io.crs.Crs;
import io.gptree.io.file.BinaryFile;
import io.gptree.io.geometry.Wkb;
import io.gptree.io.geometry.Wkt;
import io.gptree.io.geopackage.GeoPackageReader;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.shapefile.DbfTable;
import io.gptree.io.shapefile.ShapeRecord;
import io.gptree.io.stream.Inputs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A Jazzer target for the parsers written here: see docs/contributing.md. The first byte picks one. */
public final class ParserFuzzer {
    private static final int MAX_RECORDS = 1000;

    private ParserFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (input.length == 0) {
            return;
        }
        byte[] bytes = Arrays.copyOfRange(input, 1, input.length);
        try {
            switch (input[0]) {
                case 'w' -> Wkt.parse(new String(bytes, UTF_8));
                case 'b' -> Wkb.parse(ByteBuffer.wrap(bytes));
                case 'g' -> GeoPackageReader.geometry(bytes);
                case 's' -> ShapeRecord.decode(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
                case 'c' -> Crs.of(new String(bytes, UTF_8));
                case 'd' -> readTable(bytes);
                default -> readAll(bytes);
            }
        } catch (BadRecordException | InputException | UncheckedIOException refused) {
            assertNotNull(refused.getMessage());
        }
    }

    private static void readTable(byte[] bytes) throws IOException {
        Path path = Files.write(Files.createTempFile("fuzz", ".dbf"), bytes);
        try (BinaryFile file = new BinaryFile("fuzz", path)) {
            DbfTable table = new DbfTable(file, null, new ReadOptions(warning -> {}));
            for (long row = 0; row < table.rowCount; row++) {
                table.decode(table.row(row), new ValueBatch());
            }
        } finally {
            Files.delete(path);
        }
    }

    private static void readAll(byte[] bytes) throws IOException {
        try (FeatureReader reader =
                Inputs.open("fuzz", new ByteArrayInputStream(bytes), null, new ReadOptions(warning -> {}))) {
            // A few bytes of Parquet can rightly stand for billions of rows.
            for (int count = 0; count < MAX_RECORDS; count++) {
                RawRecord record = next(reader);
                if (record == null) {
                    return;
                }
                record.decode(new ValueBatch());
            }
        }
    }

    /** As the pipeline reads. */
    private static RawRecord next(FeatureReader reader) throws InputException {
        try {
            return reader.next();
        } catch (IOException | RuntimeException e) {
            throw InputException.explaining("fuzz", e);
        }
    }
}
