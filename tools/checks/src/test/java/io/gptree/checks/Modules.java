package io.gptree.checks;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The compiled classes of everything that is shipped. */
final class Modules {
    static final Path ROOT = Path.of(System.getProperty("gptree.root", "../.."));

    static final JavaClasses CLASSES = new ClassFileImporter()
            .importPaths(Stream.of(
                            "gptree-format",
                            "gptree-writer",
                            "gptree-reader",
                            "tools/io",
                            "tools/server",
                            "tools/cli",
                            "tools/spark")
                    .map(module -> ROOT.resolve(module + "/target/classes"))
                    .toList());

    private Modules() {}
}
