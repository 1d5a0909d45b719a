package io.gptree.cli.query;

import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.ProjJsonWriter;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.file.OutputFile;
import io.gptree.io.geometry.Longitudes;
import io.gptree.io.index.Placement;
import io.gptree.io.index.StoredFields;
import io.gptree.io.query.Arguments;
import io.gptree.io.record.RowWriter;
import io.gptree.io.record.Schema;
import io.gptree.io.refusal.InputException;
import io.gptree.io.stream.Format;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import picocli.CommandLine.Option;

/** How rows are written, and which fields they show. */
public final class OutputOptions {
    @Option(
            names = "--fields",
            split = ",",
            paramLabel = "NAME",
            description = "The indexed features' properties to show, or '*' for all. wkt is the geometry.")
    @Nullable
    List<String> fields;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "table, csv, geojson, geojsonseq, geojsons or parquet. Default: by the extension of -o, "
                    + "a table at a terminal, or else csv.")
    @Nullable
    Format format;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description = "Write to this file, not to standard output.")
    @Nullable
    public Path file;

    @Option(names = "--raw", description = "In CSV, put no ' before text that a spreadsheet would take for a formula.")
    boolean raw;

    @Option(names = "--to-crs", paramLabel = "CRS", description = "Write the geometries in this coordinate system.")
    @Nullable
    String toCrs;

    @Option(names = "--rfc7946", description = "Write GeoJSON in WGS 84, with rings by the right-hand rule.")
    boolean rfc7946;

    @Option(
            names = "--covering",
            description = "In Parquet, add a column of each geometry's box, for other programs to filter by.")
    boolean covering;

    public interface Rows {
        void writeTo(RowWriter writer) throws IOException;
    }

    public Format format(Terminal terminal) {
        if (file == null && format == Format.PARQUET && terminal.outIsTerminal()) {
            throw new UsageException("Parquet is not text; give -o FILE.parquet");
        }
        if (file == null) {
            return format != null
                    ? format
                    : rfc7946 ? Format.GEOJSON : terminal.outIsTerminal() ? Format.TABLE : Format.CSV;
        }
        Format chosen = format != null ? format : Format.ofFile(file);
        if (chosen == null || file.toString().endsWith(".gpt")) {
            throw new UsageException("cannot write " + file + ": name it .csv, .geojson, .geojsonl or .parquet"
                    + (format == null ? ", or give --format" : ""));
        }
        return chosen == Format.GEOJSONSEQ && Format.ofFile(file) == Format.GEOJSONS ? Format.GEOJSONS : chosen;
    }

    /** The index's own spelling of the fields to show. Takes whether the output has the geometry in any case. */
    public List<String> fields(GpTree index, boolean allByDefault, boolean hasGeometry) {
        List<String> known = index.fields();
        if (fields == null || fields.equals(List.of("*"))) {
            return fields != null || allByDefault ? known : List.of();
        }
        List<String> chosen = new ArrayList<>();
        StoredFields stored = new StoredFields(index);
        for (String wanted : fields) {
            String field = stored.find(wanted);
            if (field == null) {
                throw new UsageException("the index has no field '" + wanted + "'; "
                        + (known.isEmpty() ? "it has none" : "it has " + String.join(", ", known)));
            } else if (!hasGeometry || !field.equals(StoredFields.WKT) || stored.isStored(field)) {
                chosen.add(field);
            }
        }
        return chosen;
    }

    /** The system that the geometries are to be transformed into, if any. */
    private @Nullable Crs targetCrs(Format chosen, Schema schema) {
        if (rfc7946 && (toCrs != null || !chosen.isGeoJson())) {
            throw new UsageException("--rfc7946 is GeoJSON in WGS 84, and goes with no other format or system");
        }
        if (toCrs != null && !chosen.isGeoJson() && !schema.wkt()) {
            throw new UsageException("--to-crs transforms the geometries that are written, and this output has none");
        }
        return rfc7946 ? Crs.WGS_84 : Arguments.crs("to-crs", toCrs);
    }

    private UnaryOperator<Geometry> changeTo(Crs system, Terminal terminal, GpTree index, Schema schema)
            throws InputException {
        Crs from = schema.crs().equals(index.crs().orElse("")) ? Placement.systemOf(index) : Crs.of(schema.crs());
        if (from == null) {
            throw new InputException("the index records no coordinate system to transform from; build it with --crs");
        }
        UnaryOperator<Geometry> way = new Reprojection(system, terminal::warn).from(from);
        return rfc7946 ? geometry -> Longitudes.forGeoJson(way.apply(geometry)) : way;
    }

    public void write(Terminal terminal, GpTree index, Schema given, Rows rows) throws IOException {
        if (covering && (format(terminal) != Format.PARQUET || !given.wkt())) {
            throw new UsageException("--covering is for Parquet with geometries, and this output is not that");
        }
        Crs system = targetCrs(format(terminal), given);
        UnaryOperator<Geometry> change = system == null ? null : changeTo(system, terminal, index, given);
        // Longitudes and latitudes with no recorded system are taken as WGS 84, which GeoParquet must be told.
        boolean assumed = given.crs().isEmpty() && index.isLonLat() && format(terminal) == Format.PARQUET;
        Schema schema = system != null ? given.in(system.text()) : assumed ? given.in(Crs.WGS_84.text()) : given;
        if (format(terminal) == Format.PARQUET
                && schema.wkt()
                && !schema.crs().isEmpty()
                && ProjJsonWriter.describe(Crs.of(schema.crs())) == null) {
            terminal.warn("gptree cannot put " + Crs.of(schema.crs()).label()
                    + " in the form that GeoParquet asks for, so other programs will see no system");
        }
        if (format(terminal).isSequence()
                && (schema.crs().isEmpty()
                        ? !index.isLonLat()
                        : !Crs.of(schema.crs()).passesForWgs84())) {
            terminal.warn(
                    "a GeoJSON sequence cannot name its coordinate system, and will be read as WGS 84, which this is not; --rfc7946 transforms it");
        }
        try (OutputFile target = file == null ? null : new OutputFile(file, terminal::warn)) {
            boolean shown =
                    target == null ? terminal.outIsTerminal() : Files.exists(file) && !Files.isRegularFile(file);
            try (RowWriter writer = format(terminal)
                    .open(target == null ? terminal.out() : target.stream(), schema, raw, covering, shown)) {
                if (change != null) {
                    writer.changeGeometries(change);
                }
                rows.writeTo(writer);
                writer.finish();
            }
            if (target != null) {
                target.commit();
            }
        }
    }
}
