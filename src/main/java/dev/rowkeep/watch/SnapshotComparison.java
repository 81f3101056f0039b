package dev.rowkeep.watch;

import dev.rowkeep.diff.DatabaseDiff;
import dev.rowkeep.diff.RowChange;
import dev.rowkeep.diff.SchemaChange;
import dev.rowkeep.diff.TableDiff;
import dev.rowkeep.diff.TablePair;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.connect.Connector;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the differences between two copies of a database into events. */
final class SnapshotComparison {
    private final String databaseName;
    private final List<String> tables;
    private final Connector connector;
    private final Notices once;

    /** Compares the named tables, or all. */
    SnapshotComparison(String databaseName, List<String> tables, Connector connector) {
        this.databaseName = databaseName;
        this.tables = tables;
        this.connector = connector.withoutPragmas();
        this.once = connector.notices().once();
    }

    /** Passes on the changes of schema and then those of rows, for as long as the listener returns true. */
    boolean report(Path older, Path newer, Predicate<Event> listener) {
        try {
            return reportAll(older, newer, listener);
        } catch (Failure failure) {
            if (!isDamage(failure)) {
                throw failure;
            }
            // This fails too if the newer copy is damaged. If only the older one is, trying again would never help.
            reportAll(newer, newer, event -> true);
            connector
                    .notices()
                    .warn(Warning.CHANGES_MISSED, databaseName + " was damaged, so changes up to now may be left out");
            return true;
        }
    }

    private boolean reportAll(Path older, Path newer, Predicate<Event> listener) {
        // The older copy's connection also reads the newer file, so it must be the first to close.
        try (Database after = open(newer, Access.READ)) {
            boolean mayBeRenumbered;
            try (Database before = open(older, Access.READ)) {
                // VACUUM raises the schema version, as every change of schema does.
                mayBeRenumbered = before.integer("PRAGMA schema_version") != after.integer("PRAGMA schema_version");
                List<String> names = existingTables(before, after);
                if (names.isEmpty() && !tables.isEmpty()) {
                    return true;
                }
                try (DatabaseDiff diff = compare(before, after, names)) {
                    if (diff.schemaChanges().isEmpty()) {
                        return reportRows(diff, mayBeRenumbered, listener);
                    }
                    for (SchemaChange change : diff.schemaChanges()) {
                        if (!listener.test(new Event.SchemaEvent(change))) {
                            return false;
                        }
                    }
                }
            }
            try (Database before = open(older, Access.WRITE)) {
                SchemaAlignment.align(before, Schema.read(after));
            }
            try (Database before = open(older, Access.READ);
                    DatabaseDiff diff = compare(before, after, existingTables(before, after))) {
                return reportRows(diff, mayBeRenumbered, listener);
            }
        }
    }

    private static boolean isDamage(@Nullable Throwable error) {
        return error instanceof SqliteFailure failure
                ? failure.isDamage()
                : error != null && isDamage(error.getCause());
    }

    private DatabaseDiff compare(Database before, Database after, List<String> names) {
        Consumer<Failure> warn = failure ->
                once.warn(Warning.CHANGES_MISSED, "changes of a table may be left out: " + failure.getMessage());
        return DatabaseDiff.compare(before, after, names, List.of(), List.of(), warn);
    }

    private Database open(Path copy, Access access) {
        return connector.open(copy, access, databaseName);
    }

    /** A table that was named may have been dropped since. */
    private List<String> existingTables(Database before, Database after) {
        List<Schema> schemas = List.of(Schema.read(before), Schema.read(after));
        return tables.stream()
                .filter(name -> schemas.stream()
                        .anyMatch(schema -> schema.findTable(name).isPresent()))
                .toList();
    }

    private boolean reportRows(DatabaseDiff diff, boolean mayBeRenumbered, Predicate<Event> listener) {
        for (TableDiff table : diff.tables()) {
            TableDiff rows = mayBeRenumbered ? withoutRenumbering(diff, table) : table;
            RowEvents events = new RowEvents(rows.pair(), listener);
            for (RowChange.Kind kind : RowChange.Kind.values()) {
                rows.read(kind, events::report);
                if (events.ended) {
                    return false;
                }
            }
        }
        return true;
    }

    /**
     * Nothing records whether rowids were renumbered. So a table without a primary key is also compared by content,
     * and the comparison that needs fewer changes is taken to be the true one.
     */
    private static TableDiff withoutRenumbering(DatabaseDiff diff, TableDiff byRowid) {
        if (byRowid.pair().before().table().findPrimaryKey().isPresent() || changes(byRowid) < 2) {
            return byRowid;
        }
        TableDiff byContent = diff.compareByContent(byRowid);
        return changes(byContent) < changes(byRowid) ? byContent : byRowid;
    }

    private static long changes(TableDiff table) {
        return Stream.of(RowChange.Kind.values()).mapToLong(table::count).sum();
    }

    /** Makes the events of one table. */
    private static final class RowEvents {
        private final TablePair pair;
        private final Predicate<Event> listener;
        private final Optional<Column> rowid;
        private final List<Column> key;
        private boolean ended;

        RowEvents(TablePair pair, Predicate<Event> listener) {
            this.pair = pair;
            this.listener = listener;
            this.rowid = pair.before().table().findRowidColumn();
            this.key = pair.after().table().identifyingKeys().stream()
                    .filter(candidate -> candidate.columns().stream().noneMatch(Column::isGenerated))
                    .limit(1)
                    .flatMap(first -> first.columns().stream())
                    .flatMap(column -> pair.before().findColumn(column).stream())
                    .toList();
        }

        boolean report(RowChange change) {
            List<Value> row = change.latest();
            Long id = rowid.map(
                            column -> row.get(column.position()) instanceof Value.Int number ? number.value() : null)
                    .orElse(null);
            List<Column> shown = change.kind() == RowChange.Kind.UPDATED ? change.changed() : pair.compared();
            ended = !listener.test(new Event.RowEvent(
                    pair.after().table().name(),
                    change.kind(),
                    id,
                    null,
                    RowChange.pick(row, key),
                    change.kind() == RowChange.Kind.INSERTED ? Map.of() : RowChange.pick(change.before(), shown),
                    change.kind() == RowChange.Kind.DELETED ? Map.of() : RowChange.pick(change.after(), shown)));
            return !ended;
        }
    }
}
