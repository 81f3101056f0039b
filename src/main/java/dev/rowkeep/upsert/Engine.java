package dev.rowkeep.upsert;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.upsert.lookup.Lookup;
import dev.rowkeep.upsert.row.Foresight;
import dev.rowkeep.upsert.row.NamedRows;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.upsert.row.RowPolicy;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.upsert.table.RowWriter;
import dev.rowkeep.upsert.table.Target;
import java.util.List;

/** The parts that upsert rows into one table under one policy, wired together. */
public final class Engine {
    private final Target target;
    private final RowPolicy policy;
    private final Notices notices;
    private final RowMatcher matcher;
    private final NamedRows named;
    private final RowUpsert upsert;
    private final Foresight foresight;

    /** Call this inside the transaction, so that the schema cannot change under it. */
    public Engine(Database database, Schema schema, Table table, RowPolicy policy, Notices notices) {
        this.policy = policy;
        this.notices = notices;
        target = new Target(database, schema, table, policy.keyColumns(table));
        matcher = new RowMatcher(target, policy.keyColumns(table));
        named = new NamedRows(target, false);
        RowWriter writer = RowWriter.of(target, RowWriter.ForeignKeys.CHECK_EACH_ROW);
        upsert = new RowUpsert(policy, matcher, writer, named, notices);
        foresight = new Foresight(upsert, matcher, writer, named, policy);
    }

    /** The columns that may choose a stored row. */
    public List<Column> keyColumns() {
        return matcher.matchKeys().stream()
                .flatMap(key -> key.columns().stream())
                .distinct()
                .toList();
    }

    Target target() {
        return target;
    }

    RowPolicy policy() {
        return policy;
    }

    Notices notices() {
        return notices;
    }

    RowMatcher matcher() {
        return matcher;
    }

    NamedRows named() {
        return named;
    }

    RowUpsert upsert() {
        return upsert;
    }

    Foresight foresight() {
        return foresight;
    }

    /** Call this when another program may have changed the table. */
    void afterForeignWrite() {
        target.afterForeignWrite();
        foresight.abandon();
        matcher.lookups().forEach(Lookup::afterForeignWrite);
    }

    /** An upsert for rows whose foreign keys are deferred. */
    RowUpsert uncheckedUpsert() {
        return uncheckedUpsert(target, matcher, named);
    }

    /** The same with a memory of its own, which a rollback may take away. */
    RowUpsert rehearsalUpsert() {
        List<Column> key = policy.keyColumns(target.table());
        Target stage = new Target(target.database(), target.schema(), target.table(), key);
        return uncheckedUpsert(stage, new RowMatcher(stage, key), new NamedRows(stage, false));
    }

    private RowUpsert uncheckedUpsert(Target into, RowMatcher by, NamedRows memory) {
        return new RowUpsert(policy, by, RowWriter.of(into, RowWriter.ForeignKeys.LEFT_TO_CALLER), memory, notices);
    }
}
