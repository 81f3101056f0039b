package dev.rowkeep.alter;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.inspect.FreeNames;
import dev.rowkeep.inspect.audit.FaultyRows;
import dev.rowkeep.inspect.audit.ProposedKey;
import dev.rowkeep.room.RoomWarning;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.WriteRun;
import java.util.List;

/** Adds one key in one transaction, after testing the rows against it. */
public final class KeyAddition {
    /**
     * What the user asked for.
     *
     * @param kind primary or unique
     * @param renumber whether rows may get other rowids
     */
    public record Request(String table, Key.Kind kind, List<String> columns, boolean renumber, boolean dryRun) {}

    /**
     * What became of a request for a key.
     *
     * @param rows how many rows the table has
     * @param renumbered how many of them got another rowid
     * @param sql the statements that made the change, or that would
     */
    public record Report(
            String table,
            Key.Kind kind,
            List<String> columns,
            State state,
            long rows,
            long renumbered,
            FaultyRows duplicates,
            FaultyRows nulls,
            List<String> sql) {}

    public enum State {
        ADDED,
        /** A dry run succeeded. */
        POSSIBLE,
        /** The table had this key already. */
        EXISTS,
        /** Duplicates or NULLs are in the way. */
        REFUSED
    }

    private final Database database;
    private final Request request;
    private final Table table;
    private final List<Column> columns;
    private final long rows;

    private KeyAddition(Database database, Request request) {
        this.database = database;
        this.request = request;
        this.table = requireOrdinary(Schema.read(database).table(request.table()));
        this.columns = table.columns(request.columns()).stream().distinct().toList();
        this.rows = database.integer("SELECT count(*) FROM " + table.quoted() + " NOT INDEXED");
    }

    public static Report run(Database database, Request request, Notices notices) {
        PageCache.enlargeModestly(database);
        TableRebuild.BEFORE.forEach(database::execute); // Inside a transaction, foreign keys cannot be turned off.
        try (WriteRun run = WriteRun.begin(database, request.dryRun(), notices)) {
            Report report = new KeyAddition(database, request).add(notices);
            if (report.state() == State.ADDED || report.state() == State.POSSIBLE) {
                run.commit();
            }
            return report;
        }
    }

    private Report add(Notices notices) {
        if (table.keys().stream().anyMatch(this::isRequested)) {
            return report(State.EXISTS, 0, List.of());
        }
        boolean primary = request.kind() == Key.Kind.PRIMARY;
        if (primary) {
            requirePrimaryKeyAllowed();
        }
        ProposedKey proposed = new ProposedKey(database, table, columns);
        FaultyRows duplicates = proposed.duplicates();
        FaultyRows nulls = proposed.nulls();
        if (duplicates.exist() || nulls.exist()) {
            return new Report(
                    table.name(), request.kind(), names(), State.REFUSED, rows, 0, duplicates, nulls, List.of());
        }
        Report report = primary ? addPrimaryKey(notices) : addIndex();
        RoomWarning.schemaChanged(database, "adding a key to " + table.name(), notices);
        return report;
    }

    private Report addPrimaryKey(Notices notices) {
        TableRebuild rebuild =
                new TableRebuild(database, table, columns, FreeNames.object(database, "new_" + table.name()));
        long renumbered = rebuild.countRenumbered();
        if (renumbered > 0 && !request.renumber()) {
            throw Failure.usage(
                    columns.get(0).name()
                            + " is an INTEGER column, so as the primary key it would become the rowid, and "
                            + renumbered + " of " + rows + " rows would get another one",
                    "Allow that with --renumber, or keep the rowids by using --unique instead.");
        }
        return report(success(), renumbered, rebuild.run(renumbered > 0, notices));
    }

    private Report addIndex() {
        String name = FreeNames.object(database, table.name() + "_" + String.join("_", names()) + "_unique");
        String sql = "CREATE UNIQUE INDEX " + Sql.quote(name) + " ON " + Sql.quote(table.name()) + " ("
                + Sql.quoteAll(names()) + ")";
        database.execute(sql);
        return report(success(), 0, List.of(sql));
    }

    private boolean isRequested(Key key) {
        return (key.kind() == Key.Kind.PRIMARY || key.kind() == request.kind()) && key.isOn(columns);
    }

    private void requirePrimaryKeyAllowed() {
        table.findPrimaryKey().ifPresent(key -> {
            throw Failure.usage(
                    table.name() + " already has the primary key (" + String.join(", ", key.labels()) + ")",
                    "A table has only one. Add another key with --unique.");
        });
        columns.stream().filter(Column::isGenerated).findFirst().ifPresent(column -> {
            throw Failure.usage(
                    column.name() + " is a generated column, which SQLite does not allow in a primary key",
                    "Use --unique instead.");
        });
    }

    private static Table requireOrdinary(Table table) {
        if (table.type() != Table.Type.TABLE || Sql.fold(table.name()).startsWith("sqlite_")) {
            String what = switch (table.type()) {
                case VIEW -> "a view";
                case VIRTUAL -> "a virtual table";
                case SHADOW -> "part of a virtual table";
                case TABLE -> "SQLite's own table";
            };
            throw Failure.usage(
                    table.name() + " is " + what + ", which cannot be given a key", "Name an ordinary table.");
        }
        return table;
    }

    private State success() {
        return request.dryRun() ? State.POSSIBLE : State.ADDED;
    }

    private Report report(State state, long renumbered, List<String> sql) {
        return new Report(
                table.name(), request.kind(), names(), state, rows, renumbered, FaultyRows.NONE, FaultyRows.NONE, sql);
    }

    private List<String> names() {
        return Column.names(columns);
    }
}
