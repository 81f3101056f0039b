package dev.rowkeep.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rowkeep.testing.Launcher;
import dev.rowkeep.testing.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The launcher among users' own JVM options, limits, locales and JDKs. */
class StartAnywhereIT extends ProcessTestCase {
    private static final String UPSERT = "\"$ROWKEEP\" upsert t.db t --set k=k1 --set v=é";
    private static final String STORED_VALUE = "SELECT v FROM t WHERE id = 1";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "export JAVA_TOOL_OPTIONS=-XX:+UseG1GC",
                "export _JAVA_OPTIONS=-XX:+UseParallelGC",
                "export JDK_JAVA_OPTIONS=-Xmx48m",
                "ulimit -v 2000000"
            })
    void runsUnder(String setting) {
        assertThat(launcher.shell(setting + "; " + UPSERT).exits(0).out()).startsWith("line 1");
        assertThat(workspace.rows(STORED_VALUE)).containsExactly("'é'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"export JAVA_TOOL_OPTIONS=-Xmx1k", "export ROWKEEP_JAR=none.jar", "ulimit -c 0; ulimit -v 100000"
            })
    void hasAStatusOfItsOwnWhenJavaCannotStart(String setting) {
        launcher.shell("\"$ROWKEEP\" --version && \"$ROWKEEP\" --version").exits(0);
        Result result = launcher.shell(setting + "; " + UPSERT);
        assertThat(result.exits(126).warns("Java could not start").out()).isEmpty();
        assertThat(workspace.rows(STORED_VALUE)).containsExactly("'old'");
    }

    @Test
    void refusesAnArgumentThatIsNotUtf8AndTakesATypedReplacementCharacter() {
        launcher.shell(UPSERT + "\"$(printf '\\351')\"").exits(2).warns("arrived damaged");
        assertThat(workspace.rows(STORED_VALUE)).containsExactly("'old'");
        launcher.shell(UPSERT + "\"$(printf '\\357\\277\\275')\"").exits(0);
        assertThat(workspace.rows(STORED_VALUE)).containsExactly("'é\uFFFD'");
    }

    @Test
    void keepsTheUsersLocaleWhereThereIsNoCUtf8() {
        workspace.file("jdk/bin/java", "#!/bin/sh\necho \"$LC_ALL\"\n");
        launcher.environment("ROWKEEP_CACHE", "").environment("LC_ALL", "de_DE.utf8");
        String run = "chmod +x jdk/bin/java; JAVA_HOME=$PWD/jdk LOCPATH=$PWD \"$ROWKEEP\"";
        launcher.shell(run).prints("de_DE.utf8");
        launcher.shell("mkdir C.utf8; " + run).prints("C.UTF-8");
    }

    @Test
    void cachesALargeTableInASmallHeap() {
        workspace.sql("UPDATE t SET v = hex(zeroblob(4000))");
        launcher.environment("ROWKEEP_JAVA_OPTIONS", "-XX:MaxRAM=200m")
                .shell("\"$ROWKEEP\" import t.db t in.csv")
                .exits(0);
        assertThat(importedRows()).isEqualTo(ROWS);
    }

    @Test
    void renewsACacheThatWasInterruptedOrDamaged() throws InterruptedException {
        launcher.environment("ROWKEEP_CACHE", workspace.path("cache").toString());
        launcher.shell(UPSERT).exits(0);
        Path cache = workspace.path(launcher.shell("echo cache/rowkeep/*").out().strip());
        Process filling = launcher.rowkeep("--version");
        Launcher.await(() -> Files.exists(cache.resolve("scratch")));
        List<ProcessHandle> children = filling.descendants().toList();
        filling.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
        Launcher.await(() -> launcher.shell(UPSERT).exits(0).status() == 0 && Files.exists(cache.resolve("contents")));

        launcher.shell("sleep 1; for file in cache/rowkeep/*/classes.* cache/rowkeep/*/*.so cache/rowkeep/*/options;"
                + " do truncate -s 5000 $file; done");
        launcher.shell(UPSERT + " && " + UPSERT).exits(0).isSilent();
        assertThat(launcher.shell("find cache -name 'classes.*' -size +1M").out())
                .hasLineCount(1);
    }

    @Test
    void renewsTheCacheWhenAStubPicksAnotherJdk() throws IOException {
        List<Path> homes = ArchiveIT.javaHomes().toList();
        assumeTrue(homes.size() == 2, "this test needs a second JDK");
        workspace.file("stub/bin/java", "#!/bin/sh\nexec \"$PICKED/bin/java\" \"$@\"\n");
        launcher.environment("ROWKEEP_CACHE", workspace.path("cache").toString())
                .environment("JAVA_HOME", workspace.path("stub").toString());
        for (Path home : homes) {
            launcher.environment("PICKED", home.toString())
                    .shell("chmod +x stub/bin/java" + (" && " + UPSERT).repeat(3))
                    .exits(0)
                    .isSilent();
            launcher.shell("cat cache/rowkeep/*/contents").prints(home.toRealPath() + " ");
        }
    }
}
