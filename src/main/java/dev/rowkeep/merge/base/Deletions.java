package dev.rowkeep.merge.base;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.merge.plan.MergePlan;
import dev.rowkeep.merge.plan.Reference;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Address;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Term;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Savepoint;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.write.model.Match;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.ThreeWayRule;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.DeferredKeyTracker;
import dev.rowkeep.write.statement.ForeignKeyIndexes;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Carries over the source's deletions. A row goes only together with every row that refers to it, so no cascade takes
 * along a child that the database has added. Those that can go at once do so before any other write, which frees their
 * unique values. The others are tried again at the end, when the source's edits have moved their children away.
 */
public final class Deletions {
    /** A refusal undoes the deletions before it, so so many are collected before they begin again. */
    private static final int MOST_REFUSALS = 1000;

    /** Takes what became of a row, with its local id or NULL. */
    public interface Listener {
        void outcome(TablePlan table, Outcome outcome, Value id);
    }

    /**
     * The stored rows of one table that the source has deleted.
     *
     * @param list a temporary table. It has each row's address, whether the database has edited it, whether it goes in
     *     this round, and otherwise the table of the child that keeps it, or why SQLite refused
     */
    private record Pending(BaseTable table, String list) {
        WrittenTable target() {
            return table.target();
        }

        /** A query for the entry e of the aliased row. */
        String selectEntry(String row) {
            return "SELECT 1 FROM " + list + " AS e WHERE " + isEntryOf("e", row);
        }

        /** The unary plus lets SQLite use the list's index. */
        String isEntryOf(String entry, String row) {
            List<Term> terms = target().address().terms();
            return Sql.join(
                    terms.size(),
                    i -> entry + ".a" + i + " = +" + row + "." + terms.get(i).sql(),
                    " AND ");
        }
    }

    private record Entry(
            long number,
            RowAddress address,
            Value id,
            boolean isEdited,
            @Nullable String child,
            boolean childWasDeleted,
            @Nullable String refusal) {}

    /** A way in which the rows of a table, aliased c, refer to a row aliased p.
     *
     * @param unenforced the referring columns, if the database declares no foreign key on them; else empty
     */
    private record Children(String table, String condition, List<Column> unenforced) {}

    private record Refusal(Pending pending, long number, Problem problem) {}

    private final Database database;
    private final MergePlan plan;
    private final Schema schema;
    private final ThreeWayRule rule;
    private final Map<String, Pending> tables = new LinkedHashMap<>();

    /** The tables that refer to each other, children first. */
    private final Deque<List<Pending>> groups = new ArrayDeque<>();

    private boolean isEmpty = true;

    Deletions(Database database, MergePlan plan, ThreeWayRule rule) {
        this.plan = plan;
        this.database = database;
        this.schema = plan.schema();
        this.rule = rule;
    }

    /** Call this for each group of tables, parents first, before any row of theirs is added. */
    void addGroup(List<BaseTable> group) {
        List<Pending> members = new ArrayList<>();
        for (BaseTable table : group) {
            String address = table.target().address().columns("a");
            Pending pending = new Pending(
                    table,
                    database.createTemporaryTable(
                            "deleted",
                            "(" + address + ", id, edited, goes, child, child_was_deleted, refusal, UNIQUE (" + address
                                    + "))"));
            tables.put(table.plan().name(), pending);
            members.add(pending);
        }
        groups.addFirst(members);
    }

    /** Notes a row of the base that the source no longer has. */
    void add(BaseTable table, List<Value> key) {
        table.findStored(key).ifPresent(stored -> {
            boolean isEdited = !ThreeWayRule.differing(
                            table.findInBase(key).orElseThrow(), table.compared(), stored::value)
                    .isEmpty();
            Column id = table.plan().localId();
            Value[] entry = Stream.concat(
                            stored.address().values().stream(),
                            Stream.of(id == null ? Value.NULL : stored.value(id), Value.of(isEdited ? 1 : 0)))
                    .toArray(Value[]::new);
            database.statement("INSERT INTO " + pending(table).list() + " VALUES (" + Sql.parameters(entry.length)
                            + ", 0, NULL, 0, NULL)")
                    .execute(entry);
            isEmpty = false;
        });
    }

