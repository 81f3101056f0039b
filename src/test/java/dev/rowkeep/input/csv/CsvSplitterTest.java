package dev.rowkeep.input.csv;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.rowkeep.input.grid.GridRow;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CsvSplitterTest {
    private static final Dialect RFC_4180 =
            new Dialect(',', '"', Dialect.NONE, Dialect.Padding.NONE, Dialect.Dump.NONE);

    @Test
    void splitsStandardCsvAsFastCsvDoes() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            String text = randomText(random, "ab,,\"\"\n\r\\'", 14) + "\n";
            List<GridRow> rows = CsvSplitter.split(text, 0, RFC_4180);
            Optional<List<List<String>>> cells = rows.stream().anyMatch(GridRow::isMalformed)
                    ? Optional.empty()
                    : Optional.of(rows.stream().map(GridRow::cells).toList());
            assertThat(cells).as(text).isEqualTo(splitWithFastCsv(text));
            assertThat(rows.stream().map(GridRow::original).collect(joining())).isEqualTo(text);
        }
    }

    @Test
    void readsBackWhatEachDialectWrites() {
        Random random = new Random(2);
        for (int i = 0; i < 5_000; i++) {
            Dialect dialect = new Dialect(
                    ",;\t|".charAt(random.nextInt(4)),
                    random.nextBoolean() ? '"' : '\'',
                    random.nextBoolean() ? '\\' : Dialect.NONE,
                    Dialect.Padding.values()[random.nextInt(3)],
                    Dialect.Dump.NONE);
            List<String> cells = Stream.generate(() -> randomText(random, "ab ,;\t|\"'\\\n\r", 5))
                    .limit(3)
                    .toList();
            String text = cells.stream().map(dialect::written).collect(joining("" + dialect.delimiter(), "", "\n"));
            assertThat(CsvSplitter.split(text, 0, dialect).stream().map(GridRow::cells))
                    .as("%s in %s", text, dialect)
                    .containsExactly(cells);
        }
    }

    private static String randomText(Random random, String letters, int longest) {
        return random.ints(random.nextInt(longest + 1), 0, letters.length())
                .mapToObj(index -> letters.substring(index, index + 1))
                .collect(joining());
    }

    private static Optional<List<List<String>>> splitWithFastCsv(String text) {
        try {
            return Optional.of(CsvReader.builder()
                    .skipEmptyLines(false)
                    .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .allowUnclosedQuote(false)
                    .ofCsvRecord(text)
                    .stream()
                    .map(CsvRecord::getFields)
                    .toList());
        } catch (CsvParseException broken) {
            return Optional.empty();
        }
    }
}
