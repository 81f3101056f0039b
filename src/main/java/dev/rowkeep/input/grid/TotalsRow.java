package dev.rowkeep.input.grid;

import dev.rowkeep.input.notation.DecimalMark;
import dev.rowkeep.input.notation.Numerals;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Recognizes a last row that only adds up the rows above it. */
final class TotalsRow {
    private static final List<String> WORDS = List.of("""
            total,totals,grand total,sum,sum total,overall,summe,gesamt,gesamtsumme,gesamtergebnis,\
            insgesamt,totaux,total général,somme,totales,total general,suma,totale,totali,\
            totale complessivo,somma,total geral,soma,totaal,eindtotaal,totalt,summa,i alt,yhteensä,razem,\
            ogółem,celkem,spolu,összesen,ukupno,toplam,genel toplam,σύνολο,итого,всего,сумма,разом,всього,общо,\
            合计,合計,总计,總計,総計,計,합계,총계,รวม,tổng,tổng cộng,jumlah,कुल,\
            المجموع,الإجمالي,\
            סה"כ""".split(","));
    private static final WordSet LABELS =
            new WordSet(Stream.concat(WORDS.stream(), WORDS.stream().map(word -> word.concat(":")))
                    .toList());

    /** A spreadsheet adds doubles, so its sum may be off in the last digits. */
    private static final BigDecimal NOISE = new BigDecimal("1e-12");

    private static final int LONGEST_UNIT = 3;

    private final KeyCells key;

    /** The indexes of the key's cells; without a key, the first column stands in. */
    private final int[] labels;

    TotalsRow(KeyCells key, int firstColumn) {
        this.key = key;
        labels = key.exists() ? key.indexes() : new int[] {firstColumn};
    }

    /** The quick test that every row takes: its key is empty, or is a label for a total that the table does not hold. */
    boolean hasLabel(GridRow row) {
        for (int index : labels) {
            String cell = row.cell(index);
            if (!cell.isBlank() && (!isLabel(cell) || key.isStored(index, cell))) {
                return false;
            }
        }
        return row.width() > 1;
    }

    /** Whether a cell of the row is a word for a total. */
    static boolean hasWord(GridRow row) {
        return row.cells().stream().anyMatch(TotalsRow::isWord);
    }

    /** Whether each number of the last row is the sum of its column, over the rows that the reader gives before it. */
    boolean addsUp(GridRow last, BodyReader above) {
        List<Sum> sums = IntStream.range(0, last.cells().size())
                .filter(index -> Numerals.isAmount(last.cell(index)))
                .boxed()
                .flatMap(index -> Stream.of(DecimalMark.values()).map(mark -> new Sum(index, mark)))
                .toList();
        boolean labelsAreUsual = !key.exists();
        for (GridRow row = above.next();
                row != null && row.line() < last.line() && !sums.isEmpty();
                row = above.next()) {
            boolean subtotal = hasLabel(row) && hasWord(row);
            labelsAreUsual |= hasLabel(row) && !subtotal;
            for (int i = 0; i < sums.size() && !subtotal; i++) {
                sums.get(i).add(row);
            }
        }
        // Where other rows lack their key too, one with a text of its own is a row like them.
        // A longer label may be a name, as Total Recall is, so beside it there may be no text but a unit.
        boolean labelled =
                Arrays.stream(labels).anyMatch(index -> !last.cell(index).isBlank());
        boolean ownText = !hasWord(last)
                && last.cells().stream()
                        .anyMatch(cell -> cell.strip().length() > (labelled ? LONGEST_UNIT : 0)
                                && !Numerals.isAmount(cell)
                                && !isLabel(cell));
        List<Sum> right = sums.stream().filter(sum -> sum.equalsCellOf(last)).toList();
        return !((labelsAreUsual || labelled) && ownText)
                && right.stream().anyMatch(sum -> sum.terms > 1)
                && sums.stream().allMatch(sum -> right.stream().anyMatch(other -> other.index == sum.index));
    }

    /** A word for a total, perhaps before or after others, as in "Transactions Total" and "Total for March". */
    static boolean isLabel(String cell) {
        return isWord(cell) || LABELS.startsOrEnds(cell.strip());
    }

    private static boolean isWord(String cell) {
        return LABELS.contains(cell.strip());
    }

    /** Each word for a total as a table might hold it. */
    static Set<String> spellings() {
        Set<String> spellings = new HashSet<>();
        for (String word : WORDS) {
            String upper = word.toUpperCase(Locale.ROOT);
            String capitalized = upper.charAt(0) + word.substring(1);
            int second = word.indexOf(' ') + 1;
            String title = capitalized.substring(0, second) + upper.charAt(second) + word.substring(second + 1);
            for (String spelling : List.of(word, upper, capitalized, title)) {
                spellings.add(spelling);
                spellings.add(spelling + ":");
            }
        }
        return spellings;
    }

    /** The sum of one column, as one decimal mark reads it. */
    private static final class Sum {
        /** An exponent further out would make the exact sum huge. */
        private static final int LARGEST_SCALE = 400;

        private final int index;
        private final DecimalMark mark;
        private BigDecimal total = BigDecimal.ZERO;
        private long terms;

        Sum(int index, DecimalMark mark) {
            this.index = index;
            this.mark = mark;
        }

        void add(GridRow row) {
            BigDecimal number = number(row);
            if (number != null && number.signum() != 0) {
                total = total.add(number);
                terms++;
            }
        }

        /** A total with decimals may be rounded to them. */
        boolean equalsCellOf(GridRow row) {
            BigDecimal given = number(row);
            if (given == null) {
                return false;
            }
            BigDecimal rounding = given.scale() > 0 ? BigDecimal.valueOf(5, given.scale() + 1) : BigDecimal.ZERO;
            return total.subtract(given)
                            .abs()
                            .compareTo(rounding.max(given.abs().multiply(NOISE)))
                    <= 0;
        }

        private @Nullable BigDecimal number(GridRow row) {
            String plain = Numerals.findAmounts(row.cell(index)).under(mark);
            try {
                BigDecimal number = plain == null || plain.length() > LARGEST_SCALE ? null : new BigDecimal(plain);
                return number != null && Math.abs(number.scale()) <= LARGEST_SCALE ? number : null;
            } catch (NumberFormatException hugeExponent) {
                return null;
            }
        }
    }
}