    /** Keeps a row after all, because the source has added it again under another id. */
    public void cancel(BaseTable table, RowAddress address) {
        database.statement("DELETE FROM " + pending(table).list() + " WHERE ("
                        + table.target().address().columns("a") + ") = ("
                        + Sql.parameters(address.values().size()) + ")")
                .execute(address.toArray());
    }

    /** Deletes the rows that can go now. The caller must then drop the temporary triggers that this creates. */
    public void deleteFreeRows(Listener listener) {
        if (isEmpty) {
            return;
        }
        String mayGo = rule.prefers(ThreeWayRule.Prefer.SOURCE) ? "1" : "NOT edited";
        for (Pending pending : tables.values()) {
            database.execute("UPDATE " + pending.list() + " SET goes = " + mayGo + ", child = NULL, refusal = NULL");
            guardAgainstTriggers(pending);
        }
        ForeignKeyIndexes indexes = new ForeignKeyIndexes(database, schema);
        for (List<Pending> group : groups) {
            if (group.stream().allMatch(pending -> countGoing(pending) == 0)) {
                continue;
            }
            List<Refusal> refusals;
            do {
                keepParentsOfRowsThatStay(group);
                refusals = tryToDelete(group, indexes);
                refusals.forEach(refusal -> database.execute(
                        "UPDATE " + refusal.pending().list() + " SET goes = 0, refusal = ? WHERE rowid = ?",
                        Value.of(refusal.problem().message()),
                        Value.of(refusal.number())));
            } while (!refusals.isEmpty());
            group.forEach(pending -> reportDeleted(pending, listener));
        }
        indexes.drop();
    }

    /** Reports the rows that are still there. Call this last. */
    public void reportRest(Listener listener) {
        for (Pending pending : tables.values()) {
            forEach(
                    pending,
                    "1",
                    entry -> pending.target().read(entry.address(), List.of()).stream()
                            .findFirst()
                            .ifPresent(stored -> listener.outcome(
                                    pending.table().plan(), explain(pending.table(), entry), entry.id())));
        }
    }

    private Outcome explain(BaseTable table, Entry entry) {
        StoredRow stored = table.read(entry.address());
        Match match = table.target()
                .match(
                        table.key().stream().map(Term::of).toList(),
                        stored,
                        table.plan().columns());
        try {
            return new Outcome.Skipped(Outcome.NO_LINE, match.row(), findReasonToStay(table, stored, entry));
        } catch (RowConflict conflict) {
            return new Outcome.Conflict(
                    Outcome.NO_LINE, Tuple.EMPTY, conflict.problem().withMatches(List.of(match)));
        }
    }

    private String findReasonToStay(BaseTable table, StoredRow stored, Entry entry) throws RowConflict {
        if (entry.refusal() != null) {
            throw new RowConflict(
                    Reason.TRIGGER,
                    "the source has deleted the row, but " + entry.refusal(),
                    "If the trigger deletes children, name their parent with --reference. --skip-trigger leaves it out.");
        }
        if (entry.child() == null) {
            rule.deletes(table.findInBase(table.keyOf(stored::value)).orElseThrow(), table.compared(), stored::value);
            return "changed since the base, and --prefer is stored";
        }
        if (!entry.childWasDeleted() && !rule.prefers(ThreeWayRule.Prefer.STORED)) {
            throw new RowConflict(
                    Reason.BOTH_CHANGED,
                    "the source has deleted the row, but in the database a row of " + entry.child()
                            + " refers to it, which the source has not deleted",
                    "Delete or move that row of " + entry.child() + " first, or keep both with --prefer stored.");
        }
        return "a row of " + entry.child() + " that stays refers to it";
    }

