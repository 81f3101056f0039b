package dev.rowkeep.alter.recover;

import dev.rowkeep.alter.recover.RecoveryReport.LeftOut;
import dev.rowkeep.alter.recover.RecoveryReport.Orphans;
import dev.rowkeep.alter.recover.RecoveryReport.TableResult;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.SchemaObject;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.VirtualTable;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Builds the new database inside one transaction: tables, their rows, and then all that depends on the rows. */
final class NewDatabase {
    private static final String COUNTERS = "sqlite_sequence";

    private final Database damaged;
    private final Database target;
    private final List<SchemaObject> objects;
    private final LostPageCheck lostPages;
    private final List<TableResult> tables = new ArrayList<>();
    private final List<LeftOut> leftOut = new ArrayList<>();

    NewDatabase(Database damaged, Database target, List<SchemaObject> objects, LostPageCheck lostPages) {
        this.damaged = damaged;
        this.target = target;
        this.objects = objects;
        this.lostPages = lostPages;
    }

    RecoveryReport build(boolean schemaIsWhole) {
        createTables();
        Schema schema = Schema.read(target);
        for (Schema.Entry entry : schema.entries()) {
            if (entry.type() == Table.Type.TABLE && !entry.isInternal()) {
                attempt(entry.name(), () -> tables.add(copy(schema.table(entry))));
            }
        }
        copyCounters(schema);
        createAll(object -> object.type().equals("view")); // A view may be the content of a full-text index.
        for (Schema.Entry entry : schema.entries()) {
            entry.findVirtual().ifPresent(virtual -> attempt(entry.name(), () -> fillVirtual(schema, entry, virtual)));
        }
        createAll(object -> object.type().equals("index") || object.type().equals("trigger"));
        if (has("sqlite_stat1")) {
            attempt("sqlite_stat1", () -> target.execute("ANALYZE"));
            if (!has("sqlite_stat4")) {
                target.execute("DROP TABLE IF EXISTS sqlite_stat4");
            }
        }
        return new RecoveryReport(tables, leftOut, findOrphans(schema), schemaIsWhole);
    }

    /** A virtual table may need its content table, and makes its own shadow tables if its module is there. */
    private void createTables() {
        List<SchemaObject> virtuals =
                objects.stream().filter(SchemaObject::isVirtual).toList();
        Predicate<SchemaObject> mayBeShadow = table -> virtuals.stream()
                .anyMatch(virtual -> Sql.fold(table.name()).startsWith(Sql.fold(virtual.name()) + "_"));
        createAll(object -> object.isTable() && !object.isVirtual() && !mayBeShadow.test(object));
        List<SchemaObject> unmade = new ArrayList<>();
        for (SchemaObject virtual : virtuals) {
            if (findFailure(() -> create(virtual)).isPresent()) {
                unmade.add(virtual);
            }
        }
        Schema made = Schema.read(target);
        createAll(object -> object.isTable()
                && !object.isVirtual()
                && mayBeShadow.test(object)
                && made.findEntry(object.name()).isEmpty());
        for (SchemaObject virtual : unmade) {
            attempt(virtual.name(), () -> register(virtual));
        }
    }

    private void createAll(Predicate<SchemaObject> wanted) {
        for (SchemaObject object : objects) {
            if (!object.isInternal() && wanted.test(object)) {
                findFailure(() -> create(object)).ifPresent(reason -> leaveOut(object, reason));
            }
        }
    }

    private void create(SchemaObject object) {
        if (Token.stream(object.sql()).limit(1).noneMatch(first -> first.is("CREATE"))) {
            throw new SqliteFailure(target.name(), SqliteFailure.Code.SQL, "its definition is garbled", "");
        }
        target.execute(object.sql());
    }

    /** Text that SQLite cannot parse would make the whole schema unreadable. */
    private void register(SchemaObject virtual) {
        target.prepare(virtual.sql()).close();
        virtual.registerSql().forEach(target::execute);
    }

    private TableResult copy(Table table) {
        return new TableCopy(damaged, target, table).run(lostPages);
    }

    /** The inserts have set each counter to the highest id that was saved. It must not give out a lost id again. */
    private void copyCounters(Schema schema) {
        if (!has(COUNTERS) || schema.findEntry(COUNTERS).isEmpty()) {
            return;
        }
        attempt(COUNTERS, () -> {
            List<Value[]> reached = target.list("SELECT name, seq FROM " + COUNTERS, row -> row.values(0, 2));
            target.execute("DELETE FROM " + COUNTERS);
            TableResult counters = copy(schema.table(COUNTERS));
            for (Value[] counter : reached) {
                if (target.update("UPDATE " + COUNTERS + " SET seq = max(seq, ?2) WHERE name = ?1", counter) == 0) {
                    target.execute("INSERT INTO " + COUNTERS + " VALUES (?, ?)", counter);
                }
            }
            if (!counters.isWhole()) {
                tables.add(counters);
            }
        });
    }

