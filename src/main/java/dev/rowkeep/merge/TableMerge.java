package dev.rowkeep.merge;

import dev.rowkeep.input.Row;
import dev.rowkeep.merge.plan.OrderedList;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.Upsert;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which stored row each source row of one table means, and has the engine write it. */
sealed class TableMerge permits ThreeWayTableMerge {
    /**
     * What became of a row.
     *
     * @param id the row's local id in the database; NULL if it has none
     */
    record Result(Outcome outcome, IdMap.Entry entry, Value id) {}

    /** A stored row that a source row means. */
    record Found(RowAddress address, boolean isGuess) {}

    private final WrittenTable target;
    private final TablePlan plan;
    private final Upsert engine;
    private final NewIds newIds;
    private final MergeConflicts conflicts;
    private final OverwriteWarnings warnings;
    private final @Nullable OrderedList appended;
    private final boolean readsBeforeUpdate;
    private final boolean overwrites;
    private final boolean isParent;
    private final @Nullable Column alias;

    /** The columns whose stored values the map wants, with the local id first. */
    private final List<Column> mapped;

    private @Nullable WholeRowIndex wholeRows;
    private @Nullable ListEnds listEnds;

    TableMerge(WrittenTable target, SourceTable table, Upsert engine, NewIds newIds, OverwriteWarnings warnings) {
        this.target = target;
        this.plan = table.plan();
        this.engine = engine;
        this.newIds = newIds;
        conflicts = new MergeConflicts(plan);
        this.warnings = warnings;
        overwrites = plan.policies().overwrites();
        appended = plan.findAppendedList().orElse(null);
        readsBeforeUpdate = plan.list() != null
                || plan.policies().keepsValues()
                || !plan.policies().orphans().isEmpty();
        isParent = table.findMap().isPresent();
        alias = plan.stored().findRowidAlias().orElse(null);
        mapped = table.findMap()
                .map(IdMap::columns)
                .orElse(Stream.ofNullable(plan.localId()).toList());
    }

    /** Upserts a row whose parents have been written, or belong to a ring that is being written. */
    Result write(SourceRow row) {
        Optional<Result> orphan = refuseOrphan(row);
        if (orphan.isPresent()) {
            return orphan.get();
        }
        Optional<SourceRow.Parent> guessed = row.findParent(state -> state == MergeState.GUESSED);
        // Most rows need nothing between finding and writing, and the engine then reads the stored row only once.
        if (leavesFindingToEngine() && guessed.isEmpty() && row.hasKey(plan)) {
            return result(row, engine.upsert(row.toRow()), null);
        }
        try {
            Row byKey = appended == null ? row.toRow() : row.toRowWithout(List.of(appended.position()));
            Found found = find(row, byKey).orElse(null);
            if (found == null) {
                appendToList(row);
                return insert(row);
            }
            return overwrites ? overwrite(row, found, guessed) : update(row, row.toRow(), found);
        } catch (RowConflict conflict) {
            return refuse(row, conflict.problem());
        }
    }

    boolean leavesFindingToEngine() {
        return target.hasRowid() && newIds.isLeftToSqlite() && !readsBeforeUpdate;
    }

    /** Empty unless one of the row's parents is not in the database. */
    final Optional<Result> refuseOrphan(SourceRow row) {
        return row.findParent(MergeState::isLost)
                .map(lost -> lost.state() == MergeState.REFUSED
                        ? new Result(
                                conflicts.childOfRefused(row, lost), lostEntry(row, MergeState.REFUSED), Value.NULL)
                        : result(row, conflicts.lostParent(row, lost), null));
    }

    final Result insert(SourceRow row) {
        return result(row, newIds.insert(row, engine::insert), null);
    }

    final Result update(SourceRow row, Row values, Found found) {
        return result(row, engine.update(values, found.address()), found);
    }

