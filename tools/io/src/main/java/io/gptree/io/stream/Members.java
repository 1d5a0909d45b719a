package io.gptree.io.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gptree.format.value.ValueBatch;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sorts the files of a folder or a zip into data and notes, by their names and their contents. */
final class Members {
    /** What stands beside a shapefile, under its name. */
    private static final Pattern COMPANION = Pattern.compile(
            "(?s).*\\.(shx|dbf|prj|cpg|cst|qpj|qix|qmd|qml|sbn|sbx|fbn|fbx|ain|aih|ixs|mxs|fix|lyr|atx|xml)");

    /** Hidden files, and the marks that Spark and Hadoop leave. Nobody need hear of those. */
    private static final Pattern MARK = Pattern.compile(
            "(?s)\\..*|__MACOSX|Thumbs\\.db|desktop\\.ini|_SUCCESS.*|_(common_)?metadata|_temporary|_(started|committed)_.*");

    private static final Pattern CHECKSUM =
            Pattern.compile("(?is).*\\.(crc|md5|sha\\d*)(sum)?|(md5|sha\\d*|check)sums?(\\.txt)?");

    /** What else Spark leaves out of a folder. */
    private static final Pattern SET_ASIDE = Pattern.compile("(?s)_[^=]*|.*\\._COPYING_");

    private static final Pattern DATA_NAME =
            Pattern.compile("(?is).*\\.(shp|gpkg|fgb|(geo)?parquet|gpt|[ct]sv|e?wkt|(geo|nd)?json[ls]?|geojsonseq|zip)"
                    + Compression.SUFFIX);
    private static final Pattern PART_NAME = Pattern.compile("(?s)(part[-_.]?\\d|data_\\d).*");
    private static final Pattern NOTE_NAME = Pattern.compile(
            "(?is)(.*[._ -])?(read_?me|licen[cs]e|version|notice|copy(right|ing)|metadata|changelog"
                    + "|(data)?(dictionary|package)|codebook|schema|manifest).*|.*\\.(html?|pdf|md|rst|rtf|docx?|odt|png|jpe?g|gif|svg|qgs|qgz|qml|sld|csvt)");
    private static final int PROBED_RECORDS = 20;

    /** Those that can be read, or have the extension of a format that can. In name order, as the others are. */
    final List<String> data = new ArrayList<>();

    /** Those that are no notes, and yet cannot be read. */
    final List<String> unreadable = new ArrayList<>();

    final List<String> notes = new ArrayList<>();

    /** Every file that is no companion of another. */
    final List<String> all = new ArrayList<>();

    private final Bundle bundle;
    private final ReadOptions quiet;

