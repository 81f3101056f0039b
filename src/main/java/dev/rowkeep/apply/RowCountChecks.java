package dev.rowkeep.apply;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Tally;
import dev.rowkeep.write.statement.RowCountCheck;
import dev.rowkeep.write.table.WrittenTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks before the commit that each written table has the rows that the report accounts for. */
final class RowCountChecks {
    private record Counted(RowCountCheck check, Tally tally) {}

    private final Database database;
    private final Schema schema;
    private final Notices notices;
    private final boolean hasTriggers;
    private final Map<String, Counted> tables = new LinkedHashMap<>();

    RowCountChecks(Database database, Schema schema, Notices notices) {
        this.database = database;
        this.schema = schema;
        this.notices = notices;
        hasTriggers = !Trigger.readAll(database).isEmpty();
    }

    /** Call this before each write. Returns whether it is the first one to the table. */
    boolean start(Table table) {
        if (tables.containsKey(table.name())) {
            return false;
        }
        // An operation on another table may reach this one through a trigger or a cascade.
        boolean othersWrite = hasTriggers
                || table.foreignKeys().stream().anyMatch(key -> key.onDelete() == ForeignKey.Action.CASCADE);
        WrittenTable target = new WrittenTable(database, schema, table, List.of());
        tables.put(table.name(), new Counted(new RowCountCheck(target, othersWrite, notices), new Tally()));
        return true;
    }

    void add(Outcome outcome, Table table) {
        Counted counted = tables.get(table.name());
        if (counted != null) {
            counted.tally().add(outcome);
        }
    }

    void verify() {
        for (Counted table : tables.values()) {
            table.check()
                    .verify(
                            table.tally().count(Outcome.Kind.INSERTED),
                            table.tally().count(Outcome.Kind.DELETED));
            table.check().noteRowsLostToTriggers();
        }
    }
}
