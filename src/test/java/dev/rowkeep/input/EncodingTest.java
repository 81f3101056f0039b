package dev.rowkeep.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncodingTest extends ImportTest {
    @BeforeEach
    void createTable() {
        table(NOTES);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-32LE, true",
        "UTF-32BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, false"
    })
    void readsUnicodeWithAndWithoutItsMark(Charset charset, boolean marked) {
        importCsv(((marked ? "\ufeff" : "") + "id,note\r\n1,東京 😀\r\n").getBytes(charset))
                .exits(0);
        assertThat(stored()).containsExactly("1|'東京 😀'");
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1252, café",
        "IBM850, Cost (£)",
        "IBM850, £5.98 or £12",
        "windows-1252, Müller",
        "windows-1252, £5 or €6",
        "windows-1252, “it’s” – so",
        "windows-1252, 12 m² at 20 °C",
        "windows-1252, José Søren Crème São Muñoz",
        "windows-1250, Łódź Gdańsk Częstochowa Świętokrzyska",
        "windows-1250, Jiří Dvořák Černý Plzeň Němec",
        "windows-1251, Иван Петров живёт в Москве",
        "windows-1253, Αθήνα Θεσσαλονίκη Γιώργος",
        "windows-1254, Yılmaz Işık Öztürk Çağlar Şahin İzmir Doğan Aydın Kılıç",
        "KOI8-R, Иван Петров живет в Москве",
        "GBK, 北京市朝阳区 上海市浦东新区 张伟",
        "Big5, 臺北市中正區 高雄市 陳小明",
        "windows-31j, 東京都の山田さん ソフト表示",
        "EUC-JP, 東京都の山田さん こんにちは",
        "x-windows-949, 서울특별시 강남구 김민수"
    })
    void detectsCodePages(Charset charset, String note) {
        importCsv(("id,note\n1," + note + "\n").getBytes(charset)).exits(0).warns("in.csv: detected");
        assertThat(stored()).containsExactly("1|'" + note + "'");
    }

    @Test
    void listsTheCandidatesWhereTheCodePageIsUnclear() {
        byte[] file = "id,note\n1,Petrović\n".getBytes(Charset.forName("windows-1250"));
        importCsv(file).exits(4).warns("line 2", "--encoding windows-1250 reads \"Petrović\"");
        assertThat(stored()).isEmpty();

        importCsv(file, "--encoding cp1250").exits(0).isSilent();
        assertThat(stored()).containsExactly("1|'Petrović'");
    }

    @ParameterizedTest
    @CsvSource({"GBK, 光箔枯窘", "x-windows-949, 꿸 봤붉"})
    void doesNotGuessFromAFewRareCharacters(Charset charset, String note) {
        importCsv(("id,note\n1," + note + "\n").getBytes(charset)).exits(4).warns("--encoding");
        assertThat(stored()).isEmpty();
    }

    @Test
    void detectsACodePageFromTheLastLineOfALongPipe() {
        String rows = IntStream.range(1, 1200)
                .mapToObj(id -> id + "," + "x".repeat(1000) + "\n")
                .collect(joining());
        workspace
                .stdin(("id,note\n" + rows + "1200,Größe\n").getBytes(ISO_8859_1))
                .run("import-csv t.db t -")
                .exits(0);
        assertThat(workspace.rows("SELECT count(*), min(note) FROM t")).containsExactly("1200|'Größe'");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8", "windows-1252"})
    void followsAMarkOverTheGivenEncodingUnlessTheBytesDisproveIt(Charset charset) throws IOException {
        ByteArrayOutputStream marked = new ByteArrayOutputStream();
        marked.write("\ufeff".getBytes(UTF_8));
        marked.write("id,note\n1,café\n".getBytes(charset));
        importCsv(marked.toByteArray(), "--encoding cp1252").exits(0).isSilent();
        assertThat(stored()).containsExactly("1|'café'");
    }

    @Test
    void namesTheLineOfAStrayByteInUtf8() {
        importCsv("id,note\n1,Zo\u00c3\u00ab\n2,caf\u00e9s\n".getBytes(ISO_8859_1))
                .exits(4)
                .warns("line 3", "0xE9");
        assertThat(stored()).isEmpty();
    }

    @Test
    void refusesTextCutInsideACharacter() {
        byte[] whole = "id,note\n1,Zoë 東".getBytes(UTF_8);
        importCsv(Arrays.copyOf(whole, whole.length - 1)).exits(4).warns("cut off");
        assertThat(stored()).isEmpty();
    }

    @Test
    void readsEveryMemberOfAGzipFile() throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(gzip("id,note\n1,a\n".getBytes(UTF_8)));
        joined.write(gzip("2,b\n".getBytes(UTF_8)));
        importCsv(joined.toByteArray()).exits(0).warns("gzip");
        assertThat(stored()).containsExactly("1|'a'", "2|'b'");
    }

    @Test
    void refusesGzipThatIsCutOff() throws IOException {
        byte[] whole = gzip("id,note\n1,a\n".getBytes(UTF_8));
        importCsv(Arrays.copyOf(whole, whole.length - 5)).exits(4).warns("cut off");
        assertThat(stored()).isEmpty();
    }

    @Test
    void readsAPoundSignBeforeAUnit() {
        importCsv("id,note\n1,(£k)\n".getBytes(Charset.forName("windows-1252")), "--create --key id")
                .exits(0);
        assertThat(workspace.rows("SELECT note FROM t")).containsExactly("'(£k)'");
    }

    @Test
    void namesAWorkbook() {
        importCsv("PK\3\4rest").exits(4).warns("workbook", "CSV");
    }

    @Test
    void keepsANulInsideAValue() {
        importCsv("id,note\n1,a\0b\n").exits(0);
        assertThat(workspace.rows("SELECT hex(note) FROM t")).containsExactly("'610062'");
    }
}
