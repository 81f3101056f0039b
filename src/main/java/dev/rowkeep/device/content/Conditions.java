package dev.rowkeep.device.content;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;

/** SQL for {@code --where}. The content command cannot bind values there, so they go in as literals. */
final class Conditions {
    private Conditions() {}

    /** As plain as possible, since some providers, the one for settings among them, parse it themselves. */
    static String matching(List<Column> key, Row row) {
        return Sql.join(key, column -> matching(column, requireNonNull(row.cell(column))), " AND ");
    }

    static String holding(Column column, Value value) {
        return name(column) + (value.isNull() ? " IS NULL" : "=" + value.literal() + " COLLATE BINARY");
    }

    /** Digits from the shell may stand for a number in a column without affinity, but 007 must never find '7'. */
    private static String matching(Column column, Cell cell) {
        String equal = name(column) + "=" + cell.value().literal();
        return cell.alternatives().stream()
                .filter(number -> cell.value().equals(Value.of(number.literal())))
                .findFirst()
                .map(number -> "(" + equal + " OR " + name(column) + "=" + number.literal() + ")")
                .orElse(equal);
    }

    private static String name(Column column) {
        return column.name().matches("[A-Za-z_]\\w*") ? column.name() : column.quoted();
    }
}
