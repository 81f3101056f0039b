package dev.rowkeep.upsert;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.NewColumn;
import dev.rowkeep.input.TableForInput;
import dev.rowkeep.room.RoomWarning;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.parents.Lookup;
import dev.rowkeep.write.model.RowPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Creates a table for an input, or adds the columns that it lacks.  */
record TableCreator(Database database, Input input, List<Lookup> lookups, Notices notices) {
    private static final String ROWID_COLUMN = "_id";

    void create(String name, RowPolicy policy) {
        List<NewColumn> columns = input.findNewColumns(TableForInput.newTable(Names.split(policy.key(), List.of())));
        List<String> names = columns.stream().map(NewColumn::name).toList();
        if (columns.isEmpty()) {
            throw Failure.input(
                    input.name() + " has no columns to make a table from", "Check that the input is complete.");
        }
        if (!policy.choosesMatching()) {
            throw Failure.usage(
                    "--create needs to know what identifies a row",
                    InputKeyCheck.NO_KEY_ADVICE + "\n" + Suggestions.advise("", names, "columns"));
        }
        List<NewColumn> key = Names.split(policy.key(), names).stream()
                .map(typed -> Names.find(columns, NewColumn::name, typed)
                        .orElseThrow(() -> Failure.usage(
                                input.name() + " has no column " + typed, Suggestions.advise(typed, names, "columns"))))
                .distinct()
                .toList();
        database.execute("CREATE TABLE main." + Sql.quote(name) + " (\n  "
                + String.join(",\n  ", definitions(columns, key, policy.duplicates() != RowPolicy.Duplicates.EACH))
                + "\n)");
        RoomWarning.schemaChanged(database, "creating the table " + name, notices);
    }

    /** Returns whether there were any to add. */
    boolean addColumns(Table table, TableForInput target) {
        List<NewColumn> added = input.findNewColumns(target);
        if (added.isEmpty()) {
            return false;
        }
        if (table.type() != Table.Type.TABLE) {
            throw Failure.usage(
                    table.name() + " is no ordinary table, so it cannot get the column "
                            + added.get(0).name(),
                    "Leave such columns out with --extra-columns ignore.");
        }
        added.forEach(column -> database.execute(
                "ALTER TABLE " + table.quoted() + " ADD COLUMN " + definition(column, table.strict())));
        RoomWarning.schemaChanged(database, "adding the column " + added.get(0).name(), notices);
        return true;
    }

    private List<String> definitions(List<NewColumn> columns, List<NewColumn> key, boolean keyIsUnique) {
        boolean keyIsRowid = keyIsUnique
                && key.size() == 1
                && key.get(0).type().equalsIgnoreCase("INTEGER")
                && findLookup(key.get(0)).isEmpty();
        List<String> definitions = new ArrayList<>();
        if (!keyIsRowid) {
            definitions.add(Sql.quote(freeName(ROWID_COLUMN, columns)) + " INTEGER PRIMARY KEY");
        }
        for (NewColumn column : columns) {
            definitions.add(
                    key.contains(column)
                            ? definition(column.asKey(), false) + (keyIsRowid ? " PRIMARY KEY" : " NOT NULL")
                            : definition(column, false));
        }
        if (keyIsUnique && !keyIsRowid && !key.isEmpty()) {
            definitions.add(
                    "UNIQUE (" + Sql.quoteAll(key.stream().map(NewColumn::name).toList()) + ")");
        }
        return definitions;
    }

    /** A STRICT table knows no DATE, and keeps its dates as TEXT. */
    private String definition(NewColumn column, boolean strict) {
        String type = findLookup(column).map(Lookup::definition).orElse(column.type());
        type = strict && type.isEmpty() ? "ANY" : type;
        boolean unknownToStrict = strict && Affinity.of(type) == Affinity.NUMERIC && !type.equalsIgnoreCase("ANY");
        return (Sql.quote(column.name()) + " " + (unknownToStrict ? "TEXT" : type)).strip();
    }

    private Optional<Lookup> findLookup(NewColumn column) {
        return Names.find(lookups, Lookup::column, column.name());
    }

    private static String freeName(String wanted, List<NewColumn> taken) {
        return Names.find(taken, NewColumn::name, wanted).isPresent() ? freeName("_" + wanted, taken) : wanted;
    }
}
