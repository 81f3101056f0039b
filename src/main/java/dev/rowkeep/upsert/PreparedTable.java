package dev.rowkeep.upsert;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.TableForInput;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.parents.Lookup;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.model.LookupPolicy;
import dev.rowkeep.write.model.RowPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The table that an input goes into, created or widened for it if the user asked for that.
 *
 * @param table with its rowid as a last column, if the key names that
 * @param policy with the INTEGER PRIMARY KEY in its key where that stands for the rowid
 * @param newColumns the columns that were created for the input
 */
record PreparedTable(
        Schema schema, Table table, RowPolicy policy, List<Lookup> lookups, boolean isNew, List<Column> newColumns) {
    /** Call this inside the run's transaction, so that a rollback also undoes the change to the schema. */
    static PreparedTable of(
            Database database,
            String name,
            boolean create,
            Input input,
            RowPolicy typed,
            LookupPolicy lookups,
            Notices notices) {
        Schema schema = Schema.readForUpsert(database);
        Table old = create ? schema.findTable(name).orElse(null) : schema.table(name);
        TableCreator creator = new TableCreator(database, input, parse(lookups, schema, old), notices);
        boolean changed = old == null;
        if (old == null) {
            creator.create(name, typed);
        } else if (input.addsColumns()) {
            PreparedTable stored =
                    new PreparedTable(schema, old, typed, List.of(), false, List.of()).resolveRowid(database, input);
            changed = creator.addColumns(old, stored.forInput(database));
        }
        Schema current = changed ? Schema.readForUpsert(database) : schema;
        Table table = current.table(name);
        List<Column> added = table.columns().stream()
                .skip(old == null ? 0 : old.columns().size())
                .toList();
        PreparedTable prepared = new PreparedTable(
                        current, table, typed, parse(lookups, current, table), old == null, added)
                .resolveRowid(database, input);
        if (typed.wholeRow() && old != null) {
            prepared.refuseToCompareNewColumns(database);
        }
        return old == null || typed.choosesMatching() ? prepared : prepared.forExport(database, input, notices);
    }

    /** No stored row has a value in a new column, so {@code --whole-row} would add each of them again. */
    private void refuseToCompareNewColumns(Database database) {
        List<Column> compared = new ArrayList<>(newColumns);
        compared.removeAll(policy.updates().uncompared(table));
        if (!compared.isEmpty() && database.hasRow("SELECT 1 FROM " + table.quoted())) {
            throw Failure.usage(
                    "--whole-row would take the stored rows for new ones, since they lack "
                            + String.join(", ", Column.names(compared)),
                    "Leave that out of the comparison with " + ShellCommand.option("--keep", Column.names(compared))
                            + ", in later runs too.");
        }
    }

    /** Takes the rowid for the key, if the table has no other and the input starts with it, as an export does. */
    private PreparedTable forExport(Database database, Input input, Notices notices) {
        // Looking for a NULL in a key of several columns may take a scan, which would slow every run.
        if (table.identifyingKeys().stream().anyMatch(key -> key.columns().size() > 1)) {
            return this;
        }
        Optional<String> rowid = table.findRowidKey(database)
                .map(Column::name)
                .filter(name -> input.startsWithColumn(forInput(database), name));
        if (rowid.isEmpty()) {
            return this;
        }
        notices.note(table.name() + " has no key for every row, so rows are found by the input's " + rowid.get());
        return withKey(List.of(rowid.get())).resolveRowid(database, input);
    }

    TableForInput forInput(Database database) {
        TableForInput target = TableForInput.of(database, table, Names.split(policy.key(), table.columnNames()));
        for (Lookup lookup : lookups) {
            Optional<Column> column = table.findColumn(lookup.column());
            target = column.isEmpty() ? target : target.withLookup(column.get(), lookup.parent(), lookup.key());
        }
        return target;
    }

    /** Tells the step what its report must say of the table. */
    void describeIn(Step step) {
        if (!newColumns.isEmpty()) {
            step.remark(newColumns.stream()
                    .map(column -> (column.name() + " " + column.declaredType()).strip())
                    .collect(Collectors.joining(", ", isNew ? "New table: " : "New columns: ", ".")));
        }
        if (isNew) {
            step.noteCreatedTable();
        } else {
            step.noteAddedColumns(Column.names(newColumns));
        }
        if (policy.append()) {
            step.noteAppends();
        }
    }

    /** The tables that the run writes directly. */
    Stream<Table> writtenTables(LookupPolicy policy) {
        Stream<Table> parents = lookups.stream()
                .filter(lookup -> policy.createParents())
                .map(Lookup::parent)
                .filter(parent -> !parent.name().equals(table.name()))
                .distinct();
        return Stream.concat(Stream.of(table), parents);
    }

    private static List<Lookup> parse(LookupPolicy policy, Schema schema, @Nullable Table child) {
        return policy.lookups().stream()
                .map(typed -> Lookup.parse(typed, schema, child))
                .toList();
    }

    /** Makes the rowid a column, if the key names it and no INTEGER PRIMARY KEY can stand for it. */
    private PreparedTable resolveRowid(Database database, Input input) {
        List<String> key = Names.split(policy.key(), table.columnNames());
        String rowid = key.stream().filter(table::isRowidName).findFirst().orElse(null);
        if (rowid == null) {
            return this;
        }
        if (table.rowid() == Table.Rowid.NONE) {
            throw Failure.usage(
                    table.name() + " has no rowid, since it is "
                            + (table.type() == Table.Type.VIEW ? "a view" : "declared WITHOUT ROWID"),
                    "Name the columns that identify a row with --key.");
        }
        Optional<Column> alias = table.findRowidAlias();
        // SELECT rowid names its result after an INTEGER PRIMARY KEY, so an export may have either name, or both.
        if (alias.isPresent()
                && input.findNewColumns(TableForInput.of(database, table, List.of())).stream()
                        .noneMatch(column -> Sql.sameName(column.name(), rowid))) {
            List<String> byAlias = key.stream()
                    .map(part -> Sql.quote(part.equals(rowid) ? alias.get().name() : part))
                    .toList();
            return withKey(byAlias);
        }
        return new PreparedTable(schema, table.withRowidColumn(rowid), policy, lookups, isNew, newColumns);
    }

    private PreparedTable withKey(List<String> key) {
        return new PreparedTable(schema, table, policy.withKey(key), lookups, isNew, newColumns);
    }
}
