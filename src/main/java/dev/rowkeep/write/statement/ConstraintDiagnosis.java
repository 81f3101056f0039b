package dev.rowkeep.write.statement;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.ParentKey;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Clash;
import dev.rowkeep.write.model.Match;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the constraint that a row breaks. SQLite names neither the other row of a clash nor the foreign key. */
final class ConstraintDiagnosis {
    private final WrittenTable target;
    private final Table table;
    private final IdentityHashMap<ForeignKey, ParentKey> parentKeys = new IdentityHashMap<>();

    ConstraintDiagnosis(WrittenTable target) {
        this.target = target;
        this.table = target.table();
    }

    /** Finds what a conflict clause would act on. */
    Optional<Problem> findNullOrClash(ProposedRow row) {
        return findNull(row).or(() -> findClash(row));
    }

    Optional<Problem> findMissingParent(ProposedRow row, List<ForeignKey> keys) {
        for (ForeignKey key : keys) {
            List<Column> columns = columns(key.columns());
            if (columns.stream().anyMatch(row::touches)) {
                List<Value> values = columns.stream().map(row::value).toList();
                if (!values.contains(Value.NULL) && !hasParent(row, key, values)) {
                    return Optional.of(Problem.missingParent(key, values));
                }
            }
        }
        return Optional.empty();
    }

    /** Call this once the failed write has been undone. */
    Problem explain(SqliteFailure failure, ProposedRow row) {
        try {
            return findOwnViolation(failure.code(), row).orElseGet(() -> inSqlitesWords(failure));
        } catch (SqliteFailure inExpression) {
            inExpression.require(SqliteFailure.Code.SQL);
            return inSqlitesWords(failure);
        }
    }

    Problem byTrigger(String message) {
        return new Problem(
                Reason.TRIGGER,
                message,
                "Correct the row. " + ShellCommand.inline("inspect", "DB", table.name()) + " shows the triggers.");
    }

    private Optional<Problem> findOwnViolation(SqliteFailure.Code code, ProposedRow row) {
        return switch (code) {
            case UNIQUE -> findClash(row);
            case NOT_NULL -> findNull(row);
            case FOREIGN_KEY -> findMissingParent(row, table.foreignKeys()).or(() -> findChild(row));
            default -> Optional.empty();
        };
    }

    private Problem inSqlitesWords(SqliteFailure failure) {
        // A view has no constraints but those that its triggers run into, so there they keep their own reasons.
        Reason reason = switch (failure.code()) {
            case CHECK -> Reason.CHECK;
            case TYPE -> Reason.TYPE;
            case TRIGGER -> Reason.TRIGGER;
            case UNIQUE -> unlessTriggered(Reason.KEY_CLASH);
            case NOT_NULL -> unlessTriggered(Reason.NOT_NULL);
            case FOREIGN_KEY -> unlessTriggered(Reason.FOREIGN_KEY);
            default -> table.triggers().isEmpty() ? Reason.CHECK : Reason.TRIGGER;
        };
        // SQLite does not say where an expression failed.
        String culprit = failure.code() == SqliteFailure.Code.SQL ? "a trigger or a constraint" : "a trigger";
        return reason == Reason.TRIGGER
                ? byTrigger(culprit + " refused the row: " + failure.detail())
                : new Problem(reason, failure.detail(), "Correct the row.");
    }

    private Reason unlessTriggered(Reason reason) {
        return target.isView() || table.triggers().isEmpty() ? reason : Reason.TRIGGER;
    }

    private Optional<Problem> findNull(ProposedRow row) {
        Column alias = table.findRowidAlias().orElse(null);
        List<String> names = table.columns().stream()
                .filter(column -> column.notNull() && !column.equals(alias))
                .filter(column -> row.touches(column) && row.value(column).isNull())
                .map(Column::name)
                .toList();
        if (names.isEmpty()) {
            return Optional.empty();
        }
        String columns = String.join(", ", names);
        return Optional.of(
                new Problem(Reason.NOT_NULL, columns + " must not be NULL", "Give a value for " + columns + "."));
    }

