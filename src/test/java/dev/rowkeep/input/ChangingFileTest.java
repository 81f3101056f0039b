package dev.rowkeep.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that are not whole, and so must delete nothing. */
class ChangingFileTest extends ImportTest {
    private static final int ROWS = 30_000;

    private interface Change {
        void make(Path file) throws IOException;
    }

    @BeforeEach
    void createTable() {
        table("id INTEGER PRIMARY KEY, note TEXT");
        workspace.sql("INSERT INTO t VALUES (1, 'old'), (" + ROWS + ", 'old')");
    }

    private static String rows(String note) {
        return IntStream.rangeClosed(1, ROWS)
                .mapToObj(id -> id + "," + note + "\n")
                .collect(joining("", "id,note\n", ""));
    }

    /** Standard input is read in its turn among the files, so its end marks a known point of the run. */
    private Result importWhile(String files, Change change) {
        Path file = workspace.file("in.csv", rows("new")).path("in.csv");
        return workspace
                .stdin(new ByteArrayInputStream(rows("new").getBytes(UTF_8)) {
                    private boolean made;

                    @Override
                    public synchronized int read(byte[] into, int offset, int length) {
                        try {
                            if (available() == 0 && !made) {
                                made = true;
                                change.make(file);
                            }
                        } catch (IOException error) {
                            throw new UncheckedIOException(error);
                        }
                        return super.read(into, offset, length);
                    }
                })
                .run("import t.db t " + files + " --duplicates last");
    }

    @ParameterizedTest
    @ValueSource(strings = {"- in.csv", "in.csv -"})
    void refusesAFileThatIsCutShort(String files) {
        importWhile(files, file -> Files.writeString(file, "id,note\n1,new\n"))
                .exits(4)
                .warns("in.csv changed while it was read");
        assertThat(stored()).containsExactly("1|'old'", ROWS + "|'old'");
    }

    @ParameterizedTest
    @CsvSource({"- in.csv,NEW", "in.csv -,NEW", "- in.csv,longer", "in.csv -,longer"})
    void refusesAFileThatIsRewritten(String files, String note) {
        importWhile(files, file -> {
                    Files.writeString(file, rows(note));
                    Files.setLastModifiedTime(file, FileTime.from(Instant.EPOCH));
                })
                .exits(4)
                .warns("in.csv changed while it was read");
        assertThat(stored()).containsExactly("1|'old'", ROWS + "|'old'");
    }

    @Test
    void warnsOfAFileThatOnlyGrew() {
        importWhile("in.csv -", ChangingFileTest::append).exits(0).warns("in.csv grew while it was read");
        assertThat(stored()).hasSize(ROWS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--delete-missing", "--mark-missing note=gone"})
    void missesNoRowsByAFileThatGrew(String option) {
        importWhile("in.csv - " + option, ChangingFileTest::append).exits(4).warns("in.csv grew");
        assertThat(stored()).containsExactly("1|'old'", ROWS + "|'old'");
    }

    @Test
    void takesANewTimeForNoChange() {
        Result result = importWhile("- in.csv", file -> Files.setLastModifiedTime(file, FileTime.from(Instant.EPOCH)));
        assertThat(result.exits(0).err()).doesNotContain("while it was read");
        assertThat(stored()).hasSize(ROWS);
    }

    @Test
    void readsOnInAFileWhoseNameAnotherHasTaken() {
        importWhile(
                        "- in.csv",
                        file -> Files.move(
                                Files.writeString(file.resolveSibling("next.csv"), "id,note\n1,next\n"),
                                file,
                                StandardCopyOption.REPLACE_EXISTING))
                .exits(0);
        assertThat(workspace.rows("SELECT note, count(*) FROM t GROUP BY note")).containsExactly("'new'|" + ROWS);
    }

    @Test
    void readsMoreFilesThanItKeepsOpen() {
        String files = IntStream.range(0, 100)
                .mapToObj(id -> {
                    workspace.file(id + ".csv", "id,note\n" + id + ",n\n");
                    return id + ".csv";
                })
                .collect(joining(" "));
        workspace.run("import t.db many " + files + " --create --key id").exits(0);
        assertThat(workspace.rows("SELECT count(*), sum(id) FROM many")).containsExactly("100|4950");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 512, 100_000})
    void readsGzipMembersUpToTheirPadding(int zeros) throws IOException {
        importCsv(joined(member("id,note\n1,a\n"), member(""), member("2,b\n"), new byte[zeros]))
                .exits(0);
        assertThat(stored()).containsExactly("1|'a'", "2|'b'", ROWS + "|'old'");
    }

    @Test
    void refusesGzipThatIsCutAnywhereInALaterMember() throws IOException {
        byte[] second = member("2,b\n");
        for (int length = 1; length < second.length; length++) {
            importCsv(joined(member("id,note\n1,a\n"), Arrays.copyOf(second, length)), "--delete-missing")
                    .exits(4)
                    .warns("gzip");
        }
        assertThat(stored()).containsExactly("1|'old'", ROWS + "|'old'");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100_000})
    void refusesOtherBytesAfterGzip(int zeros) throws IOException {
        importCsv(joined(member(rows("new")), new byte[zeros], "2,b\n".getBytes(UTF_8)))
                .exits(4)
                .warns("damaged gzip");
        assertThat(stored()).containsExactly("1|'old'", ROWS + "|'old'");
    }

    private static void append(Path file) throws IOException {
        Files.writeString(file, "0,late\n", StandardOpenOption.APPEND);
    }

    private static byte[] member(String text) throws IOException {
        return gzip(text.getBytes(UTF_8));
    }

    private static byte[] joined(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Stream.of(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
