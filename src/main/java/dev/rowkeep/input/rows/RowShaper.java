package dev.rowkeep.input.rows;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.cell.DeclaredType;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.input.column.NameIndex;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Names;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.connect.MemoryDatabase;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Applies {@code --filter}, then {@code --compute} and {@code --drop}, to the records of any format. The expressions
 * run on a connection of their own, so they can run on the reading thread and can reach no table.
 */
final class RowShaper implements AutoCloseable {
    private final InputRules rules;
    private final Notices notices;
    private final @Nullable Database database;
    private final List<Expression> filters = new ArrayList<>();
    private final List<Expression> computed = new ArrayList<>();
    private final Set<String> unseenDrops = new LinkedHashSet<>();
    private final Set<String> keptFields = new LinkedHashSet<>();

    /** Says why an expression has no value for a row. */
    private static final class NoValue extends Exception {
        private static final long serialVersionUID = 1L;

        NoValue(String message) {
            super(message, null, false, false);
        }
    }

    RowShaper(InputRules rules, Notices notices) {
        this.rules = rules;
        this.notices = notices;
        InputRules.Shape shape = rules.shape();
        if (shape.filters().isEmpty() && shape.computed().isEmpty()) {
            database = null;
            return;
        }
        Database opened = MemoryDatabase.open("an expression");
        database = opened;
        try {
            shape.filters()
                    .forEach(sql -> filters.add(
                            Expression.parse("--filter", sql, opened).asCondition()));
            shape.computed()
                    .forEach((column, sql) ->
                            computed.add(Expression.parse(ColumnRules.computedField(column), sql, opened)));
        } catch (Failure invalid) {
            opened.close();
            throw invalid;
        }
    }

    /** Whether the whole input is read before its first row is given. */
    boolean hasExpressions() {
        return database != null;
    }

    /** The user's rules for the columns, with what they must know of the shaped records. */
    ColumnRules columnRules() {
        return rules.columns()
                .withShape(
                        rules.shape().computed().keySet(),
                        readNames(),
                        Names.split(rules.shape().dropped(), List.of()));
    }

    List<OpenFile> shape(List<OpenFile> files, TableHints hints) {
        List<OpenFile> filtered = filters.isEmpty() ? files : filter(files);
        return hasExpressions() || !rules.shape().dropped().isEmpty() ? computeAndDrop(filtered, hints) : files;
    }

    /** Call this once all names are known. A mistyped {@code --drop} would store the very column that it should leave out. */
    void checkDrops() {
        for (String name : keptFields.isEmpty() ? Set.<String>of() : unseenDrops) {
            String problem = "--drop names " + name + ", but the input has no such column";
            if (!Suggestions.near(name, keptFields).isEmpty()) {
                throw Failure.usage(problem, Suggestions.advise(name, keptFields, "input's columns"));
            }
            notices.warn(Warning.OPTION_UNUSED, problem);
        }
        unseenDrops.clear();
    }

    @Override
    public synchronized void close() {
        if (database != null) {
            database.close();
        }
    }

    private List<String> readNames() {
        return ExpressionFields.namesIn(
                Stream.concat(filters.stream(), computed.stream()).toList());
    }

    private List<OpenFile> filter(List<OpenFile> files) {
        ExpressionFields fields = new ExpressionFields(filters, files, rules, notices);
        List<Evaluator> conditions = filters.stream()
                .map(filter -> new Evaluator(filter, fields, false))
                .toList();
        return files.stream()
                .map(file -> {
                    ExpressionFields.Reader cells = fields.reader(file);
                    return file.changed(
                            cells::addDetected,
                            UnaryOperator.identity(),
                            (pass, record) -> filter(pass, record, cells.read(record), conditions));
                })
                .toList();
    }