    Result overwrite(SourceRow row, Found found, Optional<SourceRow.Parent> guessed) {
        OrderedList list = plan.list();
        if (readsBeforeUpdate) {
            keepStoredValues(row, found);
        }
        List<Change> entry = plan.policies().namesTable() ? List.of() : otherEntry(row, found);
        if (list != null && !entry.isEmpty()) {
            return new Result(conflicts.otherEntry(row, list, entry), lostEntry(row, MergeState.REFUSED), Value.NULL);
        }
        List<Change> differences = guessed.isPresent() && (row.hasKey(plan) || appended != null)
                ? differences(row, found, plan.compared())
                : List.of();
        return result(
                row,
                differences.isEmpty()
                        ? engine.update(row.toRow(), found.address())
                        : conflicts.childOfGuess(row, guessed.orElseThrow(), differences),
                found);
    }

    /** How the entry differs that a stored list has at the row's position. Empty if there is none, and under {@code --list}. */
    final List<Change> otherEntry(SourceRow row, Found found) {
        OrderedList list = plan.list();
        return list != null
                        && appended == null
                        && differences(row, found, list.place()).isEmpty()
                ? differences(row, found, list.entry())
                : List.of();
    }

    /** Puts the stored value in the row where the source has none to give, and where a list has its own order. */
    private void keepStoredValues(SourceRow row, Found found) {
        List<Column> columns = plan.columns().stream()
                .filter(column -> !column.equals(plan.localId()))
                .toList();
        List<Value> stored = read(found.address(), columns);
        boolean isMoved =
                appended != null && !differences(row, found, appended.parent()).isEmpty();
        for (int i = 0; i < stored.size(); i++) {
            Column column = columns.get(i);
            Value replacement = plan.policies().orphans().get(column);
            boolean isOrphan = row.translated(column).equals(replacement)
                    && !row.value(column).equals(replacement);
            if (isOrphan
                    || (plan.policies().keepsValues() && row.value(column).isNull())
                    || (appended != null && !isMoved && column.equals(appended.position()))) {
                row.set(column, stored.get(i));
            }
        }
        if (isMoved) {
            appendToList(row);
        }
    }

    private void appendToList(SourceRow row) {
        if (appended != null) {
            listEnds = listEnds == null ? new ListEnds(target.database(), plan.stored(), appended) : listEnds;
            listEnds.append(row);
        }
    }

    Result refuse(SourceRow row, Problem problem) {
        return result(row, conflicts.of(row, problem), null);
    }

    /** Finds the stored row without writing. One that is not found gets the given state. */
    IdMap.Entry match(SourceRow row, MergeState ifAbsent) {
        List<Column> unknown = plan.columns().stream()
                .filter(column -> row.refersTo(List.of(column), state -> !state.isStored()))
                .toList();
        boolean canSearch = row.hasKey(plan)
                ? row.usableKeys(plan).anyMatch(key -> Collections.disjoint(key, unknown))
                : unknown.isEmpty();
        return entry(row, canSearch && !newIds.wasEmpty() ? findIfClear(row, unknown) : Optional.empty(), ifAbsent);
    }

    final IdMap.Entry entry(SourceRow row, Optional<Found> found, MergeState ifAbsent) {
        List<Value> values = found.map(stored -> mappedValues(stored.address()))
                .orElseGet(() -> mapped.stream().map(row::value).toList());
        return new IdMap.Entry(row.position(), found.map(TableMerge::stateOf).orElse(ifAbsent), values);
    }

    /** Whether {@link #match} can do without the parents that are still pending. */
    boolean canMatch(SourceRow row) {
        Stream<List<Column>> ways = row.hasKey(plan) ? row.usableKeys(plan) : Stream.of(plan.columns());
        List<List<Column>> open = ways.filter(
                        columns -> !row.refersTo(columns, state -> state == MergeState.NEW || state.isLost()))
                .toList();
        return newIds.wasEmpty()
                || open.isEmpty()
                || open.stream().anyMatch(columns -> !row.refersTo(columns, state -> state == MergeState.PENDING));
    }

    boolean sawTwins() {
        return wholeRows != null && wholeRows.sawTwins();
    }

    /** A row whose keys clash is reported only if it is written. */
    private Optional<Found> findIfClear(SourceRow row, List<Column> unknown) {
        try {
            return find(
                    row,
                    row.toRowWithout(Stream.concat(
                                    unknown.stream(),
                                    Stream.ofNullable(appended).map(OrderedList::position))
                            .toList()));
        } catch (RowConflict unclear) {
            return Optional.empty();
        }
    }

