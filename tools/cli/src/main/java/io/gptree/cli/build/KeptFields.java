package io.gptree.cli.build;

import io.gptree.cli.command.UsageException;
import io.gptree.io.build.FieldChoice;
import io.gptree.io.text.Columns;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which properties of the inputs go into the file. */
final class KeptFields {
    @Option(names = "--fields", split = ",", paramLabel = "NAME", description = "Keep only these properties.")
    @Nullable
    List<String> names;

    @Option(names = "--no-fields", description = "Keep no properties.")
    boolean none;

    void validate() {
        if (none && names != null) {
            throw new UsageException("give --fields or --no-fields, not both");
        }
    }

    boolean has(String field) {
        return !none && (names == null || Columns.find(field, names) >= 0);
    }

    FieldChoice with(@Nullable String idField, List<String> indexed) {
        return new FieldChoice(idField, none ? List.of() : names, indexed);
    }
}
