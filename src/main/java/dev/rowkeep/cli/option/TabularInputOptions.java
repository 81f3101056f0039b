package dev.rowkeep.cli.option;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.csv.CsvFile;
import dev.rowkeep.input.csv.CsvRules;
import dev.rowkeep.input.csv.Dialect;
import dev.rowkeep.input.format.InputFile;
import dev.rowkeep.input.format.TextFile;
import dev.rowkeep.input.grid.LayoutRules;
import dev.rowkeep.input.text.ByteSource;
import dev.rowkeep.input.text.TextSource;
import dev.rowkeep.input.xlsx.WorkbookFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for reading CSV and workbooks. */
final class TabularInputOptions {
    private static final int MOST_HEADER_ROWS = 50;
    private static final Map<String, Character> NAMED_CHARACTERS = Map.ofEntries(
            Map.entry("tab", '\t'),
            Map.entry("\\t", '\t'),
            Map.entry("comma", ','),
            Map.entry("semicolon", ';'),
            Map.entry("pipe", '|'),
            Map.entry("space", ' '),
            Map.entry("backslash", '\\'),
            Map.entry("none", Dialect.NONE),
            Map.entry("", Dialect.NONE));

    @Option(
            names = "--sheet",
            order = 407,
            paramLabel = "NAME",
            description = "The sheet to read from a workbook that has several.")
    private @Nullable String sheet;

    @Option(
            names = "--delimiter",
            order = 410,
            paramLabel = "CHAR",
            description = "What separates cells: a character, tab or space. Default: detected.")
    private @Nullable String delimiter;

    @Option(
            names = "--quote",
            order = 420,
            paramLabel = "CHAR",
            description = "What encloses cells: a character or none. Default: detected.")
    private @Nullable String quote;

    @Option(
            names = "--escape",
            order = 430,
            paramLabel = "CHAR",
            description = "What escapes a quote: a character or none; or dump, for the text format of PostgreSQL and"
                    + " MySQL. Default: detected.")
    private @Nullable String escape;

    @Option(
            names = "--skip-lines",
            order = 440,
            paramLabel = "N",
            description = "The number of lines above the header. Default: detected.")
    private @Nullable Integer skipLines;

    @Option(
            names = "--skip-last",
            order = 442,
            paramLabel = "N",
            description = "Leave out the last N lines that are not blank. 0 keeps even totals, comments and repeated"
                    + " headers.")
    private @Nullable Integer skipLast;

    @Option(
            names = "--header-rows",
            order = 445,
            paramLabel = "N",
            description = "The header has N rows, of which the first has the names. Default: 1.")
    private int headerRows = 1;

    @Option(
            names = "--no-header",
            order = 450,
            description = "The first row is data. Cells go to the table's columns in order.")
    private boolean noHeader;

    @Option(
            names = "--columns",
            order = 460,
            paramLabel = "COLUMNS",
            description = "The columns that the cells go to, in place of a header.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--pad", order = 470, description = "Accept short rows. Their missing cells count as not given.")
    private boolean pad;

    @Option(
            names = "--no-formula-guard",
            order = 560,
            description = "Keep the apostrophe in '=A1, and add none in --rejects.")
    private boolean noFormulaGuard;

    /** The number given with {@code --skip-last}, or 0. */
    int skipLast() {
        return requireNonNullElse(skipLast, 0);
    }

    /** Reports a wrong value before any file is opened. */
    void check() {
        csvRules();
        layoutRules(false);
    }

    /** Whether an option says that text is CSV, however it begins. */
    boolean saysCsv() {
        return delimiter != null || requireNonNullElse(skipLines, 0) > 0 || noHeader || !names.isEmpty();
    }

    /** One of the options given that would change what is read from a table, and means nothing to JSON. */
    Optional<String> findGiven() {
        return Stream.of(
                        Map.entry("--delimiter", delimiter != null),
                        Map.entry("--skip-lines", requireNonNullElse(skipLines, 0) > 0),
                        Map.entry("--skip-last", skipLast() > 0),
                        Map.entry("--header-rows", headerRows > 1),
                        Map.entry("--no-header", noHeader),
                        Map.entry("--columns", !names.isEmpty()))
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .findFirst();
    }

    Optional<String> findSheetOption() {
        return Optional.ofNullable(sheet).map(given -> "--sheet");
    }

    /** @param skipsConflicts whether the run commits in spite of conflicts, so that a second table's rows may be such */
    InputFile workbook(Context context, ByteSource bytes, boolean skipsConflicts) {
        return new WorkbookFile(bytes, sheet, layoutRules(skipsConflicts), context.console());
    }

    TextFile csv(Context context, TextSource text, boolean skipsConflicts) {
        return new CsvFile(text, csvRules(), layoutRules(skipsConflicts), context.console());
    }

    private LayoutRules layoutRules(boolean skipsConflicts) {
        if (skipLines != null && skipLines < 0) {
            throw Failure.usage("--skip-lines cannot be " + skipLines, "Give the number of lines above the header.");
        }
        if (skipLast() < 0) {
            throw Failure.usage("--skip-last cannot be " + skipLast, "Give the number of lines below the last row.");
        }
        if (headerRows < 1 || headerRows > MOST_HEADER_ROWS) {
            throw Failure.usage(
                    "--header-rows cannot be " + headerRows,
                    "Give a number from 1 to " + MOST_HEADER_ROWS + ", or use --no-header.");
        }
        if (headerRows > 1 && (noHeader || !names.isEmpty())) {
            throw Failure.usage(
                    "--header-rows does not go with --no-header or --columns",
                    "Pass over the header with --skip-lines.");
        }
        return new LayoutRules(skipLines, skipLast, headerRows, noHeader, names, pad, !noFormulaGuard, skipsConflicts);
    }

    private CsvRules csvRules() {
        boolean dump = "dump".equalsIgnoreCase(escape);
        Character separator = character("--delimiter", delimiter);
        Character quoteMark = character("--quote", quote);
        Character escapeMark = dump ? null : character("--escape", escape);
        if (separator != null
                && (separator == Dialect.NONE || separator.equals(quoteMark) || separator.equals(escapeMark))) {
            throw Failure.usage(
                    "--delimiter needs a character of its own", "Give one that is not the quote or the escape.");
        }
        // A quote that escapes a quote is what CSV does anyway.
        boolean doubles = requireNonNullElse(quoteMark, '"').equals(escapeMark);
        return new CsvRules(separator, quoteMark, doubles ? Character.valueOf(Dialect.NONE) : escapeMark, dump);
    }

    private static @Nullable Character character(String option, @Nullable String text) {
        if (text == null) {
            return null;
        }
        Character named = NAMED_CHARACTERS.get(text.toLowerCase(Locale.ROOT));
        if (named == null && (text.length() > 1 || text.equals("\n") || text.equals("\r"))) {
            throw Failure.usage(
                    option + " cannot be " + text, "Give one character other than a line end, or tab, space or none.");
        }
        return named == null ? Character.valueOf(text.charAt(0)) : named;
    }
}
