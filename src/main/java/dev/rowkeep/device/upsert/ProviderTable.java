package dev.rowkeep.device.upsert;

import dev.rowkeep.device.content.ContentUri;
import dev.rowkeep.device.content.Selection;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.NewColumn;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ConflictClause;
import dev.rowkeep.schema.Table;
import java.util.ArrayList;
import java.util.List;

/** A provider has no schema to read. This stands in for it: the input's columns, without affinity, so values go as given. */
public record ProviderTable(Table table, List<Column> key) {
    public static ProviderTable of(ContentUri uri, Input input, List<String> keyNames) {
        List<Column> columns = new ArrayList<>();
        for (NewColumn column : input.findNewColumns(List.of())) {
            columns.add(new Column(
                    columns.size(),
                    column.name(),
                    "",
                    Affinity.NONE,
                    "BINARY",
                    false,
                    ConflictClause.ABORT,
                    null,
                    null));
        }
        Table table = new Table(
                uri.toString(),
                Table.Type.VIEW,
                Table.Rowid.NONE,
                false,
                columns,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                "");
        Selection.requireUsable(table.columnNames());

        List<Column> key = keyNames.stream()
                .map(name -> table.findColumn(name)
                        .orElseThrow(() -> Failure.usage(
                                input.name() + " does not give the key column " + name,
                                Suggestions.advise(name, table.columnNames(), "given columns"))))
                .distinct()
                .toList();
        return new ProviderTable(table, key);
    }
}
