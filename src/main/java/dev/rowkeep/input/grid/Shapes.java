package dev.rowkeep.input.grid;

import dev.rowkeep.input.Limits;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.Numerals;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What cells, rows and columns look like: names, values or labels. */
public final class Shapes {
    private static final Set<String> PLACEHOLDERS = Set.of(
            "n/a", "#n/a", "na", "n.a.", "nan", "null", "none", "nil", "unknown", "tbd", "tba", "missing", "\\n", "-",
            "?");

    private Shapes() {}

    /** Whether the cell is a number, an amount, or a date or time in digits. */
    public static boolean isValue(String cell) {
        boolean digits = false;
        boolean letters = false;
        for (int i = 0; i < cell.length(); i++) {
            digits |= Character.isDigit(cell.charAt(i));
            letters |= Character.isLetter(cell.charAt(i));
        }
        return digits && (!letters || Numerals.isNumber(cell) || Dates.isIsoDate(cell));
    }

    /** Whether the row could be a header. Years may be names, and some names may repeat. */
    public static boolean looksLikeNames(GridRow row) {
        List<String> names =
                row.cells().stream().filter(cell -> !cell.isBlank()).toList();
        return !names.isEmpty()
                && Set.copyOf(names).size() * 2 > names.size()
                && !Numerals.isNumber(names.get(0))
                && names.stream()
                        .allMatch(
                                name -> !Numerals.isNumber(name) || name.strip().matches("(19|20)\\d\\d"));
    }

    /** Whether the row has a name without digits above a column whose cells all have some, and no value above values. */
    public static boolean namesValues(GridRow row, List<GridRow> below) {
        return columnsOf(Shapes::hasDigit, below, row.width()).stream()
                        .anyMatch(index -> !row.cell(index).isBlank()
                                && (!hasDigit(row.cell(index)) || isNameAboveValues(row, below, index)))
                && valueColumns(below, row.width()).stream().noneMatch(index -> isValue(row.cell(index)));
    }

    /** The cells at an index of the rows, without the blank ones. */
    public static List<String> column(List<GridRow> rows, int index) {
        return rows.stream()
                .map(row -> row.cell(index))
                .filter(cell -> !cell.isBlank())
                .toList();
    }

    /** The indexes below {@code width} at which the rows hold nothing but numbers. */
    public static List<Integer> numberColumns(List<GridRow> rows, int width) {
        return columnsOf(Numerals::isNumber, rows, width);
    }

    static List<Integer> valueColumns(List<GridRow> rows, int width) {
        return columnsOf(Shapes::isValue, rows, width);
    }

    /** Whether the cell is filled, and neither is a value nor stands for a missing one. */
    static boolean isWord(String cell) {
        return !cell.isBlank()
                && !isValue(cell)
                && !PLACEHOLDERS.contains(cell.strip().toLowerCase(Locale.ROOT));
    }

    /** Whether no cell is a value, or stands for a missing one. */
    static boolean hasOnlyWords(GridRow row) {
        for (String cell : row.cells()) {
            if (!cell.isBlank() && !isWord(cell)) {
                return false;
            }
        }
        return true;
    }

    /** Whether the row starts like a detail of an export, such as "Account:" or "# Date". */
    static boolean hasLabel(GridRow row) {
        return row.cell(0).startsWith("# ") || row.cell(0).stripTrailing().endsWith(":");
    }

    /** How many of the row's cells are among the names. */
    static int countNames(GridRow row, Predicate<String> known) {
        return (int) row.cells().stream().distinct().filter(known).count();
    }

    /** The most common width of the well-formed rows; of two that are equally common, the greater. 0 without rows. */
    static int usualWidth(List<GridRow> rows) {
        Map<Integer, Integer> counts = new HashMap<>(Map.of(0, 0));
        int usual = 0;
        int most = 0;
        for (GridRow row : rows) {
            int count = row.isMalformed() ? 0 : counts.getOrDefault(row.width(), 0) + 1;
            counts.put(row.width(), count);
            if (count > most || (count == most && row.width() > usual)) {
                usual = row.width();
                most = count;
            }
        }
        return usual;
    }

    private static boolean isNameAboveValues(GridRow row, List<GridRow> below, int index) {
        return !isValue(row.cell(index)) && column(below, index).stream().allMatch(Shapes::isValue);
    }

    private static boolean hasDigit(String cell) {
        return cell.chars().anyMatch(Character::isDigit);
    }

    private static List<Integer> columnsOf(Predicate<String> test, List<GridRow> rows, int width) {
        return IntStream.range(0, Math.min(width, Limits.COLUMNS))
                .filter(index -> {
                    List<String> cells = column(rows, index);
                    return !cells.isEmpty() && cells.stream().allMatch(test);
                })
                .boxed()
                .toList();
    }
}
