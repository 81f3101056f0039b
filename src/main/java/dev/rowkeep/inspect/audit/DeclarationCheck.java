package dev.rowkeep.inspect.audit;

import dev.rowkeep.inspect.FreeNames;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ConflictClause;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds keys whose declaration does not mean what it seems to. See https://sqlite.org/quirks.html. */
final class DeclarationCheck {
    private DeclarationCheck() {}

    static List<Finding> check(AuditedTable audited) {
        Table table = audited.table();
        List<Finding> findings = new ArrayList<>();
        table.keys().stream()
                .filter(key -> key.onConflict().isSilent())
                .forEach(key -> findings.add(conflictClause(audited, key)));
        if (table.rowid() == Table.Rowid.IMPLICIT) {
            table.findPrimaryKey().ifPresent(key -> {
                findNullable(audited, key).ifPresent(findings::add);
                findNotRowidAlias(audited, key).ifPresent(findings::add);
            });
        }
        table.columns().stream()
                .filter(column -> shadowsRowid(table, column))
                .forEach(column -> findings.add(shadowedRowid(audited, column)));
        return findings;
    }

    private static Finding conflictClause(AuditedTable audited, Key key) {
        String effect = key.onConflict() == ConflictClause.REPLACE
                ? "deletes the stored row in silence, with its rowid and its other values"
                : "is dropped in silence";
        return audited.finding(
                Finding.Code.CONFLICT_CLAUSE,
                key.labels(),
                AuditedTable.columnList(key.labels()) + " is declared ON CONFLICT " + key.onConflict()
                        + ". In other programs, a write that repeats a value " + effect
                        + ". rowkeep's upserts report a conflict instead.",
                RebuildScript.offer(
                        audited,
                        Fix.of(
                                "Unless an app relies on that, rebuild the table without the clause.",
                                RebuildScript.withoutConflictClauses(audited))));
    }

    private static Optional<Finding> findNullable(AuditedTable audited, Key key) {
        List<Column> nullable =
                key.columns().stream().filter(column -> !column.notNull()).toList();
        if (nullable.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(audited.finding(
                Finding.Code.NULLABLE_KEY,
                Column.names(nullable),
                "The primary key " + AuditedTable.columnList(key.labels())
                        + " lacks NOT NULL, so SQLite accepts any number of rows without a key.",
                new Fix(
                        "Forbid NULL, once no row holds one.",
                        nullable.stream()
                                .map(column -> audited.commands()
                                        .write("ALTER TABLE " + audited.quoted() + " ALTER COLUMN " + column.quoted()
                                                + " SET NOT NULL"))
                                .toList())));
    }

    private static Optional<Finding> findNotRowidAlias(AuditedTable audited, Key key) {
        Column column = key.columns().get(0);
        if (key.terms().size() > 1 || column.affinity() != Affinity.INTEGER) {
            return Optional.empty();
        }
        String declared =
                column.declaredType().equalsIgnoreCase("INTEGER") ? "INTEGER PRIMARY KEY DESC" : column.declaredType();
        String notInteger = column.quoted() + " IS NOT NULL AND typeof(" + column.quoted() + ") <> typeof(0)";
        Fix fix = audited.hasRow(notInteger)
                ? Fix.of(
                        "Some keys are not integers. List and correct them, then check again.",
                        audited.list(notInteger))
                : RebuildScript.offer(
                        audited,
                        Fix.of(
                                "Unless something stores the rowids, rebuild the table with INTEGER PRIMARY KEY. Each row gets its key as its rowid.",
                                RebuildScript.withRowidAlias(audited, column)));
        return Optional.of(audited.finding(
                Finding.Code.NOT_ROWID_ALIAS,
                key.labels(),
                column.name() + " is declared " + declared
                        + ", so it is not the rowid. An insert that omits it gets no new number,"
                        + " and last_insert_rowid() is not its value.",
                fix));
    }

    private static boolean shadowsRowid(Table table, Column column) {
        return table.rowid() != Table.Rowid.NONE
                && Table.ROWID_NAMES.stream().anyMatch(name -> Sql.sameName(name, column.name()))
                && !table.isRowidAlias(column);
    }

    private static Finding shadowedRowid(AuditedTable audited, Column column) {
        return audited.finding(
                Finding.Code.SHADOWED_ROWID,
                List.of(column.name()),
                "The column " + column.name() + " hides SQLite's own " + column.name()
                        + ", so a tool that finds rows by that name can change the wrong ones.",
                rename(audited, column));
    }

    /** A rebuild is offered only if nothing else names the column, since any such use would then mean the rowid. */
    private static Fix rename(AuditedTable audited, Column column) {
        long mentions = audited.definitionsNamingIt("sql NOTNULL").stream()
                .flatMap(List::stream)
                .filter(token -> Sql.sameName(token.unquoted(), column.name()))
                .count();
        String better = FreeNames.column(audited.table(), column.name() + "_value");
        return mentions == 1 && audited.table().findRowidSql().isPresent()
                ? RebuildScript.offer(
                        audited,
                        Fix.of(
                                "Rebuild the table with the column renamed to " + better
                                        + ", and change the programs that use it.",
                                RebuildScript.withName(audited, column, better)))
                : audited.byHand("See what uses the column, then rebuild the table with another name for it.");
    }
}
