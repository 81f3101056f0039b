package dev.rowkeep.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.android.DeviceTest;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FindingTest extends DeviceTest {
    private static final String WHOSE = " 'SELECT name FROM whose' --format json";

    @Test
    void listsTheDebuggableAppsInOneCall() {
        IntStream.range(0, 12).forEach(number -> phone.install("org.app" + number + ".release", 0));
        phone.install("a.first", 0);
        phone.install("work.only", 10);
        AtomicInteger calls = new AtomicInteger();
        phone.beforeEachCall(calls::incrementAndGet);

        assertThat(workspace.run("adb list").exits(0).isSilent().out().lines()).containsExactly("a.first", APP);

        assertThat(calls).hasValue(1);
        workspace.run("adb list --user 10 --format json").exits(0).hasJson("[{'package': 'work.only'}]");
        workspace.run("adb list --user 11").exits(0).prints("No app is debuggable");
        phone.root("magisk");
        workspace.run("adb list --root").exits(0).prints(APP, "org.app7.release");
    }

    @Test
    void failsWhereThePackageManagerDoes() {
        phone.replace("pm", "echo \"Can't find service: package\" >&2; exit 20");
        workspace.run("adb list").exits(7).warns("cannot list the apps: Can't find service");
    }

    @Test
    void marksFilesThatAreNotPlainSqlite() {
        create(NOTES);
        Stream.of("secret.db", "secret.db-wal", "secret.db-shm", "notes.db-journal", "notes.db.lck")
                .forEach(name -> app.file("databases/" + name, "no header"));
        app.file("files/photo.jpg", "no header");

        Result text =
                workspace.run("adb list adb:" + APP).exits(0).prints("databases/secret.db (not plain SQLite)", "--raw");

        assertThat(text.out()).doesNotContain("-wal", "-shm", "-journal", ".lck", "photo");
        workspace.run("adb list " + APP + " --format json").hasJson("[{'name': 'notes.db', 'plain': true}]");
        workspace
                .run("adb list " + APP + " --format json --all")
                .hasJson("[{'name': 'notes.db'}, {'name': 'secret.db', 'plain': false, 'bytes': 9, 'wal_bytes': 9}]");
    }

    @Test
    void takesAnAppForItsOnlyDatabase() {
        workspace.run("inspect adb:" + APP).exits(7).warns("has no databases");
        create("files/SQLite/main");
        create("files/SQLite/main.rowkeep-backup");
        app.file("databases/empty.db", "");

        workspace
                .run("query adb:" + APP + WHOSE)
                .exits(0)
                .hasJson("[{'name': 'files/SQLite/main'}]")
                .warns("the only database");
    }

    @Test
    void listsTheDatabasesOfAnAppThatHasSeveral() {
        create("no_backup/work.db");
        app.file("databases/secret.db", "no header");

        workspace
                .run("inspect adb:" + APP)
                .exits(2)
                .warns("has 2 databases", "adb:" + APP + "/secret.db", "adb:" + APP + "/no_backup/work.db");
    }

    @Test
    void findsAUniqueFileNameInAnyFolder() {
        String query = "query adb:" + APP + "/work.db" + WHOSE;
        create("no_backup/work.db");
        workspace.run(query).exits(0).hasJson("[{'name': 'no_backup/work.db'}]");

        create("files/work.db");
        workspace.run(query).exits(2).warns("2 databases named work.db", "files/work.db", "no_backup/work.db");

        create("databases/work.db");
        workspace.run(query).exits(0).hasJson("[{'name': 'databases/work.db'}]");
    }

    @ParameterizedTest
    @CsvSource({
        "APP, work.db",
        "adb:APP, work.db",
        "APP work.db, work.db",
        "adb:APP/work.db, work.db",
        "adb:APP/no_backup/work.db mine.db, mine.db",
        "adb:APP ., work.db",
        "APP work.db mine.db, mine.db"
    })
    void pullsAndPushesWithTheSameArguments(String arguments, String file) {
        create("no_backup/work.db");
        String typed = arguments.replace("APP", APP);

        workspace.run("adb pull " + typed).exits(0);
        workspace
                .sql(file, "UPDATE whose SET name = 'edited'")
                .run("adb push " + typed)
                .exits(0)
                .prints("Pushed");

        assertThat(app.rows("no_backup/work.db", "SELECT name FROM whose")).containsExactly("'edited'");
    }

    @Test
    void refusesANameAfterAnAddress() {
        workspace.run("adb pull adb:" + APP + " notes.db t.db").exits(2).warns("only FILE may follow");
        workspace
                .run("adb push adb:" + APP + "/a.db adb:" + APP + "/b.db")
                .exits(2)
                .warns("FILE cannot be adb:");
    }

    @Test
    void forcesAFileOverANamesakeElsewhereOnlyIfItCameFromThere() {
        create("files/seed.db");
        workspace.run("adb pull " + APP + " seed.db").exits(0);
        workspace.sql("seed.db", "UPDATE whose SET name = 'edited'").sql("CREATE TABLE fixture(a)");

        workspace.run("adb push " + APP + " seed.db --force").exits(0).prints("files/seed.db");
        workspace
                .run("adb push " + APP + " seed.db t.db --force")
                .exits(0)
                .warns("creates databases/seed.db", "files/seed.db");

        assertThat(app.rows("files/seed.db", "SELECT name FROM whose")).containsExactly("'edited'");
        assertThat(app.rows("databases/seed.db", "SELECT name FROM sqlite_master"))
                .containsExactly("'fixture'");
    }

    private void create(String path) {
        app.file(path, "").sql(path, "CREATE TABLE whose(name); INSERT INTO whose VALUES ('" + path + "')");
    }
}
