package dev.rowkeep.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each seed gives one fixed file, so a failure names the seed that repeats it. */
class RandomFilesTest extends ImportTest {
    private static final String COLUMNS = "id INTEGER PRIMARY KEY, name TEXT, price REAL, note TEXT";
    private static final List<String> PIECES = List.of(
            "a", "Größe", "Crème", " ", ",", ";", "\t", "|", "\"", "it's", "\n", "\r\n", "\\", "#", "007", "NULL");
    private static final List<String> CHARSETS =
            List.of("UTF-8", "UTF-16", "UTF-16LE", "x-UTF-32LE-BOM", "windows-1252");

    private record Generated(byte[] bytes, List<String> rows) {}

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 30));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void readsBackAnyTableInAnyDialectAndEncoding(int seed) throws IOException {
        table(COLUMNS);
        Generated file = generate(new SplittableRandom(seed));
        importCsv(file.bytes()).exits(0);
        assertThat(stored()).isEqualTo(file.rows());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void endsInADocumentedWayOnDamagedBytes(int seed) throws IOException {
        table(COLUMNS);
        workspace.sql("INSERT INTO t VALUES (1, 'kept', 1.5, NULL)");
        List<String> before = workspace.dump();
        SplittableRandom random = new SplittableRandom(seed);
        String json = "{\"id\":1,\"name\":\"é\\n\",\"price\":1e2},\n{\"id\":2,\"note\":{\"$base64\":\"AP8=\"}}";
        boolean csv = seed % 3 > 0;
        byte[] sound = csv
                ? generate(random).bytes()
                : pick(random, List.of("[" + json + "]", json.replace(",\n", "\n")))
                        .getBytes(UTF_8);
        String options = pick(random, List.of("", "--extra-columns add", "--rejects bad", "--extra-columns ignore"));

        Result result = workspace
                .file("in", damage(sound, random))
                .run((csv ? "import-csv" : "upsert") + " t.db t in " + options);

        assertThat(result.status()).as(result.err()).isIn(0, 1, 2, 4);
        assertThat(workspace.rows("PRAGMA integrity_check")).containsExactly("'ok'");
        if (result.status() != 0) {
            assertThat(workspace.dump()).isEqualTo(before);
        }
    }

    private static Generated generate(SplittableRandom random) throws IOException {
        String delimiter = pick(random, List.of(",", ";", "\t", "|", " ", ", "));
        String lineEnd = pick(random, List.of("\n", "\r\n", "\r"));
        char mark = pick(random, List.of('.', ','));
        UnaryOperator<String> quoting = quoting(random, delimiter);
        StringBuilder text = new StringBuilder(random.nextBoolean() ? "" : "Price list" + lineEnd + lineEnd);
        text.append(Stream.of("id", "name", "price", "note").map(quoting).collect(joining(delimiter)));
        List<String> rows = new ArrayList<>();
        int count = random.nextInt(1, 20);
        for (int id = 1; id <= count; id++) {
            String name = id == 1 ? "\"it's\" so" : text(random); // It shows how quotes are escaped.
            String price = Double.toString(random.nextInt(-99_999, 99_999) / 100.0);
            String note = text(random);
            text.append(lineEnd)
                    .append(Stream.of("" + id, name, price.replace('.', mark), note)
                            .map(quoting)
                            .collect(joining(delimiter)));
            rows.add(id + "|'" + name + "'|" + price + "|'" + note + "'");
        }
        byte[] bytes = text.append(random.nextBoolean() ? lineEnd : "")
                .toString()
                .getBytes(Charset.forName(pick(random, CHARSETS)));
        return new Generated(random.nextInt(4) == 0 ? gzip(bytes) : bytes, rows);
    }

    private static UnaryOperator<String> quoting(SplittableRandom random, String delimiter) {
        String quote = pick(random, List.of("\"", "\"", "'"));
        boolean always = quote.equals("'") || random.nextBoolean();
        boolean backslashes = random.nextInt(4) == 0;
        String special = delimiter + quote + "\r\n\\";
        return cell -> {
            String escaped = backslashes
                    ? cell.replace("\\", "\\\\").replace(quote, "\\" + quote)
                    : cell.replace(quote, quote + quote);
            return always || cell.chars().anyMatch(letter -> special.indexOf(letter) >= 0)
                    ? quote + escaped + quote
                    : cell;
        };
    }

    private static String text(SplittableRandom random) {
        return Stream.generate(() -> pick(random, PIECES))
                .limit(random.nextInt(4))
                .collect(joining(" ", "x", ""));
    }

    private static byte[] damage(byte[] sound, SplittableRandom random) {
        byte[] bytes = Arrays.copyOf(sound, random.nextInt(4) == 0 ? random.nextInt(1, sound.length) : sound.length);
        for (int i = random.nextInt(4); i >= 0; i--) {
            bytes[random.nextInt(bytes.length)] = (byte)
                    (random.nextBoolean()
                            ? random.nextInt(256)
                            : pick(random, PIECES).charAt(0));
        }
        return bytes;
    }

    private static <T> T pick(SplittableRandom random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
