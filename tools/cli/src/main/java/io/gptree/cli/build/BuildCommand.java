package io.gptree.cli.build;

import io.gptree.cli.command.Progress;
import io.gptree.cli.command.ReadFlags;
import io.gptree.cli.command.Subcommand;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.io.build.Loader;
import io.gptree.io.index.IndexReader;
import io.gptree.io.query.Arguments;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.Setting;
import io.gptree.io.stream.Inputs;
import io.gptree.io.text.Numbers;
import io.gptree.writer.BuildSummary;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description =
                "Build an index from GeoJSON, CSV, WKT, shapefiles, GeoPackage, FlatGeobuf, Parquet or other indexes.",
        footer = "  gptree build counties.zip -o counties.gpt --id GEOID --fields NAME,STATE")
@SuppressWarnings("NullAway.Init") // The parser sets required arguments.
public final class BuildCommand extends Subcommand {
    private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,6}(?:\\.\\d+)?) ?([kmg])(?:i?b)?");

    @Parameters(
            arity = "1..*",
            paramLabel = "INPUT",
            description = "Files, compressed or not, folders of parts, or - for standard input.")
    List<Path> inputs;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE.gpt",
            description = "The index to write.")
    Path output;

    @Mixin
    LoadFlags loading = new LoadFlags();

    @Option(
            names = "--where",
            paramLabel = "SQL",
            description = "Keep only the records that pass, as in \"highway IS NOT NULL\".")
    @Nullable
    String where;

    @Option(names = "--bbox", paramLabel = "BOX", description = ReadFlags.EXTRACT_HELP)
    @Nullable
    String bbox;

    @Option(
            names = "--index-fields",
            split = ",",
            paramLabel = "NAME",
            description = "Index these properties, for quick --where filters.")
    List<String> indexedFields = new ArrayList<>();

    @Option(
            names = "--to-crs",
            paramLabel = "CRS",
            description = "Transform into this coordinate system. The inputs may then be in several.")
    @Nullable
    String toCrs;

    @Option(names = "--compact", description = "Pack the coordinates too: a smaller file, and slightly slower queries.")
    boolean compact;

    @Option(
            names = "--seg",
            paramLabel = "N",
            description = "The most segments that are refined together. Default: 20.")
    @Nullable
    Integer seg;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            description = "For buffers, as in 512m. Default: a third of the heap, up to 256m.")
    @Nullable
    String memory;

    @Option(names = "--threads", paramLabel = "N", description = "Default: all cores.")
    @Nullable
    Integer threads;

    @Option(
            names = "--temp-dir",
            paramLabel = "DIR",
            description = "For sorted runs. Default: the folder of the index.")
    @Nullable
    Path tempDir;

    @Override
    public void run(Terminal terminal) throws IOException {
        long start = System.nanoTime();
        ReadOptions read = loading.options(terminal)
                .with(Setting.NAMED_FIELDS, indexedFields)
                .with(Setting.TO_CRS, toCrs)
                .with(Setting.BBOX, bbox)
                .with(Setting.WHERE, Arguments.filter("where", where));
        for (String indexed : indexedFields) {
            if (!loading.keeps(indexed)) {
                throw new UsageException(
                        "--index-fields names '" + indexed + "', which is not among the fields that are kept");
            }
        }
        WriterOptions options = writerOptions();
        Arguments.crs("to-crs", toCrs);
        Optional.ofNullable(bbox).ifPresent(Arguments::box);
        requireNoInput(output, inputs);
        requireReplaceable(output);
        for (Path input : inputs) {
            if (!input.toString().equals(Inputs.STANDARD_INPUT) && !Files.exists(input)) {
                throw new NoSuchFileException(input.toString());
            }
        }

        BuildSummary summary;
        Loader loader;
        try (Progress progress = new Progress(terminal, System::nanoTime);
                GpTreeWriter writer = GpTreeWriter.create(output, options.withListener(progress))) {
            loader = new Loader(writer, read.withWarnings(progress::warn), progress);
            loader.load(inputs, terminal.in(), options.threads());
            loading.metadata.forEach(writer::putMetadata);
            summary = loader.commit();
        }
        terminal.say(describe(summary, loader.skipped(), (System.nanoTime() - start) / 1e9)
                + (where == null && bbox == null
                        ? ""
                        : (bbox == null ? "; --where" : where == null ? "; --bbox" : "; --where and --bbox")
                                + " left out "
                                + Numbers.count(loader.records() - loader.skipped() - summary.features(), "record"))
                + (loader.passedOverIdField()
                        ? "; ids are positions, and --id id would take them from the field"
                        : ""));
    }

    /** Without the flag, those that are kept of the fields that any input has indexed. */
    private String[] fieldsToIndex() throws IOException {
        Set<String> names = new LinkedHashSet<>(indexedFields);
        for (Path input : indexedFields.isEmpty() ? inputs : List.<Path>of()) {
            IndexReader.indexedFields(input).stream().filter(loading::keeps).forEach(names::add);
        }
        return names.toArray(new String[0]);
    }

    private WriterOptions writerOptions() throws IOException {
        try {
            WriterOptions options =
                    WriterOptions.defaults().withCompact(compact).withIndexedFields(fieldsToIndex());
            options = seg == null ? options : options.withSeg(seg);
            options = memory == null ? options : options.withMemory(parseSize(memory));
            options = threads == null ? options : options.withThreads(threads);
            return tempDir == null ? options : options.withTempDir(tempDir);
        } catch (IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }

    private static long parseSize(String text) {
        Matcher size = SIZE.matcher(text);
        if (!size.matches()) {
            throw new UsageException("--memory takes a size such as 512m or 2g, not '" + text + "'");
        }
        int power = "kmg".indexOf(size.group(2).toLowerCase(Locale.ROOT)) + 1;
        return (long) (Double.parseDouble(size.group(1)) * (1L << 10 * power));
    }

    private String describe(BuildSummary summary, long skipped, double seconds) {
        String line = "Wrote " + output + ": " + Numbers.count(summary.features(), "feature");
        line += summary.emptyFeatures() == 0
                ? ""
                : " (" + Numbers.count(summary.emptyFeatures()) + " with an empty or missing geometry)";
        line += String.format(Locale.ROOT, ", %s, %.1f s", Numbers.bytes(summary.bytes()), seconds);
        line += skipped == 0 ? "" : "; skipped " + Numbers.count(skipped, "bad record");
        return line
                + (summary.flattenedFeatures() == 0
                        ? ""
                        : "; dropped Z and M from " + Numbers.count(summary.flattenedFeatures(), "feature"));
    }
}
