package dev.rowkeep.cli.command;

import dev.rowkeep.failure.Failure;
import picocli.CommandLine.Option;

/** How rows are written as CSV or TSV. */
final class CsvOutputOptions {
    @Option(
            names = "--no-formula-guard",
            order = 40,
            description = "In CSV and TSV, put no apostrophe before text that a spreadsheet would run.")
    private boolean noFormulaGuard;

    @Option(
            names = "--bom",
            order = 50,
            description = "Start CSV or TSV with a byte order mark, without which Excel garbles accents.")
    private boolean byteOrderMark;

    /** @param howToChoose the start of a sentence that says how to get CSV */
    void check(boolean delimited, String howToChoose) {
        if (byteOrderMark && !delimited) {
            throw Failure.usage("--bom is only for CSV and TSV", howToChoose + ", or leave it out.");
        }
    }

    boolean formulaGuard() {
        return !noFormulaGuard;
    }

    boolean byteOrderMark() {
        return byteOrderMark;
    }
}
