package dev.rowkeep.cli.option;

import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.input.rows.InputRules;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that tie an input's columns to a table's. */
final class ColumnOptions {
    @Option(
            names = "--map",
            order = 310,
            paramLabel = "SOURCE=COLUMN",
            description = "Rename an input column. In JSON, user.name reaches a nested field.")
    private List<String> renames = new ArrayList<>();

    @Option(
            names = "--extra-columns",
            order = 320,
            paramLabel = "ACTION",
            description = "For a column that the table lacks: fail (default), ignore or add.")
    private ColumnRules.Extra extra = ColumnRules.Extra.FAIL;

    @Option(
            names = "--type",
            order = 330,
            paramLabel = "COLUMN=TYPE",
            description = "The type of a new column. Default: one that loses none of its values.")
    private List<String> types = new ArrayList<>();

    @Option(
            names = "--as",
            order = 340,
            paramLabel = "COLUMN=FORM",
            description = "How to store a column: dates as unix, unix-ms, unix-us, unix-ns, cocoa, webkit or julian"
                    + " (UTC unless they name a zone); blobs from hex, base64 or uuid; percent; date:PATTERN, such as"
                    + " date:dd/MM/yyyy; or text.")
    private List<String> forms = new ArrayList<>();

    @Option(
            names = "--drop",
            order = 308,
            paramLabel = "COLUMNS",
            description = "Leave these columns of the input out, before --map.")
    private List<String> dropped = new ArrayList<>();

    @Option(
            names = "--compute",
            order = 350,
            paramLabel = "COLUMN=SQL",
            description =
                    "Give a column the value of an expression over the input's fields, such as 'total=price * qty'. May be repeated.")
    private List<String> computed = new ArrayList<>();

    @Option(
            names = "--filter",
            order = 360,
            paramLabel = "SQL",
            description =
                    "Skip the rows for which this expression over the input's fields is not true. May be repeated.")
    private List<String> filters = new ArrayList<>();

    InputRules.Shape shape() {
        return new InputRules.Shape(Assignments.parse("--compute", "COLUMN=SQL", computed), filters, dropped);
    }

    ColumnRules rules() {
        return new ColumnRules(
                Assignments.parse("--map", "SOURCE=COLUMN", renames),
                extra,
                Assignments.parse("--type", "COLUMN=TYPE", types),
                Assignments.parse("--as", "COLUMN=FORM", forms));
    }
}
