package io.gptree.io.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gptree.io.csv.TableLayout;
import io.gptree.io.csv.TableReader;
import io.gptree.io.file.TempFolder;
import io.gptree.io.flatgeobuf.FlatGeobufReader;
import io.gptree.io.geojson.GeoJsonReader;
import io.gptree.io.geojson.GeoJsonSequenceReader;
import io.gptree.io.geopackage.GeoPackageReader;
import io.gptree.io.parquet.GeoParquetReader;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.InputException;
import io.gptree.io.shapefile.ShapefileReader;
import io.gptree.io.shapefile.ZippedShapefile;
import io.gptree.io.text.TextDecoder;
import io.gptree.io.wkt.WktLinesReader;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Recognises an input by its first bytes, with its extension as a hint, and opens the reader for it. */
public final class Inputs {
    public static final String STANDARD_INPUT = "-";

    private static final int MAGIC_BYTES = 16;
    private static final int BUFFER_BYTES = 1 << 16;

    private interface FileOpener {
        FeatureReader open(String name, Path file, ReadOptions options) throws IOException;
    }

    private Inputs() {}

    public static String nameOf(Path path) {
        return path.toString().equals(STANDARD_INPUT) ? "standard input" : path.toString();
    }

    /** Opens a stream, which it takes over. The file, if there is one, holds the same bytes. */
    public static FeatureReader open(String name, InputStream stream, @Nullable Path file, ReadOptions options)
            throws IOException {
        try {
            InputStream in = new BufferedInputStream(stream, BUFFER_BYTES);
            String magic = peek(in);
            if (magic.startsWith("\u001f\u008b")) {
                in = new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES);
                return openContent(name, in, peek(in), null, options);
            }
            return openContent(name, in, magic, file, options);
        } catch (IOException | RuntimeException e) {
            stream.close();
            throw InputException.explaining(name, e);
        }
    }

    private static FeatureReader openContent(
            String name, InputStream in, String magic, @Nullable Path file, ReadOptions options) throws IOException {
        if (magic.startsWith("fgb") && magic.startsWith("fgb", 4)) {
            return new FlatGeobufReader(name, in, file == null ? Long.MAX_VALUE : Files.size(file));
        } else if (magic.startsWith("\0\0'\n")) {
            if (file == null || !name.equals(file.toString())) {
                throw new InputException(
                        name + " is a shapefile without its companions; give the .shp file itself, or a zip");
            }
            in.close();
            return ShapefileReader.open(name, file, options);
        } else if (magic.startsWith("PK\3\4")) {
            return openSeekable(name, in, file, options, ZippedShapefile::open);
        } else if (magic.startsWith("SQLite format 3")) {
            return openSeekable(name, in, file, options, GeoPackageReader::new);
        } else if (magic.startsWith("PAR1")) {
            return openSeekable(name, in, file, options, GeoParquetReader::new);
        } else if (magic.startsWith("\u0089GPT")) {
            throw new InputException(name + " is an index already; gptree export writes its features out");
        }
        return openText(name, TextDecoder.open(name, in, options.encoding), options);
    }

    private static FeatureReader openText(String name, TextDecoder text, ReadOptions options) throws IOException {
        String sample = text.sample();
        String extension =
                name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "").replaceFirst(".*\\.", "");
        if (sample.indexOf('\0') >= 0) {
            throw new InputException(name + " is not in a format that gptree reads: it is binary, and not a shapefile "
                    + "(.shp), GeoPackage, FlatGeobuf or Parquet");
        }
        if (GeoJsonReader.recognises(sample)) {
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
        return new TableReader(
                name, text, TableLayout.detect(name, sample, text.isAllSampled(), options), options.verbatim);
    }

    /** These formats are read from the end or at random, so a stream is first copied to a temporary file. */
    private static FeatureReader openSeekable(
            String name, InputStream in, @Nullable Path file, ReadOptions options, FileOpener opener)
            throws IOException {
        try (in) {
            return file != null
                    ? opener.open(name, file, options)
                    : TempFolder.holding(folder -> opener.open(name, folder.copy(in, "input"), options));
        }
    }

    private static String peek(InputStream in) throws IOException {
        in.mark(MAGIC_BYTES);
        String magic = new String(in.readNBytes(MAGIC_BYTES), ISO_8859_1);
        in.reset();
        return magic;
    }
}
