package io.gptree.cli.inspect;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Patch;
import io.gptree.format.internal.Summary;
import io.gptree.format.internal.column.PropertyColumns;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.value.JsonText;
import io.gptree.io.text.Json;
import io.gptree.io.text.Numbers;
import io.gptree.io.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an index holds, as lines or as JSON. */
public final class Inspection {
    private static final List<String> UNITS =
            List.of("unknown", "degrees", "metres", "other", "feet", "us-survey-feet", "grads", "web-mercator");

    /** Up to this share of its base, a patch costs the usual queries little. */
    private static final double WORTH_FOLDING = 0.05;

    private static final int MOST_LINES = 12;

    private Inspection() {}

    public static boolean isWorthFolding(double share) {
        return share > WORTH_FOLDING;
    }

    public static String of(Path index, boolean json, boolean all) throws IOException {
        try (Layers layers = Layers.open(index)) {
            Map<String, @Nullable Object> report = report(layers.top);
            if (layers.patch != null) {
                addPatch(report, layers, layers.patch);
            }
            StringBuilder text = new StringBuilder();
            if (json) {
                JsonText.append(text, report).append('\n');
            } else {
                appendLines(text, all ? report : inBrief(report), "");
            }
            return text.toString();
        }
    }

    private static Map<String, @Nullable Object> inBrief(Map<String, @Nullable Object> report) {
        report.keySet().removeIf(key -> key.matches("build|tree|base|(bytes|encoding)_by_.*"));
        report.replaceAll((key, value) -> value instanceof Map<?, ?> nested && nested.size() > MOST_LINES
                ? nested.size() + ", which --all lists"
                : value instanceof List<?> list && list.size() > MOST_LINES
                        ? Stream.concat(
                                        list.stream().limit(MOST_LINES),
                                        Stream.of("and " + (list.size() - MOST_LINES) + " more"))
                                .toList()
                        : value);
        return report;
    }

    /** Whether an index measures metres as plain distances. */
    public static boolean isInPlainMetres(Path index) throws IOException {
        try (IndexFile file = IndexFile.open(index)) {
            return file.summary.unit() == Summary.UNIT_METRES;
        }
    }

    /** Makes the first lines those of the whole index. The rest stay the patch's own, and the base's follow. */
    private static void addPatch(Map<String, @Nullable Object> report, Layers layers, Patch patch) {
        IndexFile base = layers.base;
        Census census = new Census().add(layers.top).add(base);
        LongStream.range(0, patch.goneCount())
                .forEach(rank -> census.remove(base, base.features.find(patch.goneId(rank))));
        census.addTo(report, patch.extent);
        long replaced = LongStream.range(0, layers.top.features.count())
                .map(layers.top.features::idAt)
                .filter(patch::isGone)
                .count();
        double share = Layers.share(base, patch.goneCount(), layers.top.features.count());
        report.put(
                "patch",
                Json.object(
                        "base",
                        patch.basePath,
                        "base_checksum",
                        HexFormat.of().toHexDigits(base.checksum()),
                        "added",
                        layers.top.features.count() - replaced,
                        "replaced",
                        replaced,
                        "deleted",
                        patch.goneCount() - replaced,
                        "percent_of_base",
                        Math.round(1e4 * share) / 100.0,
                        "folding_would_pay",
                        isWorthFolding(share)));
        report.put("base", report(base));
    }

    private static Map<String, @Nullable Object> report(IndexFile file) {
        Summary summary = file.summary;
        Map<String, @Nullable Object> report = new LinkedHashMap<>();
        new Census().add(file).addTo(report, summary.extent());
        report.put(
                "crs", file.metadata().crs().isEmpty() ? null : file.metadata().crs());
        report.put("unit", summary.unit() >= 0 && summary.unit() < UNITS.size() ? UNITS.get(summary.unit()) : "other");
        report.put("fields", file.metadata().fields());

        report.put("metadata", file.metadata().user());
        if (!file.fieldIndexes().isEmpty()) {
            report.put("indexed_fields", file.indexedFields());
        }
        report.put(
                "build",
                Json.object(
                        "format_version",
                        file.header.version(),
                        "seg",
                        summary.seg(),
                        "leaf_capacity",
                        summary.leafCapacity(),
                        "coordinates",
                        summary.decimals() == Vertices.RAW ? "doubles" : summary.decimals() + " decimals",
                        "compact",
                        file.isCompact()));
        report.put("tree", tree(file));
        report.put("bytes", file.header.fileLength());
        Map<String, Long> sections = new LinkedHashMap<>();
        file.header.slots().forEach(slot -> sections.put(slot.label(), slot.length()));
        report.put("bytes_by_section", sections);
        Map<String, String> encodings = new LinkedHashMap<>();
        sections.keySet().forEach(label -> encodings.put(label, encodingOf(label, file)));
        report.put("encoding_by_section", encodings);
        if (file.properties() instanceof PropertyColumns columns) {
            Map<String, Long> bytes = new LinkedHashMap<>();
            Map<String, String> ways = new LinkedHashMap<>();
            Map<String, String> types = new LinkedHashMap<>();
            for (String field : file.metadata().fields()) {
                types.put(field, Objects.toString(columns.typeOf(bytes.size()), "any"));
                ways.put(field, columns.encodingOf(bytes.size()));
                bytes.put(field, columns.bytesOf(bytes.size()));
            }
            report.put("bytes_by_field", bytes);
            report.put("encoding_by_field", ways);
            report.put("type_by_field", types);
            report.put("ids", file.keys() == null ? "integers" : "texts");
        }
        return report;
    }

    private static String encodingOf(String section, IndexFile file) {
        if (file.header.version() == 1) {
            return section.equals("properties") ? "rows" : "plain";
        }
        return switch (section) {
            case "vertices" -> file.vertices.encoding();
            case "parts", "holes", "ids", "features", "shapes", "histogram", "lists", "keys", "patch" -> "packed";
            case "properties" -> "packed columns";
            case "rare-properties" -> "rows";
            default -> "plain";
        };
    }

    private static Map<String, Object> tree(IndexFile file) {
        TreeStats stats = new TreeStats(file.tree);
        return Json.object(
                "height", stats.height,
                "sub_roots", file.tree.rootCount(),
                "nodes", stats.nodes,
                "leaves", stats.leaves,
                "mean_leaf_entries", Math.round(10 * stats.meanLeaf()) / 10.0,
                "max_leaf_entries", stats.fullestLeaf,
                "boundary_entries", stats.boundaryEntries,
                "interior_entries", stats.interiorEntries,
                "uncertain_entries", stats.uncertainEntries);
    }

    private static void appendLines(StringBuilder text, Map<?, ?> report, String indent) {
        report.forEach((key, value) -> {
            String label = indent + Text.printable(key.toString());
            if (value instanceof Map<?, ?> nested && !nested.isEmpty()) {
                appendLines(text.append(label).append('\n'), nested, indent + "  ");
            } else {
                text.append(String.format(Locale.ROOT, "%-21s %s\n", label, Text.printable(describe(value))));
            }
        });
    }

    private static String describe(@Nullable Object value) {
        if (value instanceof List<?> list && !list.isEmpty()) {
            return list.stream().map(Text::of).collect(Collectors.joining(", "));
        }
        return value == null || value instanceof List || value instanceof Map
                ? "none"
                : value instanceof Long count ? Numbers.count(count) : Text.of(value);
    }
}
