package dev.rowkeep.device.content;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.device.content.ItemFinder.Item;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Match;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.Tuple;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Upserts one row: finds it by key, inserts or updates, and reads it back, since a write reports nothing. */
final class ItemUpsert {
    private static final String CORRECT = "Correct the row, and run it again.";

    private static final Problem AMBIGUOUS = new Problem(
            Reason.AMBIGUOUS,
            "The key matches several of the provider's rows.",
            "Add columns to --key, or name one item in the URI.");
    private static final Problem NO_SUCH_ITEM = new Problem(
            Reason.ABSENT, "The provider has no such item.", "To insert, give the directory's URI and --key.");
    private static final Problem OTHER_ID = new Problem(
            Reason.KEY_CHANGE,
            "The matching row has another _id, which an upsert never changes.",
            "Leave _id out of the input.");
    private static final Problem INSERT_IGNORED = new Problem(
            Reason.TRIGGER,
            "The row is not there after the insert: the provider ignored it, or changed its key.",
            ProviderError.SEE_LOG);
    private static final Problem UPDATE_IGNORED = new Problem(
            Reason.TRIGGER,
            "The row lacks the new values after the update: the provider ignored it.",
            ProviderError.SEE_LOG);

    private static final Problem TOO_LARGE = new Problem(
            Reason.TYPE, "The row is too long for one command on the device.", "Pull the database and edit it.");

    /** Only an exception's class and message cross Binder, and most of SQLite's arrive as a plain SQLiteException. */
    private static final Map<String, Reason> MESSAGES = Map.of(
            "UNIQUE constraint failed", Reason.KEY_CLASH,
            "NOT NULL constraint failed", Reason.NOT_NULL,
            "CHECK constraint failed", Reason.CHECK,
            "FOREIGN KEY constraint failed", Reason.FOREIGN_KEY,
            "datatype mismatch", Reason.TYPE,
            "SQLITE_CONSTRAINT_DATATYPE", Reason.TYPE,
            "string or blob too big", Reason.TYPE);

    /** How a trigger, or the provider's own code, refuses values. A NullPointerException means one that is absent. */
    private static final Set<String> REFUSALS =
            Set.of("SQLiteConstraintException", "IllegalArgumentException", "NullPointerException");

    private final ProviderClient content;
    private final Table table;
    private final List<Column> key;
    private final ItemFinder items;
    private final boolean dryRun;
    private final Notices notices;
    private boolean hasWritten;

    ItemUpsert(ProviderClient content, Table table, List<Column> key, boolean dryRun, Notices notices) {
        this.content = content;
        this.table = table;
        this.key = key;
        this.items = new ItemFinder(content, key);
        this.dryRun = dryRun;
        this.notices = notices;
    }

    /** Whether any write was sent that the provider did not refuse. */
    boolean hasWritten() {
        return hasWritten;
    }

    Outcome upsert(Row row) {
        if (row.isFilteredOut()) {
            return Outcome.Skipped.byFilter(row.line());
        }
        String parseError = row.parseError();
        if (parseError != null) {
            return new Outcome.Conflict(row.line(), Tuple.EMPTY, malformed(parseError));
        }
        List<Column> given = given(row);
        Optional<Problem> badKey = findKeyProblem(row);
        if (badKey.isPresent()) {
            return conflict(row, badKey.get());
        }
        List<Item> found;
        try {
            found = items.find(row, given);
        } catch (ProviderError refused) {
            if (refused.isTooLarge()) {
                return conflict(row, TOO_LARGE);
            }
            throw refused;
        }
        if (found.size() > 1) {
            List<Match> matches = found.stream().map(this::match).toList();
            return conflict(row, AMBIGUOUS.withMatches(matches));
        }
        return found.isEmpty() ? insert(row, given) : update(row, given, found.get(0));
    }

    private Outcome insert(Row row, List<Column> given) {
        if (content.uri().isItem()) {
            return conflict(row, NO_SUCH_ITEM);
        }
        Optional<Problem> refusal = write(row, given, content::insert);
        if (refusal.isPresent()) {
            return conflict(row, refusal.get());
        }
        if (dryRun) {
            return new Outcome.Inserted(row.line(), new Identity(null, values(row, key)));
        }
        List<Item> stored = items.find(row, given);
        if (stored.isEmpty()) {
            return conflict(row, INSERT_IGNORED);
        }
        warnOfAltered(row, differing(row, given, stored.get(0), true));
        return new Outcome.Inserted(row.line(), identity(stored.get(0)));
    }

    private Outcome update(Row row, List<Column> given, Item before) {
        List<Column> changed = differing(row, given, before, false);
        if (changed.isEmpty()) {
            return new Outcome.Unchanged(row.line(), identity(before));
        }
        if (changed.stream().anyMatch(column -> Sql.sameName(column.name(), ItemFinder.ID))) {
            return conflict(row, OTHER_ID.withMatches(List.of(match(before))));
        }
        Optional<Problem> refusal = write(row, changed, values -> content.update(values, items.keyCondition(row)));
        if (refusal.isPresent()) {
            return conflict(row, refusal.get().withMatches(List.of(match(before))));
        }
        return dryRun ? updated(row, before, values(row, changed)) : confirmUpdate(row, given, changed, before);
    }

