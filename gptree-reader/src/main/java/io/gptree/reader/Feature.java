package io.gptree.reader;

import io.gptree.reader.internal.answer.StoredFeature;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** A whole feature on the heap. It is immutable, so long as nobody changes its geometry, and it outlives its index. */
public final class Feature extends FeatureView {

    private final Fields fields;
    private final long id;
    private final @Nullable String key;
    private final double distance;
    private final @Nullable Geometry geometry;
    private final Map<String, @Nullable Object> properties;

    Feature(Fields fields, StoredFeature stored, double distance) {
        this.fields = fields;
        this.id = stored.id();
        this.key = stored.index.top.keys() == null ? null : stored.key();
        this.distance = distance;
        this.geometry = stored.geometry();
        this.properties = new LinkedHashMap<>(stored.properties());
    }

    @Override
    Field own(Field field) {
        return fields.own(field);
    }

    @Override
    public long id() {
        return id;
    }

    @Override
    public String key() {
        return key == null ? Long.toString(id) : key;
    }

    @Override
    public double distance() {
        return distance;
    }

    @Override
    public @Nullable Geometry geometry() {
        return geometry;
    }

    @Override
    public @Nullable Object property(Field field) {
        return property(field.name());
    }

    /** As {@link GpTree#property}. */
    public @Nullable Object property(String field) {
        return copyOf(properties.get(fields.named(field).name()));
    }

    @Override
    public Map<String, @Nullable Object> properties() {
        Map<String, @Nullable Object> copy = new LinkedHashMap<>();
        properties.forEach((field, value) -> copy.put(field, copyOf(value)));
        return Collections.unmodifiableMap(copy);
    }

    private static @Nullable Object copyOf(@Nullable Object value) {
        return value instanceof byte[] bytes ? bytes.clone() : value;
    }

    /** By id, key, geometry and properties. The distance is the query's, and does not count. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Feature feature
                && id == feature.id
                && key().equals(feature.key())
                && Objects.equals(geometry, feature.geometry)
                && properties.keySet().equals(feature.properties.keySet())
                && properties.keySet().stream()
                        .allMatch(field -> Objects.deepEquals(properties.get(field), feature.properties.get(field)));
    }

    @Override
    public int hashCode() {
        return Long.hashCode(id);
    }

    @Override
    public String toString() {
        return "Feature " + key() + " " + properties;
    }
}
