package dev.rowkeep.upsert.row;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Match;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which stored row an input row means: by {@code --key}, or else by the primary key, or else by the unique keys,
 * which must agree. A key clash is found here when they do not. A unique value that belongs to another row is found by
 * {@code ConstraintDiagnosis}: after SQLite has refused the write, or before it where a conflict clause could act.
 */
public final class RowMatcher implements RowUpsert.Matching {
    private final WrittenTable target;
    private final RowPolicy policy;
    private final List<KeyFinder> finders = new ArrayList<>();
    private final List<KeyFinder> matchKeys;
    private final List<Column> ifNewer;
    private @Nullable PartialKeyRule partialKeys;

    /** The chosen key, or else the primary key: a row that gives it is matched by it alone. */
    private final @Nullable KeyFinder decisive;

    public RowMatcher(WrittenTable target, RowPolicy policy) {
        this.target = target;
        this.policy = policy;
        Table table = target.table();
        boolean keyWasChosen = !policy.key().isEmpty();

        if (keyWasChosen) {
            finders.add(KeyFinder.byColumns(target, policy.keyColumns(table)));
        }
        for (Key key : table.keys()) {
            if (key.identifiesRows()
                    && finders.stream().noneMatch(known -> known.terms().equals(key.terms()))) {
                finders.add(KeyFinder.byKey(target, key));
            }
        }
        matchKeys = List.copyOf(keyWasChosen ? finders.subList(0, 1) : finders);
        decisive = keyWasChosen || table.findPrimaryKey().isPresent() ? finders.get(0) : null;
        ifNewer = policy.updates().ifNewer().stream().map(table::column).toList();
    }

    /** The chosen key, then the table's primary and unique keys. */
    public List<KeyFinder> finders() {
        return finders;
    }

    /** The keys that may choose a row. */
    public List<KeyFinder> matchKeys() {
        return matchKeys;
    }

    @Override
    public KeyMatch find(Row row) throws RowConflict {
        KeyFinder first = firstKey(row);
        if (first != null) {
            return requireAgreement(row, find(first, row, columnsToRead(row)));
        }
        return policy.append() ? KeyMatch.NONE : findByBlankKey(row).orElseThrow(() -> missingKey(row));
    }

    /** The first match key that the row gives, or null if it gives none. Thread-safe. */
    public @Nullable KeyFinder firstKey(Row row) {
        for (KeyFinder key : matchKeys) {
            if (gives(row, key)) {
                return key;
            }
        }
        return null;
    }