    private Optional<Problem> findClash(ProposedRow row) {
        List<Match> matches = new ArrayList<>();
        List<String> taken = new ArrayList<>();
        List<Clash.Holder> holders = new ArrayList<>();
        for (Key key : table.keys()) {
            List<Column> shown = table.columns().stream()
                    .filter(column -> row.written().has(column) || key.columns().contains(column))
                    .toList();
            findHolder(key, row, shown).ifPresent(holder -> {
                matches.add(target.match(key.terms(), holder, shown));
                holders.add(new Clash.Holder(key, holder.address().values()));
                taken.add(Tuple.describe(
                                key.labels(),
                                key.terms().stream().map(row::value).toList())
                        + key.findWhere()
                                .map(where -> " (unique where " + where + ")")
                                .orElse(""));
            });
        }
        if (matches.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Problem(
                Reason.KEY_CLASH,
                "another row already has " + String.join("; ", taken),
                "Correct the value, or change the other row first. If both are the same row, choose its --key.",
                matches,
                null,
                List.of(),
                new Clash(row.addressValues(), row.written().columns(), holders)));
    }

    /** The other row that already has the proposed row's values of a key. */
    private Optional<StoredRow> findHolder(Key key, ProposedRow row, List<Column> shown) {
        boolean mayChange = !key.identifiesRows() || key.columns().stream().anyMatch(row::touches);
        if (!mayChange || !key.findWhere().map(row::satisfies).orElse(true)) {
            return Optional.empty();
        }
        String condition = Sql.join(key.terms(), term -> term.collated() + " = ?", " AND ")
                + key.findWhere().map(where -> " AND (" + where + ")").orElse("");
        Value[] values = key.terms().stream().map(row::value).toArray(Value[]::new);
        Statement holders = target.database()
                .statement(target.select(List.of()) + " FROM " + table.quoted() + " WHERE " + condition);
        return target.read(holders, values, List.of(), 1).stream()
                .filter(holder -> !row.isAt(holder.address()))
                .flatMap(holder -> target.read(holder.address(), shown).stream())
                .findFirst();
    }

    /** Finds a row that refers to the values which the write takes away. */
    private Optional<Problem> findChild(ProposedRow row) {
        for (ForeignKey key : target.schema().referencesTo(table)) {
            List<Column> columns = columns(key.parentColumns());
            List<Value> values = columns.stream()
                    .flatMap(column -> row.findStored(column).stream())
                    .toList();
            if (values.size() == key.columns().size()
                    && columns.stream().anyMatch(row::touches)
                    && exists(key.child(), key.columns(), values)) {
                return Optional.of(Problem.remainingChild(key, values));
            }
        }
        return Optional.empty();
    }

    /** A row may be its own parent. SQLite compares its two values by their bytes, whatever the collation. */
    private boolean hasParent(ProposedRow row, ForeignKey key, List<Value> values) {
        ParentKey parent = parentKeys.computeIfAbsent(key, unknown -> ParentKey.of(target.schema(), key));
        return target.database().statement(parent.searchSql()).hasRow(values.toArray(Value[]::new))
                || (key.refersTo(table.name())
                        && IntStream.range(0, values.size()).allMatch(i -> {
                            Column column = requireNonNull(parent.terms().get(i).column());
                            return target.compare(
                                            row.value(column), column.affinity().apply(values.get(i)), "BINARY")
                                    == 0;
                        }));
    }

    private boolean exists(String other, List<String> columns, List<Value> values) {
        return target.database()
                .statement("SELECT 1 FROM main." + Sql.quote(other) + " AS o WHERE "
                        + Sql.join(columns.size(), i -> "o." + Sql.quote(columns.get(i)) + " = ?", " AND "))
                .hasRow(values.toArray(Value[]::new));
    }

    private List<Column> columns(List<String> names) {
        return names.stream().flatMap(name -> table.findColumn(name).stream()).toList();
    }
}
