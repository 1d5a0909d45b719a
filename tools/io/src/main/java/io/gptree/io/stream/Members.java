package io.gptree.io.stream;

import io.gptree.io.refusal.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which files of a folder or a zip hold data, by their paths within it. */
final class Members {
    /** What stands beside a shapefile, under its name. */
    private static final Pattern COMPANION = Pattern.compile(
            "(?s).*\\.(shx|dbf|prj|cpg|cst|qpj|qix|qmd|qml|sbn|sbx|fbn|fbx|ain|aih|ixs|mxs|fix|lyr|atx|xml)");

    /** Hidden files, the marks that Spark and Hadoop leave, and checksums. */
    private static final Pattern NO_DATA = Pattern.compile(
            "(?s)\\..*|__MACOSX|Thumbs\\.db|desktop\\.ini|_SUCCESS.*|_(common_)?metadata|_temporary|_(started|committed)_.*"
                    + "|(?i:.*\\.(crc|md5|sha\\d*)(sum)?|(md5|sha\\d*|check)sums?(\\.txt)?)");

    private static final Pattern DATA =
            Pattern.compile("(?is).*\\.(shp|gpkg|fgb|(geo)?parquet|gpt|[ct]sv|e?wkt|(geo|nd)?json[ls]?|geojsonseq|zip)"
                    + Compression.SUFFIX);
    private static final Pattern NOTE = Pattern.compile(
            "(?is)(.*[/._ -])?(read_?me|licen[cs]e|version|notice|copyright|metadata)[^/]*|.*\\.(html?|pdf|md|docx?|png|jpe?g)");

    private Members() {}

    private static boolean isIgnored(String fileName) {
        return NO_DATA.matcher(fileName).matches();
    }

    static boolean isShapefile(String path) {
        return path.toLowerCase(Locale.ROOT).endsWith(".shp");
    }

    /** In name order, less what is no data and what goes with a shapefile. */
    static List<String> parts(String name, List<String> paths) throws InputException {
        Set<String> stems = paths.stream()
                .filter(Members::isShapefile)
                .map(path -> stem(path).toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        List<String> parts = new ArrayList<>();
        for (String path : paths) {
            List<String> steps = List.of(path.split("/", -1));
            if (steps.contains("_delta_log") || path.endsWith(".metadata.json")) {
                throw new InputException(
                        name
                                + " is a Delta or Iceberg table, whose files may hold deleted rows; write it out as plain Parquet");
            }
            String lower = path.toLowerCase(Locale.ROOT);
            boolean companion = COMPANION.matcher(lower).matches()
                    && (stems.contains(stem(lower))
                            || stems.contains(stem(stem(lower)))
                            || stems.contains(stem(stem(stem(lower)))));
            if (!companion && steps.stream().noneMatch(Members::isIgnored)) {
                parts.add(path);
            }
        }
        Collections.sort(parts);
        return parts;
    }

    /** A zip often has notes beside its data. These are the parts with the extension of a format, or failing that, no notes. */
    static List<String> likelyData(List<String> parts) {
        List<String> noNotes =
                parts.stream().filter(NOTE.asMatchPredicate().negate()).toList();
        return Stream.of(
                        parts.stream()
                                .filter(path -> isShapefile(path)
                                        || (DATA.matcher(path).matches()
                                                && !NOTE.matcher(path).matches()))
                                .toList(),
                        parts.stream().filter(DATA.asMatchPredicate()).toList(),
                        noNotes)
                .filter(list -> !list.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** Whether they are named as Spark, DuckDB and others name the parts of one table. */
    static boolean areOneTable(List<String> paths) {
        return paths.stream()
                .allMatch(path -> path.matches("(?s)(.*/)?(part[-_.]?\\d|data_\\d)[^/]*") && !isShapefile(path));
    }

    static String stem(String path) {
        return path.replaceFirst("(?i)\\.[^./]*" + Compression.SUFFIX + "$", "");
    }
}
