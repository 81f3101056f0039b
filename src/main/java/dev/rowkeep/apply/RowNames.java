package dev.rowkeep.apply;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import java.util.LinkedHashMap;
import java.util.Map;

/** The rowids of the rows that {@code as} has named. A name that is given again means the later row. */
final class RowNames {
    private final Statement save;
    private final Statement find;

    RowNames(Database database) {
        String names = database.createTemporaryTable("names", "(name TEXT PRIMARY KEY, row) WITHOUT ROWID");
        save = database.statement("REPLACE INTO " + names + " VALUES (?, ?)");
        find = database.statement("SELECT row FROM " + names + " WHERE name = ?");
    }

    /** Saves the operation's name, if it has one. The name of a row whose operation failed stands for NULL. */
    void define(Operation operation, Outcome outcome) {
        if (operation.name() != null) {
            Long rowid = outcome instanceof Outcome.Accepted accepted
                    ? accepted.row().rowid()
                    : null;
            save.execute(Value.of(operation.name()), rowid == null ? Value.NULL : Value.of(rowid));
        }
    }

    /** The rowid for each column; NULL where the operation that named the row failed. */
    Map<String, Value> resolve(Map<String, String> refs) throws RowConflict {
        Map<String, Value> rowids = new LinkedHashMap<>();
        for (Map.Entry<String, String> ref : refs.entrySet()) {
            String name = ref.getValue();
            rowids.put(
                    ref.getKey(),
                    find.findFirst(row -> row.value(0), Value.of(name))
                            .orElseThrow(() -> new RowConflict(
                                    Reason.MALFORMED,
                                    "refs names the row " + name + ", but no earlier operation has that name",
                                    "Give an earlier operation \"as\": \"" + name + "\".")));
        }
        return rowids;
    }
}