    private static InputRecord filter(
            Records.Pass pass, InputRecord record, @Nullable Cell[] cells, List<Evaluator> conditions) {
        // A parent whose list is empty has only the enclosing fields, and a filter on its rows' fields says nothing of
        // it.
        boolean isParent = pass == Records.Pass.PARENTS
                && record.fields().stream().allMatch(field -> field.name().startsWith(ColumnRules.UP));
        try {
            for (Evaluator condition : conditions) {
                Value result = condition.evaluate(cells);
                if (!result.equals(Value.of(1)) && !(isParent && result.isNull() && !condition.hasAllFields(cells))) {
                    return record.withoutFields(Row.FILTERED_OUT);
                }
            }
            return record;
        } catch (NoValue failed) {
            return record.withoutFields(requireNonNull(failed.getMessage()));
        }
    }

    /** The rows that a filter leaves out have no say in the types of the fields that are computed with. */
    private List<OpenFile> computeAndDrop(List<OpenFile> files, TableHints hints) {
        ExpressionFields fields = new ExpressionFields(computed, files, rules, notices);
        List<Evaluator> values = computed.stream()
                .map(expression ->
                        new Evaluator(expression, fields, expression.divides() && holdsFractions(expression, hints)))
                .toList();
        Predicate<String> isKept = keptFields(files, hints);
        List<OpenFile> shaped = files.stream()
                .map(file -> {
                    ExpressionFields.Reader cells = fields.reader(file);
                    NameCache<String> kept = new NameCache<>(
                            file.name(), (name, place) -> Optional.of(name).filter(isKept));
                    return file.changed(
                            cells::addDetected,
                            names -> Stream.concat(
                                            names.stream().filter(isKept),
                                            computed.stream().map(Expression::option))
                                    .toList(),
                            (pass, record) -> compute(record, cells.read(record), kept, values));
                })
                .toList();
        if (shaped.stream().allMatch(file -> file.records().findHeader().isPresent())) {
            checkDrops();
        }
        return shaped;
    }

    private static boolean holdsFractions(Expression expression, TableHints hints) {
        return hints.findColumn(expression.option())
                .filter(column -> column.affinity() == Affinity.REAL || DeclaredType.of(column) == DeclaredType.DECIMAL)
                .isPresent();
    }

    private static InputRecord compute(
            InputRecord record, @Nullable Cell[] cells, NameCache<String> kept, List<Evaluator> values) {
        List<Field> fields = new ArrayList<>(record.fields().size() + values.size());
        kept.forEach(record, (name, field) -> fields.add(field));
        try {
            for (Evaluator evaluator : values) {
                Value value = evaluator.evaluate(cells);
                // A row that does not give a field must not erase what is computed from it.
                if (!value.isNull() || evaluator.hasAllFields(cells)) {
                    fields.add(toField(evaluator.option, value));
                }
            }
            return new InputRecord(record.line(), fields, null, record.original());
        } catch (NoValue failed) {
            return record.withoutFields(requireNonNull(failed.getMessage()));
        }
    }

    /** A field is left out if it is dropped, if its column is computed, or if it has no column and serves an expression. */
    private Predicate<String> keptFields(List<OpenFile> files, TableHints hints) {
        List<String> headers = files.stream()
                .flatMap(file -> file.records().findHeader().stream())
                .flatMap(header -> header.names().stream())
                .toList();
        unseenDrops.addAll(Names.split(rules.shape().dropped(), headers));
        NameIndex dropped = NameIndex.of(unseenDrops);
        NameIndex replaced = NameIndex.of(rules.shape().computed().keySet());
        NameIndex read = NameIndex.of(readNames());
        return name -> {
            Optional<String> drop = dropped.find(name);
            drop.ifPresent(unseenDrops::remove);
            if (drop.isEmpty() && keptFields.size() < Limits.COLUMNS) {
                keptFields.add(name);
            }
            String column = rules.columns().renamed(name);
            boolean onlyRead = (read.find(name).isPresent() || read.find(column).isPresent())
                    && (hints.target().table() != null
                            || column.startsWith(ColumnRules.UP)
                            || column.equals(ColumnRules.KEY))
                    && hints.findColumn(name).isEmpty()
                    && !hints.isKey(name);
            return drop.isEmpty() && replaced.find(column).isEmpty() && !onlyRead;
        };
    }

