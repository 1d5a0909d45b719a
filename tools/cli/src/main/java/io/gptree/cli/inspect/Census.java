package io.gptree.cli.inspect;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.GeometryType;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Counts the features of an index, by type, and their vertices. */
final class Census {
    private final long[] byType = new long[GeometryType.values().length];
    private long empty;
    private long vertices;

    Census add(IndexFile file) {
        Arrays.setAll(byType, code -> byType[code] + file.summary.byType().get(code));
        empty += file.summary.emptyFeatures();
        vertices += file.vertices.count();
        return this;
    }

    void remove(IndexFile file, long row) {
        List<Integer> ordinals = file.features.ordinals(row);
        byType[file.features.typeOf(row).code()]--;
        empty -= ordinals.isEmpty() ? 1 : 0;
        ordinals.forEach(ordinal -> vertices -= file.parts.firstVertex(ordinal + 1) - file.parts.firstVertex(ordinal));
    }

    void addTo(Map<String, @Nullable Object> report, Box extent) {
        Map<String, Long> present = new LinkedHashMap<>();
        for (GeometryType type : GeometryType.values()) {
            if (byType[type.code()] > 0) {
                present.put(type.name().toLowerCase(Locale.ROOT).replace("_", ""), byType[type.code()]);
            }
        }
        report.put("features", LongStream.of(byType).sum());
        report.put("by_type", present);
        report.put("empty_features", empty);
        report.put("vertices", vertices);
        report.put("extent", extent.isEmpty() ? null : List.of(extent.minX, extent.minY, extent.maxX, extent.maxY));
    }
}
