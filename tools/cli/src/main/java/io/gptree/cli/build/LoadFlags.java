package io.gptree.cli.build;

import io.gptree.cli.command.ReadFlags;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Columns;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what of its inputs goes into a file, for a build and for a patch. */
final class LoadFlags {
    @Option(
            names = "--id",
            paramLabel = "FIELD",
            description = "The field of unique integers or texts to use as id. In a build, by default the position.")
    @Nullable
    String idField;

    @Option(names = "--fields", split = ",", paramLabel = "NAME", description = "Keep only these properties.")
    @Nullable
    List<String> names;

    @Option(names = "--no-fields", description = "Keep no properties.")
    boolean none;

    @Option(
            names = "--crs",
            paramLabel = "CRS",
            description = "The inputs' coordinate system, such as EPSG:25832, whatever they say.")
    @Nullable
    String crs;

    @Option(
            names = "--metadata",
            paramLabel = "KEY=VALUE",
            description = "A pair of your own to store. May be repeated.")
    Map<String, String> metadata = new LinkedHashMap<>();

    @Mixin
    ReadFlags reading = new ReadFlags();

    boolean keeps(String field) {
        return !none && (names == null || Columns.find(field, names) >= 0);
    }

    ReadOptions options(Terminal terminal) {
        if (none && names != null) {
            throw new UsageException("give --fields or --no-fields, not both");
        }
        return reading.options(terminal)
                .with(Setting.ID, idField)
                .with(Setting.FIELDS, none ? List.of() : names)
                .with(Setting.CRS, crs);
    }
}
