package dev.rowkeep.upsert.row;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.cell.DeclaredType;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.schema.Address;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.DateSpellings;
import dev.rowkeep.write.table.LookAlikeKeys;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.RowHashIndex;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The matching of {@code --whole-row}: a row means the first stored row that equals it and that no earlier row of the
 * same file has meant.
 */
final class WholeRowMatcher implements RowUpsert.Matching {
    /** A row is looked for in at most so many combinations of the forms in which its cells may be stored. */
    private static final int MOST_SEARCHES = 64;

    private final WrittenTable target;
    private final RowMatcher matcher;
    private final Notices notices;
    private final RowHashIndex index;
    private final BitSet leftOut = new BitSet();
    private final BitSet primaryKey = new BitSet();
    private final BitSet dates = new BitSet();

    /** The columns that hold other text than ISO dates. Another program may have stored an amount as it was typed. */
    private final BitSet holdsText = new BitSet();

    private final Set<String> files = new HashSet<>();

    /** The columns that every row so far has given; null while the index is not filled. */
    private @Nullable List<Column> indexed;

    private RowHashIndex.@Nullable Entry lastFound;

    /** Until a search meets a look-alike, values are indexed in their loose form. More of them would only slow it down. */
    private boolean findsLookAlikes = true;

    /** How the first look-alike differs from its input row. */
    private @Nullable String lookAlike;

    WholeRowMatcher(WrittenTable target, RowMatcher matcher, RowPolicy.UpdateRules rules, Notices notices) {
        this.notices = notices;
        this.target = target;
        this.matcher = matcher;
        Table table = target.table();
        if (Address.find(table).isEmpty()) {
            throw Failure.usage(
                    "--whole-row cannot tell the rows of " + table.name() + " apart, since it has no rowid",
                    "Write to the table behind it.");
        }
        index = new RowHashIndex(target);
        rules.uncompared(table).forEach(column -> leftOut.set(column.position()));
        table.primaryKeyColumns().forEach(column -> primaryKey.set(column.position()));
        table.columns().forEach(column -> dates.set(column.position(), DeclaredType.of(column) == DeclaredType.DATE));
    }

    @Override
    public KeyMatch find(Row row) throws RowConflict {
        List<Column> compared = findCompared(row);
        List<Column> hashed = prepareIndex(row, compared);
        List<Column> wanted = matcher.columnsToRead(row);
        List<StoredRow> equal = new ArrayList<>(1);
        for (Value[] values : listForms(row, hashed)) {
            lastFound = index.find(values, address -> equal.addAll(readIfEqual(row, compared, address, wanted)))
                    .orElse(null);
            if (lastFound != null) {
                return new KeyMatch(null, Tuple.of(compared, equal.get(0)::value), equal.get(0));
            }
        }
        if (findsLookAlikes && lookAlike != null) {
            notices.warn(
                    Warning.LOOK_ALIKE_KEY,
                    row.describePlace() + " is a new row, although a stored one differs only in spelling (" + lookAlike
                            + "). If they are one thing, spell them alike, or leave the column out with --keep");
        }
        return new KeyMatch(null, Cells.values(row, compared), null);
    }

    @Override
    public void afterRow() {
        if (lastFound != null) {
            index.take(lastFound);
        }
    }

    @Override
    public void afterInsert(RowAddress address) {
        index.addTaken(address);
    }

    @Override
    public void afterExternalWrite() {
        indexed = null;
        matcher.afterExternalWrite();
    }

    /** A blank primary key is left to the table, so the stored row has another. */
    private List<Column> findCompared(Row row) throws RowConflict {
        List<Column> compared = new ArrayList<>(target.givenColumns(row));
        compared.removeIf(column -> leftOut.get(column.position())
                || (primaryKey.get(column.position()) && Cells.isBlank(row.cell(column))));
        if (compared.isEmpty()) {
            throw new RowConflict(
                    Reason.MISSING_KEY,
                    "the row gives no column that --whole-row compares",
                    "Fill it in, or name fewer columns in --keep and --touch.");
        }
        return compared;
    }