    /** Many apps cascade with a trigger, which would delete rows that no foreign key points out. */
    private void guardAgainstTriggers(Pending pending) {
        if (pending.target().isOrdinaryTable()
                && tables.values().stream().anyMatch(any -> any.target().table().hasTrigger(Trigger.Event.DELETE))
                && pending.table().plan().written()) {
            String name = pending.target().table().name();
            database.createTemporaryTrigger(
                    "BEFORE DELETE",
                    name,
                    "NOT EXISTS (" + pending.selectEntry("old") + " AND e.goes)",
                    "SELECT RAISE(ABORT, "
                            + Value.of("it would take along a row of " + name + " that has to stay")
                                    .literal() + ");");
        }
    }

    private void keepParentsOfRowsThatStay(List<Pending> group) {
        group.forEach(parent -> references(parent).forEach(children -> keepParentsOfUndeletedRows(parent, children)));
        long kept;
        do {
            kept = 0;
            for (Pending parent : group) {
                for (Children children : references(parent)) {
                    kept += keepParentsOfSparedRows(parent, children);
                }
            }
        } while (kept > 0);
    }

    private void keepParentsOfUndeletedRows(Pending parent, Children children) {
        Pending child = tables.get(children.table());
        String pairs = joinChildren(parent, children)
                + (child == null ? "" : " AND NOT EXISTS (" + child.selectEntry("c") + ")");
        if (child == null || children.unenforced().isEmpty()) {
            keep(parent, children, false, "SELECT d.rowid" + pairs);
            return;
        }
        // Where no foreign key forbids it, an app may leave a child without its parent. What the source did so is done
        // here too.
        Address address = child.target().address();
        database.forEach("SELECT " + address.of("c") + ", d.rowid" + pairs, pair -> {
            if (!child.table().isAlikeInSource(RowAddress.read(pair, address.size()), children.unenforced())) {
                keep(parent, children, false, Long.toString(pair.integer(address.size())));
            }
        });
    }

    /** Keeps the rows with a child that the source has deleted too, but that stays. Returns how many those are. */
    private long keepParentsOfSparedRows(Pending parent, Children children) {
        Pending child = tables.get(children.table());
        return child == null
                ? 0
                : keep(
                        parent,
                        children,
                        true,
                        "SELECT d.rowid" + joinChildren(parent, children) + " AND EXISTS (" + child.selectEntry("c")
                                + " AND NOT e.goes)");
    }

    private long keep(Pending parent, Children children, boolean childWasDeleted, String numbers) {
        return database.update(
                "UPDATE " + parent.list() + " SET goes = 0, child = ?, child_was_deleted = ? WHERE rowid IN (" + numbers
                        + ")",
                Value.of(children.table()),
                Value.of(childWasDeleted ? 1 : 0));
    }

    /**
     * FROM and WHERE for each entry d that goes, with its row p and each child c. The first join is spelled both ways,
     * so that SQLite can start from the children where no index finds them.
     */
    private static String joinChildren(Pending parent, Children children) {
        return " FROM " + parent.list() + " AS d JOIN "
                + parent.target().table().quoted() + " AS p ON "
                + parent.target().address().matches("p", "d", "a") + " AND " + parent.isEntryOf("d", "p")
                + " JOIN main." + Sql.quote(children.table())
                + " AS c ON " + children.condition() + " WHERE d.goes";
    }

    /** The database's foreign keys, and the references that only the source, {@code --reference} or the evidence shows. */
    private List<Children> references(Pending parent) {
        Stream<Children> declared = schema.referencesTo(parent.target().table()).stream()
                .filter(key -> DeferredKeyTracker.canTrack(schema, key))
                .map(key -> new Children(key.child(), key.joinSql("p.", "c."), List.of()));
        Stream<Children> others = tables.values().stream()
                .map(child -> child.table().plan())
                .flatMap(child -> Stream.concat(
                                child.references().stream(), plan.evidentReferences(child.name()).stream())
                        .filter(reference ->
                                reference.leadsTo(parent.table().plan().name()))
                        .map(reference -> new Children(child.name(), joinSql(reference), reference.columns())));
        Set<String> seen = new HashSet<>();
        return Stream.concat(declared, others)
                .filter(children -> seen.add(children.table() + Sql.fold(children.condition())))
                .toList();
    }

