package io.gptree.cli;

import io.gptree.io.file.OutputFile;
import io.gptree.io.record.RowWriter;
import io.gptree.io.record.Schema;
import io.gptree.io.stream.Format;
import io.gptree.io.text.Columns;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How rows are written, and which fields they show. */
final class OutputOptions {
    @Option(
            names = "--fields",
            split = ",",
            paramLabel = "NAME",
            description = "The indexed features' properties to show, or '*' for all.")
    @Nullable
    List<String> fields;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description =
                    "table, csv, geojson or geojsonseq. Default: by the extension of -o, a table at a terminal, or else csv.")
    @Nullable
    Format format;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description = "Write to this file, not to standard output.")
    @Nullable
    Path file;

    @Option(names = "--raw", description = "In CSV, put no ' before text that a spreadsheet would take for a formula.")
    boolean raw;

    interface Rows {
        void writeTo(RowWriter writer) throws IOException;
    }

    Format format(Terminal terminal) {
        if (file == null) {
            return format != null ? format : terminal.outIsTerminal() ? Format.TABLE : Format.CSV;
        }
        Format chosen = format != null ? format : Format.ofFile(file);
        if (chosen == null || file.toString().endsWith(".gpt")) {
            throw new UsageException(
                    "cannot write " + file + ": name it .csv, .geojson or .geojsonl, or give --format");
        }
        return chosen;
    }

    /** The index's own spelling of the fields to show. */
    List<String> fields(GpTree index, boolean allByDefault) {
        List<String> known = index.fields();
        if (fields == null || fields.equals(List.of("*"))) {
            return fields != null || allByDefault ? known : List.of();
        }
        List<String> chosen = new ArrayList<>();
        for (String wanted : fields) {
            int field = Columns.find(wanted, known);
            if (field < 0) {
                throw new UsageException("the index has no field '" + wanted + "'; "
                        + (known.isEmpty() ? "it has none" : "it has " + String.join(", ", known)));
            }
            chosen.add(known.get(field));
        }
        return chosen;
    }

    void write(Terminal terminal, Schema schema, Rows rows) throws IOException {
        try (OutputFile target = file == null ? null : new OutputFile(file)) {
            boolean shown =
                    target == null ? terminal.outIsTerminal() : Files.exists(file) && !Files.isRegularFile(file);
            RowWriter writer =
                    format(terminal).open(target == null ? terminal.out() : target.stream(), schema, raw, shown);
            rows.writeTo(writer);
            writer.finish();
            if (target != null) {
                target.commit();
            }
        }
    }
}
