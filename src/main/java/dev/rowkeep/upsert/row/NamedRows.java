package dev.rowkeep.upsert.row;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.write.table.AddressSet;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of one table that any step of a run has named or inserted, and that are therefore not missing. */
public final class NamedRows {
    private record Upserted(WrittenTable target, SeenRows seen) {}

    private final Database database;
    private final List<Upserted> steps = new ArrayList<>();
    private @Nullable AddressSet others;

    public NamedRows(Database database) {
        this.database = database;
    }

    /** Adds what a step that writes this table has done, and will do. */
    public void addStep(WrittenTable target, SeenRows seen) {
        steps.add(new Upserted(target, seen));
    }

    /** Adds a parent that {@code --lookup} has found, or a row that a step on another table has inserted. */
    public void add(RowAddress address) {
        others = others == null ? new AddressSet(database, address.values().size()) : others;
        others.add(address);
    }

    public boolean contains(RowAddress address) {
        for (Upserted step : steps) {
            if (step.seen().contains(address)) {
                return true;
            }
        }
        return others != null && others.contains(address);
    }

    /** A new row that no input named is a trigger's work. */
    public boolean isNew(RowAddress address) {
        for (Upserted step : steps) {
            if (step.target().isNew(address)) {
                return true;
            }
        }
        return false;
    }
}
