package dev.rowkeep.sqlite.connect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rowkeep.testing.CommandLineTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Uses SpatiaLite, from Debian's libsqlite3-mod-spatialite. */
class ExtensionTest extends CommandLineTest {
    private static final String LOAD = " --load-extension mod_spatialite";

    @BeforeEach
    void createTableThatNeedsTheExtension() {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, shape TEXT, area REAL);
                CREATE TRIGGER measure AFTER INSERT ON t BEGIN
                  UPDATE t SET area = ST_Area(GeomFromText(new.shape)) WHERE id = new.id;
                END""");
    }

    private static Path spatialite() throws IOException {
        try (Stream<Path> folders = Files.list(Path.of("/usr/lib"))) {
            Optional<Path> library = folders.map(folder -> folder.resolve("mod_spatialite.so"))
                    .filter(Files::exists)
                    .findFirst();
            assumeTrue(library.isPresent(), "needs SpatiaLite");
            return library.orElseThrow();
        }
    }

    @Test
    void lendsItsFunctionsToTriggersAndQueries() throws IOException {
        Files.copy(spatialite(), Files.createDirectory(workspace.path("ext")).resolve("mod_spatialite.so"));
        String upsert = "upsert t.db t --set id=1 --set 'shape=POLYGON((0 0, 2 0, 2 3, 0 3, 0 0))'";
        workspace.run(upsert).exits(2).warns("GeomFromText", "--load-extension");

        workspace.run(upsert + LOAD).exits(0).isSilent();

        assertThat(workspace.rows("SELECT area FROM t")).containsExactly("6.0");
        workspace
                .run(
                        "query t.db 'SELECT ST_X(MakePoint(4, 5)) AS x' --format jsonl --load-extension ext/mod_spatialite")
                .hasJson("{'x': 4.0}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", LOAD})
    void neverLetsSqlLoadOne(String option) throws IOException {
        String load = "SELECT load_extension('" + spatialite() + "')";
        workspace.sql("CREATE VIEW loader AS " + load).file("m/0001-load.up.sql", load + ";");

        workspace
                .run(Stream.concat(
                                Stream.of("query", "t.db", load, "--write"),
                                Stream.of(option.split(" ")).skip(1))
                        .toList())
                .exits(2)
                .warns("not authorized");
        workspace.run("query t.db 'SELECT * FROM loader'" + option).exits(2).warns("load_extension");
        workspace.run("migrate t.db m" + option).exits(1).warns("not authorized");
    }

    @Test
    void saysWhyOneCannotBeLoadedAndLeavesNoNewFile() {
        workspace
                .run("upsert new.db t --create --key k --set k=1 --load-extension ./missing")
                .exits(2)
                .warns("cannot load the extension ./missing");

        assertThat(workspace.path("new.db")).doesNotExist();
    }
}