    Members(Bundle bundle, ReadOptions options) throws IOException {
        this.bundle = bundle;
        this.quiet =
                options.withWarnings(message -> {}).with(Setting.LAYER, null).with(Setting.VERBATIM, false);
        TableLogs.refuse(bundle.name(), bundle.paths());
        List<String> files = bundle.paths().stream()
                .filter(path -> !path.endsWith("/"))
                .sorted()
                .toList();
        Set<String> lowerCase =
                files.stream().map(path -> path.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
        for (String path : files) {
            // Spark writes an empty file for a part with no rows.
            if (!isCompanion(path.toLowerCase(Locale.ROOT), lowerCase)
                    && (isShapefile(path) || !bundle.isEmpty(path))) {
                all.add(path);
                sort(path);
            }
        }
    }

    private static boolean isCompanion(String path, Set<String> files) {
        if (COMPANION.matcher(path).matches()) {
            return Stream.iterate(stem(path), Members::stem).limit(3).anyMatch(stem -> files.contains(stem + ".shp"));
        }
        String database = path.replaceFirst("-(wal|shm|journal)$", "");
        return !database.equals(path) && files.contains(database);
    }

    private void sort(String path) {
        List<String> steps = List.of(path.split("/", -1));
        String name = fileName(path);
        if (steps.stream().anyMatch(MARK.asMatchPredicate())
                || CHECKSUM.matcher(name).matches()) {
            return;
        }
        boolean isNamedAsNote = NOTE_NAME.matcher(name).matches();
        boolean isNamedAsData = DATA_NAME.matcher(name).matches();
        boolean mayBeAnyJson = name.toLowerCase(Locale.ROOT).endsWith(".json");
        if (steps.stream().anyMatch(SET_ASIDE.asMatchPredicate())) {
            notes.add(path);
        } else if (isShapefile(path)
                || PART_NAME.matcher(name).matches()
                || (isNamedAsData && !isNamedAsNote && !mayBeAnyJson)) {
            data.add(path);
        } else if (hasFeatures(path, isNamedAsNote && !isNamedAsData)
                || (isNamedAsData && !looksLikeNote(path, isNamedAsNote))) {
            data.add(path);
        } else {
            (looksLikeNote(path, isNamedAsNote) ? notes : unreadable).add(path);
        }
    }

    /** A note may end in a sample of the data, so there the features must start at once. */
    private boolean hasFeatures(String path, boolean atOnce) {
        try (FeatureReader reader = bundle.open(path, quiet)) {
            for (int i = 0; i < PROBED_RECORDS; i++) {
                RawRecord record = reader.next();
                if (record == null || (atOnce && i == 0 && record.number() > 2)) {
                    return false;
                } else if (hasGeometry(record)) {
                    return true;
                }
            }
            return false;
        } catch (IOException | RuntimeException noneThere) {
            return false;
        }
    }

    private static boolean hasGeometry(RawRecord record) {
        try {
            Feature feature = record.decode(new ValueBatch());
            return feature != null && feature.geometry() != null;
        } catch (BadRecordException e) {
            return e.hasArc();
        }
    }

    /** For a file in which no feature was found. */
    private boolean looksLikeNote(String path, boolean isNamedAsNote) {
        try (InputStream in = bundle.read(path)) {
            return NoteContent.isNote(
                    new String(in.readNBytes(Inputs.SAMPLE_BYTES), ISO_8859_1),
                    isNamedAsNote,
                    DATA_NAME.matcher(path).matches());
        } catch (IOException toldWhenItIsRead) {
            return false;
        }
    }

    /** The one that a user means by its path, the end of that or, if allowed, either without the extension. */
    @Nullable
    String named(@Nullable String wanted, boolean byStem) throws InputException {
        List<BiPredicate<String, String>> ways = List.of(String::equals, String::equalsIgnoreCase);
        List<UnaryOperator<String>> names =
                List.of(path -> path, Members::fileName, Members::stem, path -> stem(fileName(path)));
        for (UnaryOperator<String> name : names.subList(0, wanted == null ? 0 : byStem ? 4 : 2)) {
            for (BiPredicate<String, String> way : ways) {
                for (List<String> among :
                        List.of(data.stream().filter(Members::isShapefile).toList(), data, all)) {
                    List<String> found = among.stream()
                            .filter(path -> way.test(name.apply(path), wanted))
                            .toList();
                    if (found.size() == 1) {
                        return found.get(0);
                    } else if (found.size() > 1) {
                        throw new InputException(bundle.name() + " holds more than one '" + wanted + "'; give "
                                + Setting.LAYER + " with one of: " + String.join(", ", found));
                    }
                }
            }
        }
        return null;
    }

    /** Reads one alone. */
    FeatureReader open(String path, ReadOptions options) throws IOException {
        options.heed(Setting.LAYER);
        return bundle.open(path, options.with(Setting.LAYER, null));
    }

    /** Names the files that are not read, but for marks and companions. */
    void tellOfAllBut(List<String> read, ReadOptions options) {
        Set<String> skipped = new TreeSet<>(notes);
        skipped.addAll(unreadable);
        skipped.addAll(data);
        read.forEach(skipped::remove);
        if (!skipped.isEmpty()) {
            options.warn(
                    bundle.name() + ": passed over " + skipped.stream().limit(5).collect(Collectors.joining(", "))
                            + (skipped.size() > 5 ? " and " + Numbers.count(skipped.size() - 5L) + " more" : "")
                            + "; " + Setting.LAYER + " reads any one file");
        }
    }

    /** Whether {@code --layer} may mean something within it. */
    static boolean hasLayers(String path) {
        return path.matches("(?is).*\\.(gpkg|zip)" + Compression.SUFFIX);
    }

    static boolean isShapefile(String path) {
        return path.toLowerCase(Locale.ROOT).endsWith(".shp");
    }

    /** Whether they are named as Spark, DuckDB and others name the parts of one table. */
    static boolean areOneTable(List<String> paths) {
        return paths.stream().allMatch(path -> PART_NAME.matcher(fileName(path)).matches() && !isShapefile(path));
    }

    static String fileName(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    static String stem(String path) {
        return path.replaceFirst("(?i)\\.[^./]*" + Compression.SUFFIX + "$", "");
    }

    static String extension(String path) {
        return path.substring(stem(path).length()).toLowerCase(Locale.ROOT);
    }
}
