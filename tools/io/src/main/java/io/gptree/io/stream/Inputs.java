package io.gptree.io.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gptree.io.csv.TableLayout;
import io.gptree.io.csv.TableReader;
import io.gptree.io.file.TempFolder;
import io.gptree.io.flatgeobuf.FlatGeobufReader;
import io.gptree.io.geojson.GeoJsonReader;
import io.gptree.io.geojson.GeoJsonSequenceReader;
import io.gptree.io.geopackage.GeoPackageReader;
import io.gptree.io.index.IndexReader;
import io.gptree.io.index.IndexRows;
import io.gptree.io.json.JsonRecordsReader;
import io.gptree.io.parquet.ParquetReader;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import io.gptree.io.refusal.Setting;
import io.gptree.io.shapefile.ShapefileReader;
import io.gptree.io.text.TextDecoder;
import io.gptree.io.wkt.WktLinesReader;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Recognises an input by its first bytes, with its extension as a hint, and opens the reader for it. */
public final class Inputs {
    public static final String STANDARD_INPUT = "-";

    static final int SAMPLE_BYTES = 1 << 14;
    private static final int BUFFER_BYTES = 1 << 16;

    private Inputs() {}

    public static String nameOf(Path path) {
        return path.toString().equals(STANDARD_INPUT) ? "standard input" : path.toString();
    }

    /** Opens a stream, which it takes over. The file, if there is one, holds the same bytes. */
    public static FeatureReader open(String name, InputStream stream, @Nullable Path file, ReadOptions options)
            throws IOException {
        return open(name, stream, file, options, 0);
    }

    /** Takes the number of archives and compressions that the stream has come out of. */
    static FeatureReader open(String name, InputStream stream, @Nullable Path file, ReadOptions options, int wrappings)
            throws IOException {
        try {
            if (wrappings > InputLimits.MAX_WRAPPINGS) {
                throw new InputException(
                        name + " nests archives and compressions more than " + InputLimits.MAX_WRAPPINGS + " deep");
            }
            InputStream in = new BufferedInputStream(stream, BUFFER_BYTES);
            String start = peek(in);
            Compression compression = Compression.of(start);
            if (compression != null) {
                return open(name, compression.open(in), null, options, wrappings + 1);
            } else if (start.startsWith("PK\3\4") || start.startsWith("PK\5\6")) {
                return openSeekable(in, file, zip -> Zip.open(name, zip, options, wrappings + 1));
            }
            return openContent(name, in, start, file, options);
        } catch (IOException | RuntimeException e) {
            stream.close();
            throw InputException.explaining(name, e);
        }
    }

    private static FeatureReader openContent(
            String name, InputStream in, String start, @Nullable Path file, ReadOptions options) throws IOException {
        if (start.startsWith("fgb") && start.startsWith("fgb", 4)) {
            return new FlatGeobufReader(name, in, file == null ? Long.MAX_VALUE : Files.size(file));
        } else if (start.startsWith("\0\0'\n")) {
            if (file == null || !name.equals(file.toString())) {
                throw new InputException(
                        name + " is a shapefile without its companions; give the .shp file itself, or a zip");
            }
            in.close();
            return new ShapefileReader(name, file, options);
        } else if (start.startsWith("SQLite format 3")) {
            return openSeekable(in, file, database -> new GeoPackageReader(name, database, options));
        } else if (start.startsWith("PAR1") || start.startsWith("PARE\u0015")) {
            options.heed(Setting.X, Setting.Y, Setting.GEOMETRY);
            return openSeekable(in, file, parquet -> ParquetReader.open(name, parquet, options));
        } else if (IndexReader.recognises(start)) {
            return openSeekable(
                    in,
                    file,
                    index -> options.has(Setting.INDEX_AS_ROWS)
                            ? IndexRows.open(index, options)
                            : IndexReader.open(index));
        }
        Foreign.refuseContent(name, start);
        options.heed(Setting.ENCODING);
        boolean keepsText = !options.has(Setting.ONLY_NAMED_FIELDS)
                || !options.namedFields().isEmpty();
        return openText(name, TextDecoder.open(name, in, options.get(Setting.ENCODING), keepsText), options);
    }

    private static FeatureReader openText(String name, TextDecoder text, ReadOptions options) throws IOException {
        String sample = text.sample();
        String extension = name.toLowerCase(Locale.ROOT)
                .replaceFirst(Compression.SUFFIX + "$", "")
                .replaceFirst(".*\\.", "");
        if (sample.indexOf('\0') >= 0) {
            throw new InputException(name + " is not in a format that gptree reads: it is binary, and not a shapefile "
                    + "(.shp), GeoPackage, FlatGeobuf or Parquet");
        }
        FeatureReader records =
                GeoJsonReader.recognises(sample) ? JsonRecordsReader.open(name, text, sample, options) : null;
        if (records != null) {
            return records;
        } else if (GeoJsonReader.recognises(sample)) {
            return GeoJsonSequenceReader.recognises(sample)
                    ? new GeoJsonSequenceReader(name, text, sample)
                    : new GeoJsonReader(name, text);
        }
        if (sample.isBlank() && text.isAllSampled()) {
            throw new InputException(name + " is empty");
        }
        if (extension.equals("wkt") || extension.equals("ewkt") || WktLinesReader.recognises(sample)) {
            return new WktLinesReader(name, text);
        }
        options.heed(Setting.X, Setting.Y, Setting.GEOMETRY, Setting.NO_HEADER);
        return new TableReader(name, text, TableLayout.detect(name, sample, text.isAllSampled(), options), options);
    }

    /** These formats are read from the end or at random, so a stream is first copied to a temporary file. */
    private static FeatureReader openSeekable(InputStream in, @Nullable Path file, FeatureReader.Opener<Path> opener)
            throws IOException {
        try (in) {
            return file != null
                    ? opener.open(file)
                    : FeatureReader.holding(new TempFolder(), folder -> opener.open(folder.copy(in, "input")));
        }
    }

    private static String peek(InputStream in) throws IOException {
        in.mark(SAMPLE_BYTES);
        String start = new String(in.readNBytes(SAMPLE_BYTES), ISO_8859_1);
        in.reset();
        return start;
    }
}