    private Outcome confirmUpdate(Row row, List<Column> given, List<Column> changed, Item before) {
        Item after = items.find(row, given).stream().findFirst().orElse(before);
        List<Column> altered = differing(row, changed, after, true);
        List<Column> taken = changed.stream()
                .filter(column ->
                        !altered.contains(column) || !after.value(column).equals(before.value(column)))
                .toList();
        if (taken.isEmpty()) {
            return conflict(row, UPDATE_IGNORED.withMatches(List.of(match(before))));
        }
        warnOfAltered(row, altered);
        return updated(
                row,
                before,
                Tuple.of(
                        taken,
                        column ->
                                after.exact() || altered.contains(column) ? after.value(column) : value(row, column)));
    }

    private Optional<Problem> write(Row row, List<Column> columns, Consumer<Map<String, Value>> command) {
        Optional<Problem> typeProblem = findTypeProblem(row, columns);
        if (typeProblem.isPresent() || dryRun) {
            return typeProblem;
        }
        Map<String, Value> values = new LinkedHashMap<>();
        columns.forEach(column -> values.put(column.name(), value(row, column)));
        boolean earlier = hasWritten;
        try {
            hasWritten = true;
            command.accept(values);
            return Optional.empty();
        } catch (ProviderError refused) {
            hasWritten = earlier;
            return Optional.of(findRefusal(refused).orElseThrow(() -> refused));
        }
    }

    private Optional<Problem> findKeyProblem(Row row) {
        for (Column column : key) {
            Cell cell = row.cell(column);
            if (cell == null || cell.value().isNull() || cell.value().equals(Value.of(""))) {
                return Optional.of(missingKey(column));
            }
        }
        return findTypeProblem(row, key);
    }

    private Optional<Problem> findTypeProblem(Row row, List<Column> columns) {
        for (Column column : columns) {
            Cell.TypeError error = requireNonNull(row.cell(column)).error();
            if (error != null && error.ambiguous()) {
                throw error.toFailure();
            }
            Optional<String> obstacle = error != null
                    ? Optional.of(error.message())
                    : content.findObstacle(column.name(), value(row, column));
            if (obstacle.isPresent()) {
                return Optional.of(typeProblem(column, obstacle.get()));
            }
        }
        return Optional.empty();
    }

    private List<Column> differing(Row row, List<Column> columns, Item item, boolean assumeEqual) {
        return columns.stream()
                .filter(column -> !key.contains(column) && !items.holds(item, row, column, assumeEqual))
                .toList();
    }

    private void warnOfAltered(Row row, List<Column> altered) {
        altered.forEach(column -> notices.warn(
                Warning.VALUE_ALTERED,
                "line " + row.line() + ": the provider stored another " + column.name() + " than the one given"));
    }

    private Outcome updated(Row row, Item before, Tuple now) {
        List<Change> changes = now.columns().stream()
                .map(column -> new Change(
                        column, before.value(column), now.find(column).orElseThrow()))
                .toList();
        return new Outcome.Updated(row.line(), identity(before), changes);
    }

    private Outcome conflict(Row row, Problem problem) {
        return new Outcome.Conflict(row.line(), values(row, given(row)), problem);
    }

    private List<Column> given(Row row) {
        return table.columns().stream()
                .filter(column -> row.cell(column) != null)
                .toList();
    }

    private Match match(Item item) {
        return new Match(Column.names(key), identity(item), item.values(), false);
    }

    private Identity identity(Item item) {
        Long id = item.id();
        ContentUri uri = content.uri();
        return new Identity(
                id,
                Tuple.of(key, item::value),
                id != null ? uri.item(id).toString() : uri.isItem() ? uri.toString() : null);
    }

    private static Tuple values(Row row, List<Column> columns) {
        return Tuple.of(columns, column -> value(row, column));
    }

    private static Value value(Row row, Column column) {
        return requireNonNull(row.cell(column)).value();
    }

    private static Problem malformed(String parseError) {
        return new Problem(Reason.MALFORMED, parseError, CORRECT);
    }

    private static Problem missingKey(Column column) {
        return new Problem(
                Reason.MISSING_KEY, "The key column " + column.name() + " is absent, NULL or empty.", CORRECT);
    }

    private static Problem typeProblem(Column column, String why) {
        return new Problem(
                Reason.TYPE, column.name() + ": " + why, "Leave that value out, or pull the database and edit it.");
    }

    /** Empty if the error is about the request as a whole, and not about this row's values. */
    private static Optional<Problem> findRefusal(ProviderError error) {
        if (error.isTooLarge()) {
            return Optional.of(TOO_LARGE);
        }
        return MESSAGES.entrySet().stream()
                .filter(message -> error.detail().contains(message.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .or(() -> Optional.of(Reason.TRIGGER).filter(reason -> REFUSALS.contains(error.exception())))
                .map(reason -> new Problem(reason, "The provider refused the row: " + error.detail(), CORRECT));
    }
}