    boolean mayMatchByAllColumns(RowAddress stored) {
        return true;
    }

    Optional<Found> find(SourceRow row, Row byKey) throws RowConflict {
        if (row.hasKey(plan)) {
            return engine.find(byKey)
                    .map(address -> new Found(address, row.usableKeys(plan).allMatch(key -> refersToGuess(row, key))));
        }
        if (newIds.wasEmpty()) {
            return Optional.empty();
        }
        // The index is made before the first such row is inserted, so that it cannot be mistaken for its twin.
        wholeRows =
                wholeRows == null ? new WholeRowIndex(target, plan, isParent, this::mayMatchByAllColumns) : wholeRows;
        return wholeRows
                .take(row)
                .map(address -> new Found(address, plan.chosenKey().isEmpty() || refersToGuess(row, plan.chosenKey())));
    }

    private static boolean refersToGuess(SourceRow row, List<Column> columns) {
        return row.refersTo(columns, state -> state == MergeState.GUESSED);
    }

    private List<Change> differences(SourceRow row, Found found, List<Column> among) {
        List<Column> columns = among.stream()
                .filter(column -> !plan.keptColumns().contains(column))
                .toList();
        List<Value> values = read(found.address(), columns);
        return IntStream.range(0, columns.size())
                .mapToObj(i -> new Change(columns.get(i), values.get(i), row.translated(columns.get(i))))
                .filter(change -> !change.from().equals(change.to()))
                .toList();
    }

    final Result result(SourceRow row, Outcome outcome, @Nullable Found found) {
        if (!(outcome instanceof Outcome.Accepted accepted)) {
            Outcome.Conflict conflict = (Outcome.Conflict) outcome;
            return new Result(
                    conflicts.withMergeAdvice(conflict),
                    entryAfter(conflict.problem().reason(), row, found),
                    Value.NULL);
        }
        if (outcome instanceof Outcome.Updated updated) {
            warnings.check(row, updated.changes());
        }
        List<Value> values = mapped.isEmpty()
                ? List.of()
                : mappedValues(found == null ? addressOf(accepted.row()) : found.address());
        return new Result(
                outcome,
                new IdMap.Entry(row.position(), found == null ? MergeState.STORED : stateOf(found), values),
                plan.localId() == null ? Value.NULL : values.get(0));
    }

    /** A row that is stored, and merely could not be updated, is still there for its children. */
    private IdMap.Entry entryAfter(Reason conflict, SourceRow row, @Nullable Found found) {
        if (conflict == Reason.EXISTS && !overwrites) {
            return lostEntry(row, MergeState.REFUSED);
        }
        if (!isParent || conflict == Reason.DUPLICATE || conflict == Reason.KEY_CHANGE) {
            return lostEntry(row, MergeState.NOT_STORED);
        }
        if (found != null) {
            return new IdMap.Entry(row.position(), stateOf(found), mappedValues(found.address()));
        }
        return row.hasKey(plan) ? match(row, MergeState.NOT_STORED) : lostEntry(row, MergeState.NOT_STORED);
    }

    private IdMap.Entry lostEntry(SourceRow row, MergeState state) {
        return new IdMap.Entry(row.position(), state, Collections.nCopies(mapped.size(), Value.NULL));
    }

    private List<Value> mappedValues(RowAddress address) {
        return mapped.size() == 1 && mapped.get(0).equals(alias) ? address.values() : read(address, mapped);
    }

    /** Without a rowid, this is asked only for a row that was inserted, whose identity is its primary key. */
    static RowAddress addressOf(Identity identity) {
        Long rowid = identity.rowid();
        return rowid == null ? new RowAddress(identity.key().values()) : RowAddress.ofRowid(rowid);
    }

    private static MergeState stateOf(Found found) {
        return found.isGuess() ? MergeState.GUESSED : MergeState.STORED;
    }

    private List<Value> read(RowAddress address, List<Column> columns) {
        List<StoredRow> rows = target.read(address, columns);
        return columns.stream()
                .map(column -> rows.isEmpty() ? Value.NULL : rows.get(0).value(column))
                .toList();
    }
}
