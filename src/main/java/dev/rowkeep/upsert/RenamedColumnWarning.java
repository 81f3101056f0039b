package dev.rowkeep.upsert;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.write.model.RunPolicy;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Warns where the input has a column that the table lacked and lacks one that it has, which is how a renamed one looks. */
final class RenamedColumnWarning {
    private static final int MOST_LISTED = 3;
    /** A default such as CURRENT_TIMESTAMP or random() shows that the table is meant to fill the column itself. */
    private static final Pattern COMPUTED_DEFAULT = Pattern.compile("(?i)current_|\\w\\s*\\(");

    private RenamedColumnWarning() {}

    /** Call this after the last row. */
    static void check(PreparedTable prepared, RowSource source, RunPolicy run, Notices notices) {
        List<String> added = prepared.isNew() ? List.of() : Column.names(prepared.newColumns());
        List<String> appeared = Stream.concat(added.stream(), source.listIgnoredColumns().stream())
                .toList();
        if (appeared.isEmpty()) {
            return;
        }
        Table table = prepared.table();
        Set<Column> expected = new HashSet<>(source.listGivenColumns());
        int given = expected.size() - added.size();
        expected.addAll(table.primaryKeyColumns());
        expected.addAll(table.columns(prepared.policy().updates().keep()));
        expected.addAll(table.columns(prepared.policy().updates().touch()));
        Map<String, String> marks =
                run.missingRows() == null ? null : run.missingRows().mark();
        if (marks != null) {
            marks.keySet().forEach(name -> table.findColumn(name).ifPresent(expected::add));
        }
        List<String> absent = table.writableColumns().stream()
                .filter(column -> !expected.contains(column)
                        && !COMPUTED_DEFAULT
                                .matcher(requireNonNullElse(column.defaultSql(), ""))
                                .find())
                .map(Column::name)
                .toList();
        // An input that gives few of the columns is a partial update.
        if (!absent.isEmpty() && absent.size() <= Math.max(given, appeared.size())) {
            notices.warn(
                    Warning.COLUMN_RENAMED,
                    "the input has " + Suggestions.listed(appeared, MOST_LISTED) + ", which " + table.name()
                            + (added.isEmpty() ? " lacks" : " lacked")
                            + ", and does not have " + Suggestions.listed(absent, MOST_LISTED)
                            + ". If a column was renamed, add "
                            + ShellCommand.option(
                                    "--map",
                                    appeared.size() == 1 && absent.size() == 1
                                            ? appeared.get(0) + "=" + absent.get(0)
                                            : "SOURCE=COLUMN"));
        }
    }
}
