package dev.rowkeep.input.rows;

import dev.rowkeep.input.Field;
import dev.rowkeep.input.cell.CellRules;
import dev.rowkeep.input.column.ColumnRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about the columns and values of an input, whatever its format.
 *
 * @param constants the text that every row gets in a column, by the column's name
 * @param fileColumn the column that gets the name of each row's file
 */
public record InputRules(
        ColumnRules columns,
        CellRules cells,
        Map<String, String> constants,
        @Nullable String fileColumn,
        Shape shape) {
    /**
     * What changes a row before its fields go to columns.
     *
     * @param computed an SQL expression by the name of its column
     * @param dropped lists of the input's names, as they were typed
     */
    public record Shape(Map<String, String> computed, List<String> filters, List<String> dropped) {}

    InputRules withColumns(ColumnRules other) {
        return new InputRules(other, cells, constants, fileColumn, shape);
    }

    /** A value that an option gives to every row of a file. Its name is a column's, so {@code --map} leaves it alone. */
    record Constant(String option, Field field) {}

    List<Constant> constantsOf(String file) {
        List<Constant> all = new ArrayList<>();
        constants.forEach((name, text) -> all.add(new Constant("--set", new Field(name, Field.Kind.UNTYPED, text))));
        if (fileColumn != null) {
            all.add(new Constant("--file-column", new Field(fileColumn, Field.Kind.STRING, file)));
        }
        return all;
    }
}
