package io.gptree.io.stream;

import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.InputException;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A folder of parts, those in its own folders included. */
final class Folder {
    private Folder() {}

    static FeatureReader open(String name, Path folder, ReadOptions options) throws IOException {
        List<String> paths;
        try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            // A link that leads nowhere stays, to fail when it is opened. Spark writes an empty file for a part with no
            // rows.
            paths = all.filter(file -> !Files.isDirectory(file)
                            && !(Files.isRegularFile(file) && file.toFile().length() == 0))
                    .map(file -> folder.relativize(file).toString().replace(File.separatorChar, '/'))
                    .toList();
        } catch (UncheckedIOException e) {
            throw InputException.explaining(name, e);
        }
        List<String> parts = Members.parts(name, paths);
        Foreign.refuseMembers(name, parts);
        if (parts.isEmpty()) {
            throw new InputException(name + " is a folder with no data in it");
        }
        return new Concatenation(name, parts, options, (part, with) -> {
            Path file = folder.resolve(part);
            return Inputs.open(
                    file.toString(), new FileInputStream(file.toFile()), Files.isRegularFile(file) ? file : null, with);
        });
    }
}
