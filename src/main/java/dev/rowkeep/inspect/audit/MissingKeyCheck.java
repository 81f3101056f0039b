package dev.rowkeep.inspect.audit;

import dev.rowkeep.inspect.FreeNames;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;

/** Finds tables without a key, and tables whose rowid is not stored in a column. */
final class MissingKeyCheck {
    /** Searching a larger table for a key is slow, so it is done only under --suggest. */
    private static final long MOST_ROWS_TO_SUGGEST = 50_000;

    private MissingKeyCheck() {}

    static List<Finding> check(AuditedTable audited) {
        Table table = audited.table();
        List<Finding> findings = new ArrayList<>();
        if (table.identifyingKeys().isEmpty()) {
            findings.add(audited.finding(
                    Finding.Code.NO_KEY,
                    List.of(),
                    "No primary or unique key covers every row. Nothing stops the same row from being stored twice,"
                            + " and an upsert needs --key.",
                    addKey(audited)));
        }
        if (table.rowid() == Table.Rowid.IMPLICIT && table.findRowidSql().isPresent()) {
            findings.add(audited.finding(
                    Finding.Code.UNSTABLE_ROWID,
                    List.of(),
                    "No INTEGER PRIMARY KEY holds the rowid, so VACUUM may renumber the rows.",
                    table.findPrimaryKey().map(key -> useKey(audited, key)).orElseGet(() -> keepRowids(audited))));
        }
        return findings;
    }

    private static Fix addKey(AuditedTable audited) {
        Table table = audited.table();
        long rows = audited.database().integer("SELECT count(*) FROM " + table.quoted() + " NOT INDEXED");
        if (rows == 0) {
            return audited.byHand(
                    "The table has no rows to suggest a key. Choose its columns, and declare them with keys-add.");
        }
        if (rows > MOST_ROWS_TO_SUGGEST || table.findRowidSql().isEmpty()) {
            return Fix.of(
                    "Find the columns that could be one.", audited.commands().check(table.name(), "--suggest"));
        }
        return new KeySuggester(audited.database(), table)
                .suggest().stream()
                        .findFirst()
                        .map(Column::names)
                        .map(columns -> Fix.of(
                                AuditedTable.columnList(columns)
                                        + " is unique in today's rows. If it always will be, declare it.",
                                audited.commands().addKey(table.name(), Key.Kind.UNIQUE, columns)))
                        .orElseGet(() -> keepRowids(audited));
    }

    private static Fix keepRowids(AuditedTable audited) {
        // Filling a new column would fire update triggers, and a trigger's INSERT without a column list would fail.
        if (!audited.definitionsNamingIt("type = 'trigger'").isEmpty()) {
            return audited.byHand("Rebuild the table with an INTEGER PRIMARY KEY, and adapt the triggers that use it.");
        }
        String name = FreeNames.column(audited.table(), "_id");
        String rowid = audited.table().findRowidSql().orElseThrow();
        return new Fix(
                "Keep the rowids in a new column, as the primary key. Every INSERT in an app must then list its columns.",
                List.of(
                        audited.commands()
                                .write("ALTER TABLE " + audited.quoted() + " ADD COLUMN " + Sql.quote(name)
                                        + " INTEGER"),
                        audited.change("UPDATE " + audited.quoted() + " SET " + Sql.quote(name) + " = " + rowid),
                        audited.commands().addKey(audited.table().name(), Key.Kind.PRIMARY, List.of(name))));
    }

    private static Fix useKey(AuditedTable audited, Key key) {
        return Fix.of(
                "Refer to rows by their primary key. If rowids were stored elsewhere, this translates them.",
                audited.commands()
                        .read("SELECT " + audited.table().findRowidSql().orElseThrow() + ", "
                                + Sql.quoteAll(key.labels()) + " FROM " + audited.quoted()));
    }
}
