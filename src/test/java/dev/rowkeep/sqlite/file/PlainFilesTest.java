package dev.rowkeep.sqlite.file;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.rowkeep.cli.Main;
import dev.rowkeep.cli.WarmUp;
import dev.rowkeep.cli.manual.Manual;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Connections;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Memory;
import dev.rowkeep.sqlite.connect.NativeLibrary;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Systems;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainFilesTest extends CommandLineTest {
    /** The JDK's ways to open a file, and any library's method that is handed one. */
    private static final Pattern OPENS_A_FILE = Pattern.compile("""
            java\\.nio\\.file\\.Files\\.(new(Input|Output|Buffered|Byte)|read(All|String)|lines|write|copy|mismatch)
            |java\\.nio\\.channels\\.\\w*FileChannel\\.open
            |java\\.(io\\.(File\\w+|RandomAccessFile)|util\\.\\w+\\.(Zip|Jar)File)\\.<init>
            |(?!java\\.|dev\\.rowkeep\\.).*\\(.*java\\.(io\\.File|nio\\.file\\.Path)[,)]""", Pattern.COMMENTS);

    @BeforeEach
    void createDatabase() throws IOException {
        workspace.sql("PRAGMA journal_mode = WAL; CREATE TABLE t (a)");
        Systems.assumeLinux("links");
        Files.createLink(workspace.path("hard"), workspace.path("t.db"));
        Files.createSymbolicLink(workspace.path("soft"), workspace.path("t.db"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"t.db", "hard", "soft", "t.db-wal", "t.db-shm", "t.db-journal"})
    void refusesToOpenAnyPartOfAConnectedDatabase(String name) throws IOException {
        Database database = connect();
        try (database) {
            assertThatThrownBy(() ->
                            PlainFiles.newInputStream(workspace.path(name)).close())
                    .hasMessageContaining("part of an open database");
            assertThatThrownBy(() ->
                            PlainFiles.newOutputStream(workspace.path(name)).close())
                    .hasMessageContaining("part of an open database");
        }
        assertThat(PlainFiles.readAllBytes(workspace.path("hard"))).startsWith("SQLite".getBytes(UTF_8));
    }

    @Test
    void refusesToConnectWhileTheFileIsOpenPlainly() throws IOException {
        InputStream plain = PlainFiles.newInputStream(workspace.path("hard"));
        try (plain) {
            assertThatThrownBy(this::connect).hasMessageContaining("part of an open database");
        }
        connect().close();
    }

    private Database connect() {
        return Connections.open(workspace.path("soft"), Access.WRITE);
    }

    @Test
    void nothingElseOpensANamedFile() {
        noClasses()
                .that()
                // These open only files that they have just made, or those of the launcher and the kernel.
                .doNotBelongToAnyOf(
                        PlainFiles.class,
                        ScratchFile.class,
                        NativeLibrary.class,
                        Memory.class,
                        Main.class,
                        WarmUp.class,
                        Manual.class)
                .and()
                .resideOutsideOfPackage("dev.rowkeep.cli.start")
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "opens a file",
                        access -> OPENS_A_FILE
                                .matcher(access.getTarget().getFullName())
                                .lookingAt()))
                .check(new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .importPackages("dev.rowkeep"));
    }
}
