package dev.rowkeep.input.csv;

import dev.rowkeep.input.RejectsOptions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says what was detected of a dialect: as phrases for a note, and as options. */
final class DialectFindings {
    private DialectFindings() {}

    /**
     * @param rival another separator that splits every row evenly
     * @param newTable whether no column names confirm the dialect
     */
    static List<String> describe(DialectTrial trial, @Nullable Character rival, CsvRules rules, boolean newTable) {
        Dialect dialect = trial.dialect();
        List<String> findings = new ArrayList<>();
        if (dialect.delimiter() == Dialect.ONE_COLUMN) {
            findings.add("one column with commas in its values");
        } else if (rival != null && newTable) {
            findings.add(describeDelimiter(dialect.delimiter()) + " between cells (with --delimiter, "
                    + describeDelimiter(rival) + " would split every row too)");
        } else if (rules.delimiter() == null && dialect.delimiter() != ',') {
            findings.add(describeDelimiter(dialect.delimiter()) + " between cells");
        } else if (rules.delimiter() == null && newTable && maySplitAtSpaces(trial)) {
            findings.add("one column (--delimiter space would make several)");
        }
        if (dialect.padding() != Dialect.Padding.NONE) {
            findings.add("spaces as padding");
        }
        if (rules.quote() == null
                && dialect.quote() != '"'
                && dialect.delimiter() != '"'
                && dialect.dump() == Dialect.Dump.NONE) {
            findings.add(dialect.quote() == '\'' ? "single quotes" : "quotes as plain text");
        }
        if (rules.escape() == null && !rules.dump()) {
            findings.addAll(describeEscapes(dialect));
        }
        return findings;
    }

    static List<String> describeEscapes(Dialect dialect) {
        return switch (dialect.dump()) {
            case ESCAPES ->
                List.of("the text format of PostgreSQL and MySQL (\\N is NULL; --escape none keeps backslashes)");
            case NULLS -> List.of("\\N for NULL (--escape none keeps it)");
            case NONE -> dialect.escape() == Dialect.NONE ? List.of() : List.of("backslash escapes");
        };
    }

    /** Adds what was detected, and what neither the header nor the rejected rows are sure to show again. */
    static void addOptions(
            Dialect dialect, String header, CsvRules rules, RejectsOptions.Symbols inRejects, RejectsOptions options) {
        char delimiter = dialect.delimiter();
        if (rules.delimiter() == null && header.isEmpty() && delimiter != Dialect.ONE_COLUMN) {
            options.add("--delimiter", delimiter == '\t' ? "tab" : String.valueOf(delimiter), true);
        }
        if (dialect.padding() != Dialect.Padding.NONE && !header.isEmpty() && !header.contains(delimiter + " ")) {
            options.add("--trim", "", true);
        }
        boolean isDump = dialect.dump() == Dialect.Dump.ESCAPES;
        if (rules.quote() == null && !rules.dump() && delimiter != '"') {
            char usual = isDump ? Dialect.NONE : '"';
            options.add(
                    "--quote",
                    asArgument(dialect.quote()),
                    dialect.quote() != usual || (!isDump && inRejects.openingApostrophe()));
        }
        boolean backslashMatters =
                dialect.escape() != Dialect.NONE || dialect.dump() != Dialect.Dump.NONE || inRejects.backslash();
        if (rules.escape() == null && !rules.dump() && backslashMatters) {
            options.add("--escape", isDump ? "dump" : asArgument(dialect.escape()), true);
            if (dialect.dump() == Dialect.Dump.NULLS) {
                options.add("--null", "\\N", true);
            }
        }
    }

    private static String asArgument(char character) {
        return character == Dialect.NONE ? "none" : String.valueOf(character);
    }

    static String describeDelimiter(char delimiter) {
        return switch (delimiter) {
            case ',' -> "commas";
            case ';' -> "semicolons";
            case '\t' -> "tabs";
            case '|' -> "pipes";
            case ' ' -> "spaces";
            default -> "\"" + delimiter + "\"";
        };
    }

    /** Whether a file of one column has its header's words aligned, or as many words in nearly every row. */
    private static boolean maySplitAtSpaces(DialectTrial trial) {
        String header = trial.first().cell(0).strip();
        int words = header.split(" +").length;
        if (trial.width() > 1 || words < 2 || trial.below().size() < (words > 2 ? 1 : 2)) {
            return false;
        }
        long wordy = trial.below().stream()
                .filter(row -> row.cell(0).strip().split(" +").length >= words)
                .count();
        return header.contains("  ") || wordy * 10 >= trial.below().size() * 9L;
    }
}
