package io.gptree.io;

import io.gptree.format.FieldType;
import io.gptree.io.build.Loader;
import io.gptree.io.crs.Crs;
import io.gptree.io.query.Arguments;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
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
 * Immutable: each {@code with} method returns a copy. Each stands for a flag of the command.
 */
public final class FeatureSource {
    private final List<Path> files;
    private final ReadOptions options;

    private FeatureSource(List<Path> files, ReadOptions options) {
        this.files = files;
        this.options = options;
    }

    /** These files or folders, in this order. Nothing is opened until {@link #addTo}. The path {@code -} is standard input. */
    public static FeatureSource of(Path... files) {
        return new FeatureSource(List.of(files), new ReadOptions(message -> {}))
                .withWarnings(message -> System.getLogger("io.gptree.io").log(System.Logger.Level.WARNING, message));
    }

    /** {@code --id}: takes ids from a field of integers, or keys from one of texts. Without it, an id is the record's position, from 0. */
    public FeatureSource withIdField(String field) {
        return with(Setting.ID, field);
    }

    /** {@code --fields}: keeps only these properties, or none if none is given. */
    public FeatureSource withFields(String... fields) {
        return with(Setting.FIELDS, List.of(fields));
    }

    /** {@code --types}: gives a field a type, in place of the one that its values show. A value that does not fit is a bad record. */
    public FeatureSource withFieldType(String field, FieldType type) {
        Map<String, FieldType> types = new LinkedHashMap<>(options.types());
        types.putAll(Map.of(field, type));
        return with(Setting.TYPES, types);
    }

    /** {@code --crs}: the coordinate system, as a code or WKT, whatever the files say. */
    public FeatureSource withCrs(String crs) {
        return with(Setting.CRS, crs);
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
        return with(Setting.TO_CRS, crs);
    }

    /** {@code --layer}: the layer of a GeoPackage, or the file of a zip or a folder. */
    public FeatureSource withLayer(String layer) {
        return with(Setting.LAYER, layer);
    }

    /** {@code --encoding}: the encoding of text that does not mark its own. */
    public FeatureSource withEncoding(Charset encoding) {
        return with(Setting.ENCODING, encoding);
    }

    /** {@code --x} and {@code --y}: a table's columns of coordinates, by name or by number from 1. */
    public FeatureSource withCoordinateColumns(String x, String y) {
        return with(Setting.X, x).with(Setting.Y, y);
    }

    /** {@code --geometry}: a table's column of WKT or WKB. */
    public FeatureSource withGeometryColumn(String column) {
        return with(Setting.GEOMETRY, column);
    }

    /** {@code --lon-first}: a column that holds both coordinates has longitude first. */
    public FeatureSource withLongitudeFirst() {
        return with(Setting.LON_FIRST, true);
    }

    /** {@code --split-antimeridian}: an edge of over 180° of longitude goes the short way round, and its shape is cut at ±180. */
    public FeatureSource withAntimeridianSplit() {
        return with(Setting.SPLIT_ANTIMERIDIAN, true);
    }

    /** {@code --where}: keeps only the records that pass. The files are then read twice. */
    public FeatureSource withFilter(Filter filter) {
        return with(Setting.WHERE, filter);
    }

    /**
     * {@code --bbox}: keeps only the features that meet a box, in the coordinates of the index.
     *
     * @throws IllegalArgumentException for a side that is not finite, or a south above the north
     */
    public FeatureSource withBbox(double west, double south, double east, double north) {
        String box = west + "," + south + "," + east + "," + north;
        Arguments.box(box);
        return with(Setting.BBOX, box);
    }

    /** {@code --no-header}: the first row of a table is data. */
    public FeatureSource withNoHeader() {
        return with(Setting.NO_HEADER, true);
    }

    /** {@code --skip-invalid}: goes on past bad records, with a warning for the first few and one for their number. */
    public FeatureSource withInvalidSkipped() {
        return with(Setting.SKIP_INVALID, true);
    }

    /** Sets who hears of warnings, one at a time. By default it is the {@link System.Logger} {@code io.gptree.io}. */
    public FeatureSource withWarnings(Consumer<String> listener) {
        Objects.requireNonNull(listener, "listener");
        return new FeatureSource(files, options.withWarnings(message -> listener.accept(spelt(message))));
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
        try {
            Loader loader = new Loader(
                    Objects.requireNonNull(writer, "writer"), options.afresh(), (phase, done, fraction) -> {});
            loader.load(files, System.in, Runtime.getRuntime().availableProcessors());
            long added = loader.finish();
            if (loader.skipped() > 0) {
                options.warn("skipped " + Numbers.count(loader.skipped(), "bad record"));
            }
            return added;
        } catch (InputException e) {
            throw new IOException(spelt(String.valueOf(e.getMessage())), e.getCause());
        }
    }

    private static String spelt(String message) {
        return Setting.spell(message, name -> switch (name) {
            case "x", "y" -> "withCoordinateColumns' " + name;
            case "geometry" -> "withGeometryColumn";
            case "lon-first" -> "withLongitudeFirst";
            case "no-header" -> "withNoHeader";
            case "types" -> "withFieldType";
            case "skip-invalid" -> "withInvalidSkipped";
            case "split-antimeridian" -> "withAntimeridianSplit";
            case "id" -> "withIdField";
            case "where" -> "withFilter";
            case "to-crs" -> "withTargetCrs";
            default -> "with" + Character.toUpperCase(name.charAt(0)) + name.substring(1);
        });
    }

    private <T> FeatureSource with(Setting<T> option, T value) {
        return new FeatureSource(files, options.with(option, Objects.requireNonNull(value, option.name())));
    }
}