    private static Field toField(String name, Value value) {
        if (value instanceof Value.Text text) {
            return text.isValid()
                    ? new Field(name, Field.Kind.STRING, text.value())
                    : new Field(name, Field.Kind.TEXT_BYTES, Base64.getEncoder().encodeToString(text.utf8()));
        }
        return value instanceof Value.Blob blob
                ? new Field(name, Field.Kind.BLOB, Base64.getEncoder().encodeToString(blob.value()))
                : new Field(name, value.isNull() ? Field.Kind.NULL : Field.Kind.NUMBER, value.literal());
    }

    /** One expression, prepared for the types of its fields. */
    private final class Evaluator {
        private final String option;
        private final List<Column> columns;
        private final Statement statement;

        /** Shows what a division of whole numbers loses. Null if that is of no concern, or has been said. */
        private @Nullable Statement withReals;

        Evaluator(Expression expression, ExpressionFields fields, boolean needsFractions) {
            option = expression.option();
            columns = expression.names().stream().map(fields::column).toList();
            statement = requireNonNull(database)
                    .statement(expression.query(name -> fields.column(name).affinity()));
            withReals = needsFractions
                    ? database.statement(expression.queryWithReals(
                            name -> fields.column(name).affinity()))
                    : null;
        }

        boolean hasAllFields(@Nullable Cell[] cells) {
            return columns.stream().allMatch(column -> cells[column.position()] != null);
        }

        Value evaluate(@Nullable Cell[] cells) throws NoValue {
            Value[] values = new Value[columns.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = valueOf(columns.get(i), cells[columns.get(i).position()]);
            }
            // A run that fails closes its input while the reading thread may still be here.
            synchronized (RowShaper.this) {
                try {
                    Value result = query(statement, values);
                    if (withReals != null && result instanceof Value.Int whole) {
                        warnOfLostFraction(whole, query(withReals, values));
                    }
                    return requireWithinLimit(result);
                } catch (SqliteFailure failure) {
                    throw new NoValue(option + " failed: " + failure.detail());
                }
            }
        }

        private static Value query(Statement statement, Value[] values) {
            try (Cursor result = statement.query(values)) {
                return result.next() ? result.value(0) : Value.NULL;
            }
        }

        private void warnOfLostFraction(Value.Int whole, Value exact) {
            if (exact instanceof Value.Real real && real.value() != Math.rint(real.value())) {
                withReals = null;
                notices.warn(
                        Warning.INTEGER_DIVISION,
                        option + " gives " + whole.literal() + " and not " + real.literal()
                                + ", since SQL divides whole numbers without a fraction. Divide by a real number, as in"
                                + " cents / 100.0, or say that this is meant with CAST(... AS INTEGER)");
            }
        }

        private Value requireWithinLimit(Value value) throws NoValue {
            int length = value instanceof Value.Text text
                    ? text.value().length()
                    : value instanceof Value.Blob blob ? blob.value().length : 0;
            if (length > Limits.ROW_LENGTH) {
                throw new NoValue(option + " gives a value past the limit of " + Limits.ROW_LENGTH / 1_000_000
                        + " million characters or bytes");
            }
            return value;
        }

        private Value valueOf(Column column, @Nullable Cell cell) throws NoValue {
            Cell.TypeError error = cell == null ? null : cell.error();
            if (error != null && error.ambiguous()) {
                throw error.toFailure();
            }
            if (error != null) {
                throw new NoValue(option + " cannot read " + column.name() + ": " + error.message());
            }
            return cell == null ? Value.NULL : cell.value();
        }
    }
}
