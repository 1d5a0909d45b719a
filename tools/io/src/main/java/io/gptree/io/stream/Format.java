package io.gptree.io.stream;

import io.gptree.io.csv.CsvWriter;
import io.gptree.io.display.TableWriter;
import io.gptree.io.geojson.GeoJsonWriter;
import io.gptree.io.parquet.ParquetRows;
import io.gptree.io.record.RowWriter;
import io.gptree.io.record.Schema;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The forms of output. */
public enum Format {
    TABLE,
    CSV,
    GEOJSON,
    GEOJSONSEQ,
    /** A sequence with a record separator before each feature, as RFC 8142 has it. */
    GEOJSONS,
    PARQUET;

    /** Whether it has a place for geometries other than a cell of text. */
    public boolean hasGeometry() {
        return isGeoJson() || this == PARQUET;
    }

    public boolean isGeoJson() {
        return this == GEOJSON || isSequence();
    }

    public boolean isSequence() {
        return this == GEOJSONSEQ || this == GEOJSONS;
    }

    /**
     * Starts an output.
     *
     * @param raw whether CSV leaves text that a spreadsheet would run as it is
     * @param covering whether Parquet has a column of the geometries' boxes
     * @param terminal whether the output is shown to a person
     */
    public RowWriter open(OutputStream out, Schema schema, boolean raw, boolean covering, boolean terminal)
            throws IOException {
        return switch (this) {
            case TABLE -> new TableWriter(out, schema, terminal);
            case PARQUET -> new ParquetRows(out, schema, covering);
            case CSV -> new CsvWriter(out, schema, raw, terminal);
            case GEOJSON, GEOJSONSEQ, GEOJSONS -> new GeoJsonWriter(out, schema, isSequence(), this == GEOJSONS);
        };
    }

    /** The format that a file's name asks for, or null if it asks for one that is not written. */
    public static @Nullable Format ofFile(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        return switch (name.contains(".") ? name.replaceFirst(".*\\.", "") : "") {
            case "csv", "txt", "" -> CSV;
            case "geojson", "json" -> GEOJSON;
            case "geojsons" -> GEOJSONS;
            case "geojsonl", "geojsonseq", "ndjson", "jsonl" -> GEOJSONSEQ;
            case "parquet", "geoparquet" -> PARQUET;
            default -> null;
        };
    }
}
