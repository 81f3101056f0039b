package dev.rowkeep.input.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.input.FormulaGuard;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.csv.split.CsvRecord;
import dev.rowkeep.input.csv.split.Dialect;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes rejected rows under their header, each as it was written unless a formula in it needs a guard. */
final class CsvRejects implements RowSource.Rejects {
    private final Writer out;
    private final Dialect dialect;
    private final boolean formulaGuard;

    private CsvRejects(OutputStream out, Dialect dialect, boolean formulaGuard) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        this.dialect = dialect;
        this.formulaGuard = formulaGuard;
    }

    /** @param marked whether to write a byte-order mark, without which Excel takes UTF-8 for a legacy encoding */
    static CsvRejects start(OutputStream out, FileLayout layout, boolean formulaGuard, boolean marked)
            throws IOException {
        CsvRejects rejects = new CsvRejects(out, layout.dialect(), formulaGuard);
        if (marked) {
            rejects.out.write('\ufeff');
        }
        if (!layout.headerText().isEmpty()) {
            rejects.add(layout.headerText());
        }
        return rejects;
    }

    @Override
    public void add(String original) throws IOException {
        int end = original.length();
        while (end > 0 && (original.charAt(end - 1) == '\n' || original.charAt(end - 1) == '\r')) {
            end--;
        }
        String row = original.substring(0, end);
        out.append(formulaGuard ? guarded(row) : row).append(end == original.length() ? "\n" : original.substring(end));
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    private String guarded(String row) {
        String delimiter = String.valueOf(dialect.delimiter());
        List<CsvRecord> records = Sample.parse(row, dialect);
        if (records.size() != 1
                || records.get(0).damage() != null
                || records.get(0).width() > Limits.COLUMNS) {
            // A spreadsheet may start a cell at any separator of a broken row.
            return Pattern.compile("[^\\x{" + Integer.toHexString(dialect.delimiter()) + "}]+")
                    .matcher(row)
                    .replaceAll(piece -> Matcher.quoteReplacement(guardedPiece(piece.group())));
        }
        List<String> cells = records.get(0).cells();
        if (cells.stream().noneMatch(FormulaGuard::isFormula)) {
            return row;
        }
        String separator = delimiter + (dialect.padding() == Dialect.Padding.NONE ? "" : " ");
        return cells.stream().map(cell -> written(guardedCell(cell))).collect(joining(separator));
    }

    private String guardedPiece(String piece) {
        int start = piece.indexOf(dialect.quote()) == 0 ? 1 : 0;
        return piece.substring(0, start) + guardedCell(piece.substring(start));
    }

    /** A cell that came with its guard keeps just that one, so it reads the same the next time. */
    private static String guardedCell(String cell) {
        return FormulaGuard.isFormula(cell) ? FormulaGuard.guard(cell) : cell;
    }

    private String written(String cell) {
        String special = "\r\n" + dialect.delimiter() + dialect.quote() + dialect.escape();
        boolean bare = cell.chars().noneMatch(letter -> special.indexOf(letter) >= 0)
                && cell.strip().equals(cell);
        return bare || dialect.quote() == Dialect.NONE ? cell : dialect.quoted(cell);
    }
}