    /** Whether the match needs no check against the row's other keys. Thread-safe. */
    public boolean decidesAlone(Row row, KeyMatch first) {
        if (!Objects.equals(first.finder(), decisive)) {
            for (KeyFinder key : matchKeys) {
                if (!key.equals(first.finder()) && gives(row, key)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Returns the match of the row's first key, unless another of its keys points elsewhere. */
    public KeyMatch requireAgreement(Row row, KeyMatch first) throws RowConflict {
        if (!decidesAlone(row, first)) {
            for (KeyFinder key : matchKeys) {
                if (!key.equals(first.finder()) && gives(row, key)) {
                    requireSameRow(row, first, find(key, row, key.columns()));
                }
            }
        }
        return first;
    }

    /** The match for a row whose stored row the caller knows. */
    public KeyMatch matchAt(Row row, RowAddress address) {
        return target.read(address, columnsToRead(row)).stream()
                .findFirst()
                .map(stored -> new KeyMatch(null, Tuple.EMPTY, stored))
                .orElse(KeyMatch.NONE);
    }

    /** The stored columns that a decision on the row needs. */
    public List<Column> columnsToRead(Row row) {
        List<Column> compared =
                policy.ifExists() == RowPolicy.IfExists.REPLACE ? target.writableColumns() : target.givenColumns(row);
        return compared.containsAll(ifNewer)
                ? compared
                : Stream.concat(compared.stream(), ifNewer.stream()).distinct().toList();
    }

    @Override
    public void afterExternalWrite() {
        finders.forEach(KeyFinder::afterExternalWrite);
    }

    @Override
    public void afterInsert(RowAddress address) {
        if (decisive != null) {
            decisive.afterInsert(address);
        }
    }

    /** Lists, ahead of the problem's own matches, each stored row that one of the row's keys finds. */
    Problem withMatches(Problem problem, Row row) {
        List<Column> given = target.givenColumns(row);
        List<Match> matches = new ArrayList<>();
        for (KeyFinder key : finders) {
            if (gives(row, key)) {
                findAll(key, row, given).forEach(stored -> matches.add(target.match(key.terms(), stored, given)));
            }
        }
        for (Match clash : problem.matches()) {
            if (matches.stream().noneMatch(clash::isSameAs)) {
                matches.add(clash);
            }
        }
        return problem.withMatches(matches);
    }

    /** Refuses a row that found a new row by its rowid, unless another of its keys finds that row too. */
    void requireSecondKey(Row row, KeyMatch match) throws RowConflict {
        RowAddress address = requireNonNull(match.stored()).address();
        if (finders.stream()
                .filter(key -> !key.equals(match.finder()) && gives(row, key))
                .flatMap(key -> key.find(row, key.columns()).stream())
                .noneMatch(stored -> stored.address().equals(address))) {
            throw new RowConflict(
                    Reason.KEY_CLASH,
                    match.key().describe() + " has just been given to an earlier row of the input, which had none",
                    "Put the rows without a number last, or give each of them one.");
        }
    }

    private boolean gives(Row row, KeyFinder key) {
        if (row.parseError() != null) {
            return false;
        }
        return policy.exactValues()
                ? key.columns().stream()
                        .map(row::cell)
                        .allMatch(cell -> cell != null && !cell.value().isNull())
                : Cells.givesAll(row, key.columns());
    }

    /**
     * Apps do store keys that hold '' or NULL, and an export of such a row must find it again. A blank is more often a
     * slip, so the rest of the key must be filled in and the blank be '', or else the whole row must equal the stored one.
     */
    private Optional<KeyMatch> findByBlankKey(Row row) {
        for (KeyFinder key : matchKeys) {
            if (!key.isUnique() || key.columns().stream().anyMatch(column -> row.cell(column) == null)) {
                continue;
            }
            List<Value> given = Cells.values(row, key.columns()).values();
            List<Value> asText = key.columns().stream()
                    .map(column -> requireNonNull(row.cell(column)))
                    .map(cell -> cell.value().isNull() && cell.equalsStored(Value.of("")) ? Value.of("") : cell.value())
                    .toList();
            for (List<Value> values : List.of(asText, given)) {
                List<StoredRow> found = key.findWithNulls(values, columnsToRead(row));
                boolean partlyFilled = !values.contains(Value.NULL)
                        && key.columns().stream().anyMatch(column -> !Cells.isBlank(row.cell(column)));
                if (found.size() == 1
                        && (partlyFilled || Cells.equalStored(row, target.writableColumns(), found.get(0)))) {
                    return Optional.of(new KeyMatch(key, Tuple.of(key.columns(), found.get(0)::value), found.get(0)));
                }
            }
        }
        return Optional.empty();
    }

    private KeyMatch find(KeyFinder key, Row row, List<Column> wanted) throws RowConflict {
        List<StoredRow> found = findAll(key, row, wanted);
        if (found.size() > 1) {
            found = preferExactSpelling(found, key, row);
        }
        if (found.size() > 1 && !key.isUnique() && !policy.exactValues()) {
            partialKeys = partialKeys == null ? new PartialKeyRule(target, key) : partialKeys;
            found = partialKeys.singleOut(row, found, wanted);
        }
        if (found.size() > 1) {
            throw new RowConflict(
                    Reason.AMBIGUOUS,
                    (found.size() == KeyFinder.MOST_MATCHES ? "at least " : "") + found.size() + " stored rows have "
                            + Cells.values(row, key.columns()).describe(),
                    "Add columns to --key until it tells them apart, or remove the stored duplicates.");
        }
        return found.isEmpty()
                ? new KeyMatch(key, Cells.values(row, key.columns()), null)
                : new KeyMatch(key, Tuple.of(key.columns(), found.get(0)::value), found.get(0));
    }

    private List<StoredRow> findAll(KeyFinder key, Row row, List<Column> wanted) {
        return policy.exactValues() ? key.find(row, wanted) : key.findInAnySpelling(row, wanted);
    }

    /** A cell such as 1E10 may find both that text and that number. It means the one that an export writes so. */
    private static List<StoredRow> preferExactSpelling(List<StoredRow> found, KeyFinder key, Row row) {
        List<StoredRow> exact = found.stream()
                .filter(stored -> key.columns().stream()
                        .map(column -> Map.entry(requireNonNull(row.cell(column)), stored.value(column)))
                        .allMatch(pair -> pair.getKey().alternatives().isEmpty()
                                || pair.getKey().isExportOf(pair.getValue())))
                .toList();
        return exact.isEmpty() ? found : exact;
    }

    private static void requireSameRow(Row row, KeyMatch first, KeyMatch second) throws RowConflict {
        StoredRow one = first.stored();
        StoredRow other = second.stored();
        if (one == null ? other == null : other != null && one.address().equals(other.address())) {
            return;
        }
        Tuple finds = Cells.values(row, (one == null ? second : first).key().columns());
        Tuple differs = Cells.values(row, (one == null ? first : second).key().columns());
        throw new RowConflict(
                Reason.KEY_CLASH,
                finds.describe() + " finds a stored row, but " + differs.describe() + " finds "
                        + (one == null || other == null ? "none" : "another"),
                "Correct the row, or let one key decide: " + ShellCommand.option("--key", finds.names()));
    }

    private RowConflict missingKey(Row row) {
        String blank = matchKeys.stream()
                .map(key -> key.columns().stream()
                        .filter(column -> Cells.isBlank(row.cell(column)))
                        .map(Column::name)
                        .collect(joining(" and ")))
                .collect(joining(", nor for "));
        return new RowConflict(
                Reason.MISSING_KEY,
                blank.isEmpty() ? target.table().name() + " has no key" : "the row has no key: no value for " + blank,
                "Fill in the key, match by other columns with --key or by all with --whole-row, or insert such rows with --append, on each run again.");
    }
}
