package io.gptree.writer;

import io.gptree.format.FieldType;
import io.gptree.writer.internal.IndexBuilder;
import io.gptree.writer.internal.workspace.Settings;
import io.gptree.writer.publish.Disk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Builds an index file from features given in any order.
 *
 * <pre>{@code
 * try (GpTreeWriter writer = GpTreeWriter.create(path)) {
 *     writer.add(42L, geometry);
 *     writer.commit();
 * }
 * }</pre>
 *
 * The file appears whole at {@link #commit}, in place of any earlier one. Closing without a commit leaves nothing. The
 * same features, in the same order and with the same options, give the same bytes. A writer serves one thread at a time.
 */
public sealed class GpTreeWriter implements AutoCloseable permits PatchWriter {
    private final IndexBuilder builder;

    GpTreeWriter(IndexBuilder builder) {
        this.builder = builder;
    }

    /** Starts a file with the default options. */
    public static GpTreeWriter create(Path path) throws IOException {
        return create(path, WriterOptions.defaults());
    }

    /** Starts a file. */
    public static GpTreeWriter create(Path path, WriterOptions options) throws IOException {
        return new GpTreeWriter(new IndexBuilder(path, Settings.of(options), new Disk()));
    }

    /** Adds a feature with no properties. See {@link #add(long, Geometry, Map)}. */
    public void add(long id, @Nullable Geometry geometry) {
        add(id, geometry, Map.of());
    }

    /**
     * Adds a feature. Z and M are dropped. A null or empty geometry keeps its id and properties, and matches nothing.
     *
     * @param properties each value is null, a {@code String}, a {@code Boolean}, a {@code byte[]}, a {@code Long} or
     *     narrower integer, a {@code Double} or {@code Float}, a {@code BigDecimal} of up to 38 digits, a {@code LocalDate}, {@code
     *     LocalDateTime}, {@code Instant} or {@code OffsetDateTime}, a {@code UUID} or an enum, which become text, or a {@code List} or
     *     {@code Map} of all those, which becomes JSON
     * @throws RefusedFeatureException for a coordinate that is NaN, infinite or beyond ±1e300, a value of another
     *     type, or a feature past a limit. The feature is then left out, and the writer can go on
     * @throws UncheckedIOException if a temporary file cannot be written, after which the writer is closed
     */
    public void add(long id, @Nullable Geometry geometry, Map<String, ? extends @Nullable Object> properties) {
        builder.add(id, null, geometry, Objects.requireNonNull(properties, "properties"));
    }

    /**
     * Adds a feature that is known by a text, its <em>key</em>. Once any is, all features are numbered by position, from 0, and one that
     * was added with a number has its digits for a key. Otherwise as {@link #add(long, Geometry, Map)}.
     */
    public void addByKey(String key, @Nullable Geometry geometry, Map<String, ? extends @Nullable Object> properties) {
        builder.addByKey(
                Objects.requireNonNull(key, "key"), geometry, Objects.requireNonNull(properties, "properties"));
    }

    /** Adds a feature under an id, with the key that it is to have if any feature is {@link #addByKey added by key}, such as 007 for 7. */
    public void add(
            long id, String key, @Nullable Geometry geometry, Map<String, ? extends @Nullable Object> properties) {
        builder.add(id, Objects.requireNonNull(key, "key"), geometry, Objects.requireNonNull(properties, "properties"));
    }

    /**
     * Gives a field a type, at any time before the commit. Its values are read as that type, texts such as {@code 1,200.50} or {@code 14
     * Mar 2026} included, and their spelling is kept too. Without this call, a field has the type that its values share, if any.
     */
    public void setFieldType(String field, FieldType type) {
        builder.setFieldType(Objects.requireNonNull(field, "field"), Objects.requireNonNull(type, "type"));
    }

    /**
     * For a source that shares the writer with others: says that so many of a field's values, nulls included, fit a type. The field gets
     * that type, or a wider one, if such calls account for all its values and {@link #setFieldType} gives it none.
     */
    public void suggestFieldType(String field, FieldType type, long values) {
        builder.suggestFieldType(Objects.requireNonNull(field, "field"), Objects.requireNonNull(type, "type"), values);
    }

    /**
     * Records the coordinate system. The unit decides what a query in metres means. Without this call, data whose
     * extent fits longitude and latitude is taken to be that.
     *
     * @param crs any text that names it, such as {@code EPSG:4326} or WKT
     */
    public void setCrs(String crs, CoordinateUnit unit) {
        builder.setCrs(Objects.requireNonNull(crs, "crs"), Objects.requireNonNull(unit, "unit"));
    }

    /** Stores a pair of the caller's own. A later value replaces an earlier one. */
    public void putMetadata(String key, String value) {
        builder.putMetadata(Objects.requireNonNull(key, "key"), Objects.requireNonNull(value, "value"));
    }

    /**
     * Builds the index, syncs it and moves it into place. The writer is closed afterwards, even if this fails.
     *
     * @throws RepeatedIdException if an id or a key was added twice
     * @throws IllegalArgumentException if a value does not fit the type that its field was given
     */
    public BuildSummary commit() throws IOException {
        return builder.commit();
    }

    /** Removes all temporary files. */
    @Override
    public void close() {
        builder.close();
    }
}
