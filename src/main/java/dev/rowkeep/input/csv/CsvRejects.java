package dev.rowkeep.input.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.input.FormulaGuard;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.grid.GridRow;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes rejected rows under their header, each as it was written unless a formula in it needs a guard. */
public final class CsvRejects implements RowSource.Rejects {
    private final Writer out;
    private final Supplier<Dialect> dialects;
    private final boolean formulaGuard;

    private CsvRejects(OutputStream out, Supplier<Dialect> dialects, boolean formulaGuard) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        this.dialects = dialects;
        this.formulaGuard = formulaGuard;
    }

    /**
     * @param dialects gives the dialect, whose escapes may be found only while the rows are read
     * @param marked whether to write a byte-order mark, without which Excel takes UTF-8 for a legacy encoding
     */
    public static CsvRejects start(
            OutputStream out, String header, Supplier<Dialect> dialects, boolean formulaGuard, boolean marked)
            throws IOException {
        CsvRejects rejects = new CsvRejects(out, dialects, formulaGuard);
        if (marked) {
            rejects.out.write('\ufeff');
        }
        if (!header.isEmpty()) {
            rejects.add(header);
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
        out.append(formulaGuard ? guarded(row, dialects.get()) : row)
                .append(end == original.length() ? "\n" : original.substring(end));
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    private static String guarded(String text, Dialect dialect) {
        List<GridRow> rows = CsvSplitter.split(text, 0, dialect);
        if (rows.size() != 1
                || rows.get(0).isMalformed()
                || rows.get(0).width() > Limits.COLUMNS
                || dialect.dump() != Dialect.Dump.NONE) {
            // A spreadsheet may start a cell at any separator of a row that it splits in another way.
            return Pattern.compile("[^\\n\\x{" + Integer.toHexString(dialect.delimiter()) + "}]+")
                    .matcher(text)
                    .replaceAll(piece -> Matcher.quoteReplacement(guardedPiece(piece.group(), dialect)));
        }
        List<String> cells = rows.get(0).cells();
        if (cells.stream().allMatch(cell -> guardedCell(cell).equals(cell))) {
            return text;
        }
        String separator = dialect.delimiter() + (dialect.padding() == Dialect.Padding.NONE ? "" : " ");
        return cells.stream().map(cell -> dialect.written(guardedCell(cell))).collect(joining(separator));
    }

    private static String guardedPiece(String piece, Dialect dialect) {
        int start = piece.indexOf(dialect.quote()) == 0 ? 1 : 0;
        return piece.substring(0, start) + guardedCell(piece.substring(start));
    }

    /** A cell that came with its guard keeps just that one, so it reads the same the next time. */
    private static String guardedCell(String cell) {
        return FormulaGuard.isFormula(cell) && FormulaGuard.findQuotedText(cell).isEmpty()
                ? FormulaGuard.guard(cell)
                : cell;
    }
}
