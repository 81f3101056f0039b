package dev.rowkeep.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** rowkeep.cmd on a JDK for Windows, under Wine, in code page 1252 and with a quoted JAVA_HOME. */
class WindowsIT {
    private static final String ROWKEEP = "C:\\rowkeep\\bin\\rowkeep.cmd ";
    private static final String ROWS = "SELECT k, v FROM t ORDER BY rowid";

    private static Wine wine;

    private Workspace workspace;

    @BeforeAll
    static void boot(@TempDir Path prefix) {
        Wine.assumeAvailable();
        wine = new Wine(prefix);
        wine.boot();
    }

    /** The prefix links to folders outside itself, which JUnit would warn of. */
    @AfterAll
    static void shutDown() {
        if (wine != null) {
            wine.close();
            wine.launcher().shell("find . -type l -delete");
        }
    }

    @BeforeEach
    void createTable() throws IOException {
        workspace = new Workspace(Files.createTempDirectory(wine.path("drive_c"), "work"));
        workspace.sql("CREATE TABLE t (k TEXT PRIMARY KEY, v TEXT CHECK (v <> 'bad'))");
    }

    @Test
    void storesArgumentsAsTheyWereTyped() {
        workspace.file("a.csv", "");
        rowkeep("upsert t.db t --set k=東京 --set v=*").exits(0).isSilent().prints("東京");
        rowkeep("upsert t.db t --set k=大阪 --set \"v=a&b|<c> ^ !OS! \"\"q\"\"\"")
                .exits(0)
                .isSilent();
        assertThat(workspace.rows(ROWS)).containsExactly("'東京'|'*'", "'大阪'|'a&b|<c> ^ !OS! \"q\"'");
    }

    /** Also shows that % arrives. Wine's cmd expands the arguments of every batch file twice, so it is left out here. */
    @Test
    void readsItsArgumentsPastJavaExe() {
        wine.shell(
                        workspace.path(""),
                        Map.of(),
                        "wine 'C:\\jdk\\bin\\java.exe' -Djna.tmpdir=. -Dorg.sqlite.tmpdir=. -jar"
                                + " 'C:\\rowkeep\\lib\\rowkeep.jar' upsert t.db t --set k=東京 --set \"$1\"",
                        "v=%OS% 5%")
                .exits(0);
        assertThat(workspace.rows(ROWS)).containsExactly("'東京'|'%OS% 5%'");
    }

    @Test
    void expandsOnlyThePatternsAmongTheFiles() {
        workspace.file("東京.csv", "k\n1\n").file("ab.csv", "k\n2\n").file("ac.csv", "k\n3\n");
        rowkeep("import t.db t 東京.csv").exits(0).prints("1 inserted");
        rowkeep("import t.db t a?.csv --set v=*.csv").exits(0).prints("2 inserted");
        rowkeep("import t.db t *.tsv").exits(4).warns("no file matches *.tsv");
        assertThat(workspace.rows(ROWS)).containsExactly("'1'|NULL", "'2'|'*.csv'", "'3'|'*.csv'");
    }

    @Test
    void opensADatabaseOnANetworkShare() throws IOException {
        Files.createSymbolicLink(
                Files.createDirectories(wine.path("dosdevices/unc/server")).resolve("share"), workspace.path(""));
        rowkeep("upsert \\\\server\\share\\t.db t --set k=1").exits(0).isSilent();
        assertThat(workspace.rows(ROWS)).containsExactly("'1'|NULL");
    }

    @Test
    void takesADevicesAddressAsFarAsAdb() {
        rowkeep("merge t.db adb:com.example.notes/notes.db --adb none.exe")
                .exits(7)
                .warns("none.exe");
    }

    @Test
    void tellsConflictsFromAJavaThatCannotStart() {
        rowkeep("upsert t.db t --set k=1 --set v=bad").exits(1).prints("1 conflict");
        run(Map.of("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC"), ROWKEEP + "--version").exits(0);
        Result failed = run(Map.of("JAVA_TOOL_OPTIONS", "-Xmx1k"), ROWKEEP + "--version");
        assertThat(failed.exits(126).warns("Java could not start").out()).isEmpty();
        run(Map.of("JAVA_HOME", "C:\\none"), ROWKEEP + "--version").exits(127).warns("needs Java 17");
    }

