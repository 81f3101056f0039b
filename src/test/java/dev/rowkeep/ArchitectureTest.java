package dev.rowkeep;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.rowkeep");

    /** From the bottom up. A package may use those before it. */
    private static final List<String> LAYERS = List.of(
            "failure", "sqlite", "schema", "input", "write", "room", "inspect", "upsert", "apply", "alter", "diff",
            "merge", "watch", "device", "output", "cli");

    @Test
    void packagesUseOnlyThoseBelowThem() {
        for (int i = 0; i < LAYERS.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(layer(LAYERS.get(i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(LAYERS.stream()
                            .skip(i + 1L)
                            .map(ArchitectureTest::layer)
                            .toArray(String[]::new))
                    .check(SOURCE);
        }
        classes()
                .should()
                .resideInAnyPackage(LAYERS.stream().map(ArchitectureTest::layer).toArray(String[]::new))
                .check(SOURCE);
    }

    @Test
    void onlyTheFacadeNamesTheFastPaths() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.rowkeep.upsert", "dev.rowkeep.upsert.fast")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.rowkeep.upsert.fast")
                .check(SOURCE);
    }

    @Test
    void commandsAndOutputSeeOnlyTheFacadeAndTheModel() {
        noClasses()
                .that()
                .resideInAnyPackage(layer("cli"), layer("output"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        Stream.of("upsert.parents", "upsert.missing", "upsert.row", "write.statement", "write.table")
                                .map(ArchitectureTest::layer)
                                .toArray(String[]::new))
                .check(SOURCE);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.rowkeep.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @ParameterizedTest
    @CsvSource({"picocli, cli", "org.sqlite, sqlite", "java.sql, sqlite"})
    void eachLibraryStaysInOnePackage(String library, String owner) {
        noClasses()
                .that()
                .resideOutsideOfPackage(layer(owner))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library + "..")
                .check(SOURCE);
    }

    @Test
    void nothingPrintsPastTheConsole() {
        NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(SOURCE);
    }

    private static String layer(String name) {
        return "dev.rowkeep." + name + "..";
    }
}
