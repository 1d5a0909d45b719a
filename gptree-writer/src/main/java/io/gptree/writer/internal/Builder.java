package io.gptree.writer.internal;

import io.gptree.format.FieldType;
import io.gptree.writer.BuildSummary;
import io.gptree.writer.CoordinateUnit;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** What a {@code GpTreeWriter} writes with: an index, or a patch. */
public interface Builder extends AutoCloseable {
    void add(
            long id,
            @Nullable String key,
            @Nullable Geometry geometry,
            Map<String, ? extends @Nullable Object> properties);

    void addByKey(String key, @Nullable Geometry geometry, Map<String, ? extends @Nullable Object> properties);

    void setFieldType(String field, FieldType type);

    void suggestFieldType(String field, FieldType type, long values);

    void setCrs(String name, CoordinateUnit unit);

    void putMetadata(String key, String value);

    BuildSummary commit() throws IOException;

    @Override
    void close();
}
