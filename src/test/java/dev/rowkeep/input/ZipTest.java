package dev.rowkeep.input;

import static dev.rowkeep.input.Archives.zip;
import static dev.rowkeep.input.Archives.zipBytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Transcript;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream.UnicodeExtraFieldPolicy;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZipTest extends ImportTest {
    private static final String ONE_ROW = "id,note\n1,a\n";

    @BeforeEach
    void createTable() {
        table(NOTES);
    }

    @Test
    void readsTheOnlyDataFile() {
        importCsv(zip(Map.of(
                        "export/a.csv",
                        ONE_ROW,
                        "__MACOSX/export/._a.csv",
                        "x",
                        "export/.DS_Store",
                        "x",
                        "README.txt",
                        "x",
                        "export/",
                        "")))
                .exits(0)
                .warns("export/a.csv");
        assertThat(stored()).containsExactly("1|'a'");
    }

    @Test
    void asksWhichOfSeveralIsMeant() {
        byte[] archive = zip(Map.of("x/a.csv", ONE_ROW, "x/b.csv", "id;note\n2;b\n"));
        importCsv(archive).exits(4).warns("--member", "x/a.csv", "x/b.csv");
        importCsv(archive, "--member c.csv").exits(4).warns("c.csv", "x/a.csv");
        importCsv(archive, "--member B.csv").exits(0);
        importCsv(ONE_ROW, "--member a.csv").exits(2);
        assertThat(stored()).containsExactly("2|'b'");
    }

    @Test
    void readsJsonGzipAndWorkbooksInsideAndFromAPipe() throws IOException {
        workspace
                .stdin(zip(Map.of("a.json", "{\"id\":1}")))
                .run("upsert t.db t -")
                .exits(0);
        importCsv(zipBytes(Map.of("b.csv.gz", gzip("id\n2\n".getBytes(UTF_8))))).exits(0);
        importCsv(zipBytes(Map.of("c.xlsx", zip(Archives.workbookParts("S", Archives.rows("id", "3"))))))
                .exits(0);
        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("1", "2", "3");
    }

    @Test
    void refusesAnArchiveThatIsCutOffOrAltered() {
        byte[] archive = zip(Map.of("a.csv", ONE_ROW));
        importCsv(Arrays.copyOf(archive, archive.length - 30)).exits(4).warns("cut off");
        importCsv(withDirectoryField(archive, 16, 1)).exits(4).warns("checksum");
        importCsv(withDirectoryField(archive, 24, 3)).exits(4).warns("size");
        assertThat(stored()).isEmpty();
    }

    @Test
    void refusesAMemberThatExpandsPastTheLimit() {
        importCsv(withDirectoryField(zip(Map.of("a.csv", ONE_ROW)), 24, 2_000_000_000))
                .exits(4)
                .warns("2000 MB", "limit");
        assertThat(stored()).isEmpty();
    }

    @Test
    void saysThatAMemberIsEncrypted() {
        importCsv(withDirectoryField(zip(Map.of("a.csv", ONE_ROW)), 8, 0x0008_0001))
                .exits(4)
                .warns("encrypted");
    }

    @ParameterizedTest
    @CsvSource({"IBM437,März.csv,Mörz.csv,false", "UTF-8,März.csv,Mörz.csv,false", "IBM866,Март.csv,Морт.csv,true"})
    void readsNamesThatAreNotMarkedAsUtf8(String charset, String wanted, String other, boolean unicodeField)
            throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(packed)) {
            zip.setEncoding(charset);
            zip.setUseLanguageEncodingFlag(false);
            zip.setCreateUnicodeExtraFields(
                    unicodeField ? UnicodeExtraFieldPolicy.ALWAYS : UnicodeExtraFieldPolicy.NEVER);
            for (String name : List.of(other, wanted)) {
                zip.putArchiveEntry(new ZipArchiveEntry(name));
                zip.write(("id,note\n1," + name + "\n").getBytes(UTF_8));
                zip.closeArchiveEntry();
            }
        }
        workspace.file("in.zip", packed.toByteArray());
        workspace
                .run("import t.db names in.zip --create --key id --member " + wanted)
                .exits(0);
        assertThat(workspace.rows("SELECT note FROM names")).containsExactly("'" + wanted + "'");
    }

    @Test
    void followsTheGuide() {
        workspace.file("items.zip", zip(Map.of("items.csv", "id,name\n1,bolt\n2,nut\n")));
        workspace.file(
                "export.zip",
                zip(Map.of("export/items.csv", "id,name\n1,bolt\n", "export/shops.csv", "id;town\n9;Ely\n")));
        Transcript.of(Path.of("docs/guide/zip.md")).run(workspace);
    }

    /** Overwrites four bytes of the first entry in the archive's directory. */
    private static byte[] withDirectoryField(byte[] archive, int offset, int value) {
        byte[] altered = archive.clone();
        int entry = new String(archive, ISO_8859_1).indexOf("PK\1\2");
        ByteBuffer.wrap(altered).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + offset, value);
        return altered;
    }
}
