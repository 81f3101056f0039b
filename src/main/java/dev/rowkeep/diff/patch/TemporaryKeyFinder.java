package dev.rowkeep.diff.patch;

import dev.rowkeep.diff.ComparisonConnection;
import dev.rowkeep.diff.RowChange;
import dev.rowkeep.diff.TablePair;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.unique.TemporaryValues;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds temporary values for a row that holds a unique value which another row wants. A key may be partial, or made
 * of expressions and generated columns, so each candidate is tried out in a one-row copy of the table.
 */
final class TemporaryKeyFinder {
    private static final int ROUNDS = 200;

    private record KeyQuery(MovingKey key, List<Column> inputs, Statement value, MovingKey.Searches searches) {}

    private final TablePair pair;
    private final Notices notices;
    private final List<Column> writable;
    private final TemporaryValues candidates;
    private final List<KeyQuery> queries = new ArrayList<>();
    private final Statement tryOut;
    private final Statement remember;
    private final Statement recall;
    private boolean warned;

    TemporaryKeyFinder(
            TablePair pair,
            List<MovingKey> keys,
            TemporaryValues candidates,
            ComparisonConnection connection,
            Notices notices) {
        Table table = pair.before().table();
        Database database = connection.database();
        this.pair = pair;
        this.notices = notices;
        this.writable = table.writableColumns();
        this.candidates = candidates;
        List<String> definitions = new ArrayList<>(List.of("\"only#\" INTEGER PRIMARY KEY DEFAULT 1"));
        table.columns().stream()
                .filter(column -> !column.isGenerated() || keys.stream().anyMatch(key -> key.mentions(column)))
                .forEach(column -> definitions.add(definition(column, connection)));
        String copy = connection.createTable(definitions);
        String chosen =
                connection.createTable(List.of("number", "position", "value", "PRIMARY KEY (number, position)"));
        this.tryOut = database.statement("REPLACE INTO " + copy + "(\"only#\", "
                + Column.quoteAll(writable) + ") VALUES (1, "
                + Sql.parameters(writable.size()) + ")");
        this.remember = database.statement("INSERT INTO " + chosen + " VALUES (?, ?, ?)");
        this.recall = database.statement("SELECT position, value FROM " + chosen + " WHERE number = ?");
        for (MovingKey key : keys) {
            List<Column> inputs =
                    key.inputs().stream().filter(pair.compared()::contains).toList();
            queries.add(new KeyQuery(key, inputs, database.statement(key.valueIn(copy)), key.searches()));
        }
    }

    /** Returns the old row with temporary values in place of those that another row needs. */
    List<Value> find(RowChange change) {
        Trial original = trial(change, change.before(), null);
        Trial current = original;
        while (!current.blocked().isEmpty()) {
            Optional<Trial> better = findBetter(change, current, original);
            if (better.isEmpty()) {
                warn(current.blocked().get(0).key());
                break;
            }
            current = better.get();
        }
        keep(change, current, original);
        return current.row();
    }

    /** The row that {@link #find} returned for this change. */
    List<Value> recall(RowChange change) {
        List<Value> row = new ArrayList<>(change.before());
        try (Cursor chosen = recall.query(Value.of(change.number()))) {
            while (chosen.next()) {
                row.set((int) chosen.integer(0), chosen.value(1));
            }
        }
        return row;
    }

    /**
     * A row that was tried out.
     *
     * @param values for each query, the key's value; empty where the row has none that could collide
     * @param blocked the keys in which it has a value that another row has or needs
     */
    private record Trial(List<Value> row, List<List<Value>> values, List<KeyQuery> blocked) {}

    private Optional<Trial> findBetter(RowChange change, Trial current, Trial original) {
        // The columns that change anyway are the least likely to mean something to a trigger or a foreign key.
        List<Column> inputs = current.blocked().get(0).inputs();
        Set<Column> columns = new LinkedHashSet<>(change.changed());
        columns.retainAll(inputs);
        columns.addAll(inputs);
        for (int round = 0; round < ROUNDS; round++) {
            for (Column column : columns) {
                List<Value> row = new ArrayList<>(current.row());
                row.set(column.position(), candidates.next(column, round));
                Optional<Trial> better = findTrial(change, row, original)
                        .filter(trial ->
                                trial.blocked().size() < current.blocked().size());
                if (better.isPresent()) {
                    return better;
                }
            }
        }
        return Optional.empty();
    }

    /** Empty if the row is no use, as when an expression fails on it or a generated column becomes NULL. */
    private Optional<Trial> findTrial(RowChange change, List<Value> row, Trial original) {
        try {
            return Optional.of(trial(change, row, original));
        } catch (SqliteFailure failure) {
            if (failure.code() != SqliteFailure.Code.SQL && failure.code() != SqliteFailure.Code.NOT_NULL) {
                throw failure;
            }
            return Optional.empty();
        }
    }

    private Trial trial(RowChange change, List<Value> row, @Nullable Trial original) {
        tryOut.execute(RowChange.pick(row, writable).values().toArray(Value[]::new));
        Trial trial = new Trial(row, new ArrayList<>(), new ArrayList<>());
        for (KeyQuery query : queries) {
            List<Value> value = query.value()
                    .findFirst(found -> List.of(found.values(0, query.key().size())))
                    .filter(terms -> !terms.contains(Value.NULL))
                    .orElse(List.of());
            boolean isOwn = original == null
                    || value.equals(original.values().get(trial.values().size()));
            if (!value.isEmpty()
                    && (query.searches().isWantedByOther(change.number(), value)
                            || (!isOwn && query.searches().isStored(value)))) {
                trial.blocked().add(query);
            }
            trial.values().add(value);
        }
        return trial;
    }

    private void keep(RowChange change, Trial chosen, Trial original) {
        for (int i = 0; i < queries.size(); i++) {
            List<Value> value = chosen.values().get(i);
            if (!value.isEmpty() && !value.equals(original.values().get(i))) {
                queries.get(i).searches().reserve(change.number(), value);
            }
        }
        for (Column column : writable) {
            Value value = chosen.row().get(column.position());
            if (!value.equals(change.before().get(column.position()))) {
                remember.execute(Value.of(change.number()), Value.of(column.position()), value);
            }
        }
    }

    private void warn(MovingKey key) {
        if (!warned) {
            warned = true;
            notices.warn(
                    Warning.PATCH_INCOMPLETE,
                    "rows of " + pair.name() + " trade values of the key (" + key.label()
                            + "), and no free value was found to pass through; `apply` will report a conflict");
        }
    }

    private static String definition(Column column, ComparisonConnection connection) {
        return column.quoted() + " " + column.affinity().declaration() + connection.collate(column.collation())
                + (column.notNull() ? " NOT NULL" : "")
                + (column.isGenerated() ? " AS (" + column.generatedSql() + ")" : "");
    }
}