    /** A full-text index is rebuilt from its text. Any other virtual table is of use only if its shadow tables are whole. */
    private void fillVirtual(Schema schema, Schema.Entry entry, VirtualTable virtual) {
        List<Table> shadows = schema.entries().stream()
                .filter(shadow -> shadow.type() == Table.Type.SHADOW && has(shadow.name()))
                .filter(shadow -> schema.findOwner(shadow).equals(Optional.of(entry)))
                .map(schema::table)
                .toList();
        boolean rebuilds =
                virtual.isFullText() && !virtual.findContentOption().equals(Optional.of("")) && schema.canOpen(entry);
        for (Table shadow : shadows) {
            String part = shadow.name().substring(entry.name().length());
            if (rebuilds && part.equalsIgnoreCase("_content")) {
                TableResult text = copy(shadow);
                tables.add(new TableResult(
                        entry.name(), text.saved(), List.of(), text.gaps(), text.refusedCount(), text.refused()));
            } else if (rebuilds && part.equalsIgnoreCase("_config")) {
                copyWhole(List.of(shadow));
            }
        }
        if (rebuilds) {
            target.execute(virtual.rebuildSql());
        } else if (!copyWhole(shadows)) {
            throw new SqliteFailure(
                    target.name(), SqliteFailure.Code.SQL, "its own tables are damaged, so it is empty now", "");
        }
    }

    /** Replaces what the module has put into its new shadow tables, unless a row of theirs is lost. */
    private boolean copyWhole(List<Table> shadows) {
        target.execute("SAVEPOINT shadows");
        boolean whole = false;
        try {
            shadows.forEach(shadow -> target.execute("DELETE FROM " + shadow.quoted()));
            whole = shadows.stream().allMatch(shadow -> copy(shadow).isWhole());
        } finally {
            if (!whole) {
                target.execute("ROLLBACK TO shadows");
            }
            target.execute("RELEASE shadows");
        }
        return whole;
    }

    /** Orphans of a parent that lost nothing were orphans before, and are not the damage's result. */
    private List<Orphans> findOrphans(Schema schema) {
        List<Orphans> found = new ArrayList<>();
        for (ForeignKey key : schema.foreignKeys()) {
            if (tables.stream().noneMatch(table -> key.refersTo(table.name()) && table.isWhole())) {
                // SQLite checks no key of a table if one of them refers to a unique index that is left out.
                findFailure(() -> addOrphans(key, found));
            }
        }
        return found;
    }

    private void addOrphans(ForeignKey key, List<Orphans> found) {
        long count = 0;
        List<Long> rowids = new ArrayList<>();
        try (Cursor rows = target.query(
                "SELECT rowid FROM pragma_foreign_key_check(?) WHERE fkid = ?",
                Value.of(key.child()),
                Value.of(key.id()))) {
            for (; rows.next(); count++) {
                if (rowids.size() < RecoveryReport.MOST_LISTED && rows.value(0) instanceof Value.Int rowid) {
                    rowids.add(rowid.value());
                }
            }
        }
        if (count > 0) {
            found.add(new Orphans(key.child(), key.parent(), count, rowids));
        }
    }

    private boolean has(String table) {
        return findTable(table).isPresent();
    }

    private Optional<SchemaObject> findTable(String name) {
        return objects.stream()
                .filter(object -> object.isTable() && Sql.sameName(object.name(), name))
                .findFirst();
    }

    private void attempt(String table, Runnable work) {
        findFailure(work)
                .ifPresent(reason ->
                        leaveOut(findTable(table).orElse(new SchemaObject("table", table, table, "")), reason));
    }

    private void leaveOut(SchemaObject object, String reason) {
        leftOut.add(new LeftOut(object.type(), object.name(), object.sql(), reason));
    }

    /** Why the work failed, if that concerns only one object. A full disk, for one, ends the recovery. */
    private static Optional<String> findFailure(Runnable work) {
        try {
            work.run();
            return Optional.empty();
        } catch (SqliteFailure failure) {
            if (!failure.isLimitedToStatement() && !failure.isDamage() && failure.kind() != Failure.Kind.CONFLICT) {
                throw failure;
            }
            return Optional.of(failure.detail());
        }
    }
}
