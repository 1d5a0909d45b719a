package io.gptree.io;

import io.gptree.format.FieldType;
import io.gptree.io.build.FieldChoice;
import io.gptree.io.build.Loader;
import io.gptree.io.crs.Crs;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.text.Numbers;
import io.gptree.reader.Filter;
import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Files of features, in any format that {@code gptree build} reads, to be streamed into a writer.
 *
 * <pre>{@code
 * try (GpTreeWriter writer = GpTreeWriter.create(index)) {
 *     FeatureSource.of(Path.of("counties.zip")).withIdField("GEOID").addTo(writer);
 *     writer.commit();
 * }
 * }</pre>
 *
 * Immutable: each {@code with} method returns a copy. Each stands for a flag of the command, and an error that asks for
 * a flag means the method that names it here.
 */
public final class FeatureSource {
    private final List<Path> files;
    private final Consumer<Choices> choose;

    /** The choices of one reading. */
    private static final class Choices {
        final ReadOptions read = new ReadOptions();

        @Nullable
        String idField;

        @Nullable
        List<String> fields;

        @Nullable
        String crs;

        @Nullable
        Crs target;

        @Nullable
        Filter filter;

        Consumer<String> warnings =
                message -> System.getLogger("io.gptree.io").log(System.Logger.Level.WARNING, message);
    }

    private FeatureSource(List<Path> files, Consumer<Choices> choose) {
        this.files = files;
        this.choose = choose;
    }

    /** These files or folders, in this order. Nothing is opened until {@link #addTo}. The path {@code -} is standard input. */
    public static FeatureSource of(Path... files) {
        return new FeatureSource(List.of(files), choices -> {});
    }

    /** {@code --id}: takes ids from a field of integers, or keys from one of texts. Without it, an id is the record's position, from 0. */
    public FeatureSource withIdField(String field) {
        Objects.requireNonNull(field, "field");
        return with(choices -> choices.idField = field);
    }

    /** {@code --fields}: keeps only these properties, or none if none is given. */
    public FeatureSource withFields(String... fields) {
        List<String> kept = List.of(fields);
        return with(choices -> choices.fields = kept);
    }

    /** {@code --types}: gives a field a type, in place of the one that its values show. A value that does not fit is a bad record. */
    public FeatureSource withFieldType(String field, FieldType type) {
        Map<String, FieldType> given = Map.of(field, type);
        return with(choices -> {
            choices.read.types = new LinkedHashMap<>(choices.read.types);
            choices.read.types.putAll(given);
        });
    }

    /** {@code --crs}: the coordinate system, as a code or WKT, whatever the files say. */
    public FeatureSource withCrs(String crs) {
        Objects.requireNonNull(crs, "crs");
        return with(choices -> choices.crs = crs);
    }

    /**
     * {@code --to-crs}: transforms every feature into this system, so that the files may be in several.
     *
     * @throws IllegalArgumentException if the system is not known
     */
    public FeatureSource withTargetCrs(String crs) {
        Crs target = Crs.of(crs);
        if (!target.isKnown()) {
            throw new IllegalArgumentException("the coordinate system " + target.label() + " is not known");
        }
        return with(choices -> choices.target = target);
    }

    /** {@code --layer}: the layer of a GeoPackage, or the file of a zip or a folder. */
    public FeatureSource withLayer(String layer) {
        Objects.requireNonNull(layer, "layer");
        return with(choices -> choices.read.layer = layer);
    }

    /** {@code --encoding}: the encoding of text that does not mark its own. */
    public FeatureSource withEncoding(Charset encoding) {
        Objects.requireNonNull(encoding, "encoding");
        return with(choices -> choices.read.encoding = encoding);
    }

    /** {@code --x} and {@code --y}: a table's columns of coordinates, by name or by number from 1. */
    public FeatureSource withCoordinateColumns(String x, String y) {
        Objects.requireNonNull(x, "x");
        Objects.requireNonNull(y, "y");
        return with(choices -> {
            choices.read.x = x;
            choices.read.y = y;
        });
    }

    /** {@code --geometry}: a table's column of WKT or WKB. */
    public FeatureSource withGeometryColumn(String column) {
        Objects.requireNonNull(column, "column");
        return with(choices -> choices.read.geometry = column);
    }

    /** {@code --lon-first}: a column that holds both coordinates has longitude first. */
    public FeatureSource withLongitudeFirst() {
        return with(choices -> choices.read.longitudeFirst = true);
    }

    /** {@code --split-antimeridian}: an edge of over 180° of longitude goes the short way round, and its shape is cut at ±180. */
    public FeatureSource withAntimeridianSplit() {
        return with(choices -> choices.read.splitsAntimeridian = true);
    }

    /** {@code --where}: keeps only the records that pass. The files are then read twice. */
    public FeatureSource withFilter(Filter filter) {
        Objects.requireNonNull(filter, "filter");
        return with(choices -> choices.filter = filter);
    }

    /** {@code --no-header}: the first row of a table is data. */
    public FeatureSource withNoHeader() {
        return with(choices -> choices.read.noHeader = true);
    }

    /** {@code --skip-invalid}: goes on past bad records, with a warning for the first few and one for their number. */
    public FeatureSource withInvalidSkipped() {
        return with(choices -> choices.read.skipInvalid = true);
    }

    /** Sets who hears of warnings, one at a time. By default it is the {@link System.Logger} {@code io.gptree.io}. */
    public FeatureSource withWarnings(Consumer<String> listener) {
        Objects.requireNonNull(listener, "listener");
        return with(choices -> choices.warnings = listener);
    }

    /**
     * Adds every feature to a writer, decoding on all cores, and records the fields' types, and the coordinate system if the files name one.
     * Memory does not grow with the files. Committing is left to the caller.
     *
     * @return how many features were added
     * @throws IOException if a file cannot be read or has a bad record, naming the place. The writer may then hold some
     *     of the features, so close it without a commit
     */
    public long addTo(GpTreeWriter writer) throws IOException {
        Choices choices = new Choices();
        choose.accept(choices);
        Loader loader = new Loader(
                Objects.requireNonNull(writer, "writer"),
                new FieldChoice(choices.idField, choices.fields, List.of()),
                choices.read,
                choices.warnings::accept,
                choices.crs == null ? null : Crs.of(choices.crs),
                choices.target);
        loader.load(files, choices.filter, System.in, Runtime.getRuntime().availableProcessors());
        long added = loader.finish();
        if (loader.skipped() > 0) {
            choices.warnings.accept("skipped " + Numbers.count(loader.skipped(), "bad record"));
        }
        return added;
    }

    private FeatureSource with(Consumer<Choices> choice) {
        return new FeatureSource(files, choose.andThen(choice));
    }
}