    @Test
    void quotesExamplesAndAdviceForCmd() {
        rowkeep("query --help").exits(0).prints("shop.db \"SELECT * FROM item\" --format csv");
        rowkeep("upsert t.db t --set k=1 \"v=a b\"").exits(2).warns("--set \"v=a b\"");
    }

    @Test
    void findsAnOutputThatIsHeldOpenBeforeItWrites() {
        workspace.file("in.csv", "k,v\n1,bad\n2,good\n").file("bad.csv", "earlier");
        // cmd holds the file for as long as it is the command's input.
        wine.shell(
                        workspace.path(""),
                        Map.of(),
                        "LINE=$1 wine cmd /c '%LINE%<bad.csv'",
                        ROWKEEP + "import t.db t in.csv --on-conflict skip --rejects bad.csv")
                .exits(2)
                .warns("another program has it open");
        assertThat(workspace.rows(ROWS)).isEmpty();
        rowkeep("import t.db t in.csv --on-conflict skip --rejects bad.csv").exits(3);
        assertThat(workspace.read("bad.csv")).contains("1,bad");
    }

    @Test
    void writesToAConsoleAndKnowsThatItIsOne() {
        workspace.sql("INSERT INTO t VALUES ('café', 'Иван')");
        onConsole("query t.db \"SELECT * FROM t\"").exits(0).prints("café", "Иван", "──");
        onConsole("upsert t.db t").exits(2).prints("there are no rows to upsert");
    }

    @Test
    void startsFromItsCacheAndLeavesNoLibraryBehind() throws IOException {
        rowkeep("--version").exits(0);
        run(Map.of("ROWKEEP_JAVA_OPTIONS", "-Xshare:on"), ROWKEEP + "upsert t.db t --set k=1")
                .exits(0)
                .isSilent();
        try (Stream<Path> files = Files.walk(wine.path("drive_c/users"))) {
            assertThat(files.filter(file -> file.toString().contains(".dll"))
                            .map(file -> file.getFileName().toString()))
                    .containsExactlyInAnyOrder("sqlitejdbc.dll", "jnidispatch.dll");
        }
    }

    @Test
    void theBundleDoesTheFirstJobInFoldersOfAnyName() {
        Path bundle = Bundles.build(wine.launcher(), workspace.path(""), "--windows", Wine.JDK);
        wine.launcher()
                .environment("BUNDLE", bundle.toString())
                .environment("LC_ALL", "C.UTF-8")
                .shell("mkdir drive_c/Иван && cd drive_c/Иван && \"$JAVA_HOME/bin/jar\" -xf \"$BUNDLE\"")
                .exits(0);
        String home = "C:\\Иван\\" + Bundles.NAME;
        wine.shell(
                        workspace.path(""),
                        Map.of("JAVA_HOME", "C:\\none", "ROWKEEP_CACHE", "C:\\Иван"),
                        "LINE=$1 wine cmd /c set 'TMP=%ROWKEEP_CACHE%&%LINE%'",
                        home + "\\bin\\rowkeep.cmd import-csv t.db part " + home
                                + "\\share\\doc\\rowkeep\\examples\\parts-spring.csv --create --key sku")
                .exits(0)
                .isSilent()
                .prints("6 inserted");
        assertThat(workspace.rows("SELECT count(*) FROM part")).containsExactly("6");
    }

    private Result rowkeep(String arguments) {
        return run(Map.of(), ROWKEEP + arguments);
    }

    private Result run(Map<String, String> environment, String line) {
        return wine.cmd(workspace.path(""), environment, line);
    }

    /** On a terminal Wine gives the program a console, and draws it with escape sequences in place of some spaces. */
    private Result onConsole(String arguments) {
        Result drawn = wine.shell(
                workspace.path(""),
                Map.of("NO_COLOR", "1"),
                "LINE=$1 script -qec 'stty cols 100 rows 40; wine cmd /c %LINE%' /dev/null",
                ROWKEEP + arguments);
        return new Result(
                drawn.status(),
                drawn.out().replace("\u001b[1C", " ").replaceAll("\u001b\\[[?\\d;]*\\w", ""),
                drawn.err());
    }
}
