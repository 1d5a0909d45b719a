package io.gptree.checks;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the code to the map in docs/contributing.md. */
class ArchitectureTest {
    /** Each package may use only those on later lines. Those on one line do not use each other. */
    private static void assertOneWay(String parent, String... lines) {
        List<String> all =
                Stream.of(lines).flatMap(line -> Stream.of(line.split(" "))).toList();
        List<String> above = new ArrayList<>();
        for (String line : lines) {
            above.addAll(List.of(line.split(" ")));
            for (String room : line.split(" ")) {
                noClasses()
                        .that()
                        .resideInAPackage(parent + room)
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(above.stream()
                                .filter(other -> !other.equals(room))
                                .map(other -> parent + other)
                                .toArray(String[]::new))
                        .check(Modules.CLASSES);
            }
        }
        assertEquals(
                new TreeSet<>(all),
                Modules.CLASSES.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> name.startsWith(parent))
                        .map(name -> name.substring(parent.length()))
                        .collect(Collectors.toCollection(TreeSet::new)));
    }

    @Test
    void theReadersPackagesDependOneWay() {
        assertOneWay(
                "io.gptree.reader.internal",
                "",
                ".verify .relate .snap .join .view .overlap",
                ".range .nearest",
                ".locate",
                ".search",
                ".answer",
                ".zone .filter",
                ".metric",
                ".shape",
                ".deadline");
    }

    @Test
    void theWritersStagesDependOneWay() {
        assertOneWay(
                "io.gptree.writer.internal",
                ".patch",
                "",
                ".tree .column",
                ".geometry",
                ".stage",
                ".sort",
                ".workspace");
    }

    @Test
    void theFormatsPackagesDependOneWay() {
        assertOneWay("io.gptree.format.internal", "", ".tree .column", ".geometry", ".storage");
    }

    @Test
    void theCommandsPackagesDependOneWay() {
        assertOneWay("io.gptree.cli", "", ".build .join .render .serve", ".query", ".inspect", ".command");
    }

    /** With no way to the words or the bytes, it has nothing to decode. The verifier only names sections in its errors. */
    @Test
    void theReaderSeesTheTreeOnlyThroughTheCursor() {
        noClasses()
                .that()
                .resideInAnyPackage("io.gptree.reader..", "io.gptree.cli..")
                .should()
                .dependOnClassesThat(nameMatching(".*\\.storage\\.(Packed|Bits)")
                        .or(nameMatching(".*\\.tree\\.(Nodes|Runs|LeafRecord|InteriorList|SubRoot)")))
                .orShould()
                .callMethodWhere(target(owner(simpleName("Region"))).and(not(target(name("corrupt")))))
                .check(Modules.CLASSES);
    }

    @Test
    void theInputAndOutputPackagesDependOneWay() {
        assertOneWay(
                "io.gptree.io",
                "",
                ".build",
                ".query",
                ".stream",
                ".csv .json .parquet .types",
                ".table",
                ".display .flatgeobuf .geojson .geopackage .index .shapefile .wkt",
                ".file",
                ".record",
                ".crs",
                ".geometry",
                ".text",
                ".parallel .refusal");
    }

    @Test
    void noTwoClassesOfTheReaderUseEachOther() {
        slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        return type.getPackageName().startsWith("io.gptree.reader.internal")
                                ? SliceIdentifier.of(type.getName().replaceFirst("\\$.*", ""))
                                : SliceIdentifier.ignore();
                    }

                    @Override
                    public String getDescription() {
                        return "source files";
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(Modules.CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "io.gptree.format.., io.gptree.reader.. io.gptree.writer..",
        "io.gptree.format.value, io.gptree.format.internal..",
        "io.gptree.writer.publish, io.gptree.writer.internal..",
        "io.gptree.writer.., io.gptree.reader..",
        "io.gptree.reader.., io.gptree.writer..",
        "io.gptree.io.., picocli.. io.gptree.cli.. io.gptree.server..",
        "io.gptree.server.., picocli.. io.gptree.cli.."
    })
    void aModuleKnowsNothingOfThoseAboveIt(String module, String forbidden) {
        noClasses()
                .that()
                .resideInAPackage(module)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(forbidden.split(" "))
                .check(Modules.CLASSES);
    }

    @Test
    void ofTheToolsOnlyInspectAndRenderSeeInternals() {
        noClasses()
                .that()
                .resideInAnyPackage("io.gptree.io..", "io.gptree.cli..", "io.gptree.server..", "io.gptree.spark..")
                .and()
                .resideOutsideOfPackages("io.gptree.cli.inspect", "io.gptree.cli.render")
                .should()
                .dependOnClassesThat(resideInAPackage("io.gptree..internal.."))
                .check(Modules.CLASSES);
    }
}
