package dev.rowkeep.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** Imports one file into the table t. */
abstract class ImportTest extends CommandLineTest {
    static final String NOTES = "id INTEGER PRIMARY KEY, note TEXT";

    final void table(String columns) {
        workspace.sql("CREATE TABLE t(" + columns + ")");
    }

    final Result importCsv(String text, String... options) {
        return importCsv(text.getBytes(UTF_8), options);
    }

    final Result importCsv(byte[] bytes, String... options) {
        return workspace.file("in.csv", bytes).run("import-csv t.db t in.csv " + String.join(" ", options));
    }

    final Result upsert(String json, String... options) {
        return workspace.file("in.json", json).run("upsert t.db t in.json " + String.join(" ", options));
    }

    final List<String> stored() {
        return workspace.rows("SELECT * FROM t");
    }

    /** Lets a table of test cases hold line ends and tabs. */
    static String unescaped(String text) {
        return text.replace("⏎", "\n").replace("␍", "\r").replace("⇥", "\t");
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }
}