    /** Returns the indexed columns. Rows of JSON may each give others, and the table is read again when those become fewer. */
    private List<Column> prepareIndex(Row row, List<Column> compared) {
        if (findsLookAlikes && lookAlike != null) {
            findsLookAlikes = false;
            indexed = null;
        }
        List<Column> columns = indexed;
        if (columns == null || !compared.containsAll(columns)) {
            List<Column> shared = compared.stream()
                    .filter(requireNonNullElse(columns, compared)::contains)
                    .toList();
            index.fill(
                    shared.stream().map(column -> "t." + column.quoted()).toList(),
                    "1",
                    values -> toHashed(shared, values));
            columns = shared;
            indexed = shared;
        }
        if (row.file() != null && files.add(row.file())) {
            index.putBack();
        }
        return columns;
    }

    private Value[] toHashed(List<Column> columns, Value[] stored) {
        for (int i = 0; i < stored.length; i++) {
            Column column = columns.get(i);
            if (stored[i] instanceof Value.Text text && !text.value().isEmpty() && !Dates.isIsoDate(text.value())) {
                holdsText.set(column.position());
            }
            stored[i] = toHashed(column, stored[i]);
        }
        return stored;
    }

    /** In a column without affinity, the cell 5 equals both the stored text and the stored number. */
    private Value toHashed(Column column, Value value) {
        Value compared = toCompared(column, column.affinity() == Affinity.NONE ? Affinity.NUMERIC.apply(value) : value);
        return findsLookAlikes ? loosen(compared) : compared;
    }

    private static Value loosen(Value value) {
        return value instanceof Value.Text
                ? LookAlikeKeys.Form.LOOSE.of(List.of(value)).get(0)
                : value;
    }

    private Value toCompared(Column column, Value value) {
        if (value instanceof Value.Text text && text.value().isEmpty()) {
            return Value.NULL;
        }
        return dates.get(column.position()) ? DateSpellings.inOneSpelling(value) : value;
    }

    /** The row's own values come first, and are mostly all. */
    private List<Value[]> listForms(Row row, List<Column> columns) {
        Value[] own = new Value[columns.size()];
        Arrays.setAll(
                own,
                i -> toHashed(
                        columns.get(i), requireNonNull(row.cell(columns.get(i))).value()));
        List<Value[]> forms = new ArrayList<>();
        forms.add(own);
        for (int i = 0; i < own.length; i++) {
            int earlier = forms.size();
            for (Value other : listOtherForms(row, columns.get(i))) {
                Value hashed = toHashed(columns.get(i), other);
                for (int n = 0; n < earlier && !hashed.equals(own[i]) && forms.size() < MOST_SEARCHES; n++) {
                    Value[] form = forms.get(n).clone();
                    form[i] = hashed;
                    forms.add(form);
                }
            }
        }
        return forms;
    }

    private List<Value> listOtherForms(Row row, Column column) {
        Cell cell = requireNonNull(row.cell(column));
        String typed = cell.typed();
        if (typed == null || !holdsText.get(column.position()) || cell.value().equals(Value.of(typed))) {
            return cell.alternatives();
        }
        return Stream.concat(cell.alternatives().stream(), Stream.of(Value.of(typed)))
                .distinct()
                .toList();
    }

    private List<StoredRow> readIfEqual(Row row, List<Column> compared, RowAddress address, List<Column> wanted) {
        List<StoredRow> stored = target.read(address, wanted);
        String spelling = null;
        for (Column column : compared) {
            Cell cell = requireNonNull(row.cell(column));
            Value old = stored.get(0).value(column);
            if (!cell.equalsStored(old) && !toCompared(column, cell.value()).equals(toCompared(column, old))) {
                if (!loosen(cell.value()).equals(loosen(old))) {
                    return List.of();
                }
                spelling = column.name() + " = " + old.literal() + " for "
                        + cell.value().literal();
            }
        }
        if (spelling == null) {
            return stored;
        }
        lookAlike = spelling;
        return List.of();
    }
}
