package io.gptree.io.record;

import io.gptree.format.FieldType;
import io.gptree.io.crs.Crs;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an input apart from its records, as the methods of {@link FeatureReader} describe it. The reader of a format fills in
 * what that has, and the readers on top of it share the same one.
 */
public final class Facts {
    public @Nullable Crs crs;
    public @Nullable List<String> fields;
    public @Nullable Map<String, FieldType> types;
    public @Nullable String geometryColumn;
    public Map<String, String> metadata = Map.of();
    public DoubleSupplier fraction = () -> Double.NaN;
    public boolean impliesLonLat;
    public FeatureReader.@Nullable Stored stored;
    public boolean isVerbatim;
    public boolean isReadInBlocks;
}
