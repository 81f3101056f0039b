package dev.rowkeep.write.table;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.VirtualTable;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.RowPolicy;

/** Refuses a full-text table with {@code content=}, which indexes what it is given, but neither stores it nor finds it by a key. */
public final class FullTextCheck {
    private FullTextCheck() {}

    public static void requireText(Table table, RowPolicy policy) {
        String content =
                table.findVirtual().flatMap(VirtualTable::findContentOption).orElse(null);
        if (content != null && !content.isEmpty()) {
            throw Failure.usage(
                    table.name() + " is only the full-text index of " + content
                            + ", so rows written to it would be stored nowhere",
                    "Write to " + content
                            + ". If no trigger keeps the index in step, rebuild it afterwards: INSERT INTO %1$s(%1$s) VALUES ('rebuild')"
                                    .formatted(Sql.quote(table.name())));
        }
        if (content != null && (!policy.append() || !policy.key().isEmpty())) {
            throw Failure.usage(
                    table.name()
                            + " is a contentless full-text index, so it has no values by which to find a stored row",
                    "Write to the table that holds the text, or add to the index with --append and no --key.");
        }
    }
}
