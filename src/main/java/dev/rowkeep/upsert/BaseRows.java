package dev.rowkeep.upsert;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.upsert.parents.CellResolver;
import dev.rowkeep.upsert.parents.RowQueue;
import dev.rowkeep.upsert.row.KeyMatch;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.write.model.Match;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.ThreeWayRule;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.AddressSet;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.KeyIndex;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The file of {@code import --base}, which was sent out and of which the input is an edited copy. Most of its rows are
 * still as they are stored, and then only their addresses are kept. The others go to a temporary table.
 */
final class BaseRows implements RowUpsert.Revision {
    private final WrittenTable target;
    private final ThreeWayRule rule;
    private final List<Column> exempt;
    private final AddressSet stillAsSent;
    private final RowQueue rows;
    private final KeyIndex byAddress;

    /** The rows that the database has deleted since, by the key that would have found them. */
    private final Map<KeyFinder, KeyIndex> deleted = new HashMap<>();

    private List<Column> sentColumns = List.of();
    private long size;

    BaseRows(WrittenTable target, RowPolicy policy, ThreeWayRule rule) {
        this.target = target;
        this.rule = rule;
        Table table = target.table();
        exempt = policy.updates().uncompared(table);
        stillAsSent = new AddressSet(target.database(), target.address().size());
        rows = new RowQueue(target.database(), table.columns().size());
        byAddress = new KeyIndex(
                target.database(), Collections.nCopies(target.address().size(), "BINARY"));
    }

    /**
     * Reads the whole file. Call this before the run's first write.
     *
     * @param tableMayChange whether something other than its own input row may change a stored row during the run
     */
    void read(
            String file, RowSource source, RowUpsert.Matching matching, CellResolver resolver, boolean tableMayChange) {
        for (Row row = source.next(); row != null; row = source.next()) {
            try {
                if (row.parseError() != null) {
                    throw new RowConflict(Reason.MALFORMED, row.parseError(), "");
                }
                Row resolved = resolver.resolve(row);
                add(resolved, matching.find(resolved), tableMayChange);
            } catch (RowConflict conflict) {
                throw Failure.input(
                        "the base " + file + ", line " + row.line() + ": "
                                + conflict.problem().message(),
                        "--base takes the file as it was sent out, and each of its rows needs a key. Nothing was written.");
            }
        }
    }

    private void add(Row row, KeyMatch match, boolean tableMayChange) throws RowConflict {
        List<Column> given = target.givenColumns(row);
        sentColumns = sentColumns.isEmpty() ? given : sentColumns;
        StoredRow stored = match.stored();
        KeyFinder key = match.finder();
        if (key == null) {
            throw new RowConflict(Reason.MISSING_KEY, "the row has no key", "");
        }
        if (stored != null && !tableMayChange && given.equals(sentColumns) && Cells.equalStored(row, given, stored)) {
            stillAsSent.add(stored.address());
            return;
        }
        rows.add(new RowQueue.Entry(++size, row));
        if (stored == null) {
            deleted.computeIfAbsent(key, unknown -> KeyIndex.of(target.database(), key.terms()))
                    .add(match.key().values(), size);
        } else {
            byAddress.add(stored.address().values(), size);
        }
    }

    @Override
    public Optional<Row> revise(Row row, KeyMatch match) throws RowConflict {
        List<Column> columns = compared(row);
        StoredRow stored = match.stored();
        if (stored == null) {
            Optional<Row> sent = Optional.ofNullable(deleted.get(match.finder()))
                    .flatMap(keys -> keys.findFirst(match.key().values()))
                    .map(rows::read);
            boolean isInserted =
                    sent.isEmpty() || rule.restores(row, sent.get(), ThreeWayRule.edited(row, sent.get(), columns));
            return isInserted ? Optional.of(row) : Optional.empty();
        }
        if (target.isNew(stored.address())) {
            return Optional.of(row); // The input repeats a key, which is for --duplicates to judge.
        }
        Row sent = stillAsSent.contains(stored.address())
                ? asSent(stored, columns)
                : findChanged(stored.address()).orElse(null);
        return Optional.of(
                sent == null
                        ? rule.chooseWhole(row, null, columns, stored::value)
                        : rule.mergeCells(row, sent, columns, ThreeWayRule.edited(row, sent, columns), stored::value));
    }

    /** Whether a stored row that the input lacks was deleted from it. If it stays all the same, that is reported. */
    boolean wasDeleted(RowAddress address, Consumer<Outcome> report) {
        Row sent = findChanged(address).orElse(null);
        if (sent == null) {
            return stillAsSent.contains(address);
        }
        List<Column> columns = compared(sent);
        List<Column> read = Stream.concat(columns.stream(), target.table().primaryKeyColumns().stream())
                .distinct()
                .toList();
        StoredRow stored = target.read(address, read).get(0);
        Match match =
                target.match(target.table().findPrimaryKey().map(Key::terms).orElse(List.of()), stored, read);
        try {
            if (rule.deletes(sent, columns, stored::value)) {
                return true;
            }
            report.accept(new Outcome.Skipped(
                    Outcome.NO_LINE, match.row(), "changed since the base, and --prefer is stored"));
        } catch (RowConflict conflict) {
            report.accept(new Outcome.Conflict(
                    Outcome.NO_LINE, Tuple.EMPTY, conflict.problem().withMatches(List.of(match))));
        }
        return false;
    }

    private Optional<Row> findChanged(RowAddress address) {
        return size == 0
                ? Optional.empty()
                : byAddress.findFirst(address.values()).map(rows::read);
    }

    private Row asSent(StoredRow stored, List<Column> columns) {
        Row empty = new Row(0, new Cell[target.table().columns().size()], null, "");
        return ThreeWayRule.keepStored(
                empty, columns.stream().filter(sentColumns::contains).toList(), stored::value);
    }

    /** The columns of {@code --keep} and {@code --touch} follow those options alone. */
    private List<Column> compared(Row row) {
        List<Column> given = target.givenColumns(row);
        return exempt.isEmpty()
                ? given
                : given.stream().filter(column -> !exempt.contains(column)).toList();
    }
}