    private static String joinSql(Reference reference) {
        Reference.Kind kind = reference.kind();
        return Sql.join(
                        reference.columns().size(),
                        i -> "p." + reference.parentColumns().get(i).quoted() + " = c."
                                + reference.columns().get(i).quoted(),
                        " AND ")
                + (kind == null
                        ? ""
                        : " AND c." + kind.column().quoted() + " = "
                                + kind.value().literal());
    }

    /** Deletes all the group's rows that go, or after a refusal none. In a cycle their order must not matter. */
    private List<Refusal> tryToDelete(List<Pending> group, ForeignKeyIndexes indexes) {
        List<Refusal> refusals = new ArrayList<>();
        for (Pending pending : group) {
            long rows = countGoing(pending);
            if (rows > 0) {
                indexes.beforeDeletingFrom(pending.target().table());
                indexes.countScans(pending.target().table(), rows);
            }
        }
        boolean isCycle = group.size() > 1
                || references(group.get(0)).stream()
                        .anyMatch(children -> children.table()
                                .equals(group.get(0).table().plan().name()));
        Savepoint savepoint = new Savepoint(database, "deletions");
        savepoint.set();
        DeferredKeyTracker foreignKeys = isCycle ? DeferredKeyTracker.deferAll(database, schema) : null;
        for (Pending pending : group) {
            RowWriter writer = RowWriter.of(pending.target(), RowWriter.ForeignKeys.LEFT_TO_CALLER);
            forEach(pending, "goes", entry -> {
                try {
                    if (refusals.size() < MOST_REFUSALS) {
                        RowUpsert.underSavepoint(writer.delete(entry.address()));
                    }
                } catch (RowConflict conflict) {
                    refusals.add(new Refusal(pending, entry.number(), conflict.problem()));
                }
                if (foreignKeys != null) {
                    foreignKeys.blame(entry.number() * group.size() + group.indexOf(pending));
                }
            });
        }
        if (foreignKeys != null && refusals.isEmpty()) {
            foreignKeys.forEachViolation(violation -> refusals.add(new Refusal(
                    group.get((int) (violation.tag() % group.size())),
                    violation.tag() / group.size(),
                    violation.problem())));
        }
        if (refusals.isEmpty()) {
            savepoint.release();
        } else {
            savepoint.rollBack();
        }
        if (isCycle) {
            database.execute("PRAGMA defer_foreign_keys = OFF");
        }
        return refusals;
    }

    private void reportDeleted(Pending pending, Listener listener) {
        WrittenTable target = pending.target();
        forEach(pending, "goes", entry -> {
            pending.table().parked().forget(entry.address());
            if (entry.isEdited()) {
                rule.countSettled();
            }
            listener.outcome(
                    pending.table().plan(),
                    new Outcome.Deleted(Outcome.NO_LINE, target.identify(entry.address(), Tuple.EMPTY)),
                    entry.id());
        });
        database.execute("DELETE FROM " + pending.list() + " WHERE goes");
    }

    /** Reads one entry at a time, since no query may be running while a savepoint is rolled back. */
    private void forEach(Pending pending, String condition, Consumer<Entry> visitor) {
        int width = pending.target().address().size();
        Statement next = database.statement("SELECT *, rowid FROM " + pending.list() + " WHERE rowid > ? AND "
                + condition + " ORDER BY rowid LIMIT 1");
        Function<Cursor, Entry> reader = row -> new Entry(
                row.integer(width + 6),
                RowAddress.read(row, width),
                row.value(width),
                row.isTrue(width + 1),
                row.findText(width + 3).orElse(null),
                row.isTrue(width + 4),
                row.findText(width + 5).orElse(null));
        for (Optional<Entry> entry = next.findFirst(reader, Value.of(0));
                entry.isPresent();
                entry = next.findFirst(reader, Value.of(entry.get().number()))) {
            visitor.accept(entry.get());
        }
    }

    private long countGoing(Pending pending) {
        return database.integer("SELECT count(*) FROM " + pending.list() + " WHERE goes");
    }

    private Pending pending(BaseTable table) {
        return requireNonNull(tables.get(table.plan().name()));
    }
}
