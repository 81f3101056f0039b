package dev.rowkeep.merge;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Row;
import dev.rowkeep.merge.base.BaseTable;
import dev.rowkeep.merge.base.SourceChanges;
import dev.rowkeep.merge.plan.Reference;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.Upsert;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Match;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.ThreeWayRule;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Merges the rows of one table against a base. Only a row that the base lacks is looked for as in a plain merge. */
final class ThreeWayTableMerge extends TableMerge {
    private final SourceChanges changes;
    private final BaseTable base;
    private final ThreeWayRule rule;
    private final TablePlan plan;
    private final RowWriter writer;
    private final Notices notices;
    private final boolean isParent;
    private final List<Reference> evident;
    private boolean hasWarnedOfList;

    ThreeWayTableMerge(
            RowWriter writer, SourceTable table, Upsert engine, NewIds newIds, Notices notices, SourceChanges changes) {
        super(
                writer.target(),
                table,
                engine,
                newIds,
                new OverwriteWarnings(table.plan(), /* hasBase= */ true, notices));
        this.changes = changes;
        this.writer = writer;
        this.notices = notices;
        plan = table.plan();
        base = changes.table(plan.name());
        rule = changes.rule();
        evident = changes.evidentReferences(plan.name());
        isParent = table.findMap().isPresent();
    }

    @Override
    Result write(SourceRow row) {
        List<Value> key = keyOf(row);
        Row before = base.findInBase(key).orElse(null);
        StoredRow stored = before == null ? null : base.findStored(key).orElse(null);
        try {
            if (before == null) {
                return losesParent(row, null, null, plan.columns()).isEmpty()
                        ? makingRoom(() -> super.write(row))
                        : leaveOut(row, "its parent was deleted from the database");
            }
            return stored == null ? restore(row, before) : edit(row, before, stored);
        } catch (RowConflict conflict) {
            return stored == null ? refuse(row, conflict.problem()) : refuse(row, conflict.problem(), stored);
        }
    }

    /** For a row of the base that the database still has. */
    private Result edit(SourceRow row, Row before, StoredRow stored) throws RowConflict {
        List<Column> edited = new ArrayList<>(edited(row, before));
        boolean isInDoubt = mayBeAnotherRow(row, before, stored, edited);
        edited.removeAll(losesParent(row, before, stored, isInDoubt ? base.compared() : edited));
        Optional<SourceRow.Parent> lost = row.parents().stream()
                .filter(parent -> parent.state().isLost() && parent.reference().overlaps(edited))
                .findFirst();
        if (lost.isPresent()) {
            return refuse(
                    row, new MergeConflicts(plan).lostParent(row, lost.get()).problem(), stored);
        }
        Row merged = isInDoubt
                ? rule.chooseWhole(row.toRow(), before, base.compared(), stored::value)
                : rule.mergeCells(row.toRow(), before, base.compared(), edited, stored::value);
        return finish(stored, makingRoom(() -> update(row, merged, new Found(stored.address(), false))));
    }

    /** For a row of the base that the database has deleted. */
    private Result restore(SourceRow row, Row before) throws RowConflict {
        List<Column> edited = edited(row, before);
        if (!rule.restores(row.toRow(), before, edited) && !changes.mustComeBack(base, keyOf(row))) {
            return leaveOut(row, edited.isEmpty() ? null : "deleted from the database, and --prefer is stored");
        }
        losesParent(row, before, null, plan.columns());
        return refuseOrphan(row).orElseGet(() -> makingRoom(() -> insert(row)));
    }

    /** For a new row of the source that has found a stored one. */
    @Override
    Result overwrite(SourceRow row, Found found, Optional<SourceRow.Parent> guessed) {
        StoredRow stored = base.read(found.address());
        Row before = base.findInBase(base.keyOf(stored::value)).orElse(null);
        List<Column> columns = base.compared().stream()
                .filter(column -> !plan.keptColumns().contains(column) && !isLeftAlone(row, column))
                .filter(column -> plan.findAppendedList()
                        .filter(list -> list.position().equals(column))
                        .isEmpty())
                .toList();
        Optional<String> listAdvice = Optional.ofNullable(plan.list())
                .filter(list -> before == null && !otherEntry(row, found).isEmpty())
                .map(list -> "To keep the entries of both, add "
                        + ShellCommand.option(
                                "--list", plan.name() + "." + list.position().name()));
        try {
            if (before != null) {
                changes.deletions().cancel(base, found.address());
            }
            Row merged = before == null
                    ? rule.chooseWhole(row.toRow(), null, columns, stored::value)
                    : rule.mergeCells(
                            row.toRow(),
                            before,
                            columns,
                            ThreeWayRule.edited(row.toRow(), before, columns),
                            stored::value);
            List<Column> others = base.compared().stream()
                    .filter(column -> !columns.contains(column))
                    .toList();
            listAdvice.ifPresent(this::warnOfLostEntries);
            return finish(stored, update(row, ThreeWayRule.keepStored(merged, others, stored::value), found));
        } catch (RowConflict conflict) {
            Problem problem = conflict.problem();
            return refuse(
                    row,
                    listAdvice.map(advice -> problem.withAdvice(advice + ".")).orElse(problem),
                    stored);
        }
    }

    private void warnOfLostEntries(String advice) {
        if (!hasWarnedOfList) {
            hasWarnedOfList = true;
            notices.warn(
                    Warning.POSITIONS_REPEATED,
                    "both sides have added to a list in " + plan.name()
                            + ", and --prefer keeps only one entry for each position. " + advice);
        }
    }

    /** A new row may find a row of the base only if the source has deleted that, and so has put the new one in its place. */
    @Override
    Optional<Found> find(SourceRow row, Row byKey) throws RowConflict {
        return super.find(row, byKey)
                .filter(found -> !base.isInBase(found.address())
                        || !base.isInSource(base.keyOf(base.read(found.address())::value)));
    }

    @Override
    boolean mayMatchByAllColumns(RowAddress stored) {
        return !base.isInBase(stored);
    }

    @Override
    boolean leavesFindingToEngine() {
        return false;
    }

    @Override
    IdMap.Entry match(SourceRow row, MergeState ifAbsent) {
        List<Value> key = keyOf(row);
        Row before = base.findInBase(key).orElse(null);
        if (before == null) {
            return super.match(row, ifAbsent);
        }
        boolean comesBack = ifAbsent == MergeState.NEW
                && rule.prefers(ThreeWayRule.Prefer.SOURCE)
                && (!edited(row, before).isEmpty() || changes.mustComeBack(base, key));
        return entry(
                row,
                base.findStored(key).map(stored -> new Found(stored.address(), false)),
                comesBack ? MergeState.NEW : MergeState.DELETED);
    }

    @Override
    boolean canMatch(SourceRow row) {
        return base.findInBase(keyOf(row)).isPresent() || super.canMatch(row);
    }

    /** The source's own values decide what it has edited, since the base knows nothing of the ids that it gets here. */
    private List<Column> edited(SourceRow row, Row before) {
        return ThreeWayRule.differing(
                        before, base.compared(), column -> column.affinity().apply(row.value(column)))
                .stream()
                .filter(column -> !isLeftAlone(row, column))
                .toList();
    }

    private boolean isLeftAlone(SourceRow row, Column column) {
        return plan.policies().keepsValues() && row.value(column).isNull();
    }

    /**
     * Writing a reference to a row that the database has deleted is an edit against a deletion. Returns the columns of
     * such references if {@code --prefer stored} leaves them out.
     */
    private List<Column> losesParent(
            SourceRow row, @Nullable Row before, @Nullable StoredRow stored, List<Column> written) throws RowConflict {
        List<SourceRow.Parent> parents = new ArrayList<>(row.parents());
        evident.stream()
                .filter(reference -> !reference.parent().equals(plan.name())
                        || !Tuple.of(reference.columns(), row::value).values().equals(keyOf(row)))
                .filter(reference -> changes.isDeletedInDatabase(
                        reference.parent(),
                        Tuple.of(reference.columns(), row::value).values()))
                .forEach(reference -> parents.add(new SourceRow.Parent(reference, 0, MergeState.DELETED, false)));
        List<Column> lost = new ArrayList<>();
        for (SourceRow.Parent parent : parents) {
            Reference reference = parent.reference();
            if (parent.state() == MergeState.DELETED && !parent.isSelf() && reference.overlaps(written)) {
                String fault = "the database has deleted the row of " + reference.parent() + " that this one refers to";
                if (rule.settle(
                        fault,
                        ThreeWayRule.versions(
                                reference.columns(), before, stored == null ? null : stored::value, row.toRow()))) {
                    throw new RowConflict(
                            Reason.FOREIGN_KEY,
                            fault,
                            "To bring it back, merge " + reference.parent()
                                    + " too, and declare the reference with --reference if no foreign key does.");
                }
                lost.addAll(reference.columns());
            }
        }
        return lost;
    }

    /**
     * Whether one side seems to have given the row's id to a new row, and the other has edited the old one. Where only
     * children could be misled, or where a new name explains the change as well, there is a warning instead.
     */
    private boolean mayBeAnotherRow(SourceRow row, Row before, StoredRow stored, List<Column> edited) {
        List<Column> editedHere = ThreeWayRule.differing(
                before, ThreeWayRule.differing(row.toRow(), base.compared(), stored::value), stored::value);
        boolean inSource = changesEveryKey(edited) && base.mayBeReplacedInSource(before);
        boolean inDatabase = changesEveryKey(editedHere) && base.mayBeReplacedInDatabase(before);
        if (!inSource && !inDatabase) {
            return false;
        }
        boolean bothEdited = !edited.isEmpty() && !editedHere.isEmpty();
        boolean isMoreThanNewName = (inSource && goesBeyondKeys(edited)) || (inDatabase && goesBeyondKeys(editedHere));
        if (bothEdited ? !isMoreThanNewName : isMoreThanNewName && isParent) {
            notices.warn(
                    Warning.ID_REUSED,
                    "the row of " + plan.name() + " with "
                            + Tuple.of(base.key(), row::value).describe() + " has another "
                            + String.join(", ", Column.names(plan.keys().get(0))) + " in the "
                            + (inSource ? "source" : "database")
                            + " than in the base, and is taken for the same row. If it was deleted and SQLite gave its id to a new"
                            + " one, that now has the other side's edits and children");
        }
        return bothEdited && isMoreThanNewName;
    }

    private boolean changesEveryKey(List<Column> edited) {
        return plan.keys().stream().noneMatch(key -> Collections.disjoint(key, edited));
    }

    private boolean goesBeyondKeys(List<Column> edited) {
        return edited.stream().anyMatch(column -> plan.keys().stream().noneMatch(key -> key.contains(column)));
    }

    /** Tries a write again as long as a row that holds one of its unique values can give that up. */
    private Result makingRoom(Supplier<Result> write) {
        Result result = write.get();
        while (result.outcome() instanceof Outcome.Conflict conflict
                && conflict.problem().reason() == Reason.KEY_CLASH
                && conflict.problem().matches().stream().anyMatch(this::makeRoom)) {
            result = write.get();
        }
        return result;
    }

    private boolean makeRoom(Match holder) {
        List<Column> key = holder.columns().stream()
                .flatMap(name -> plan.stored().findColumn(name).stream())
                .filter(plan.columns()::contains)
                .toList();
        return base.makeRoom(addressOf(holder.row()), key, writer);
    }

    private Result finish(StoredRow stored, Result result) {
        return new Result(base.parked().finish(stored.address(), result.outcome()), result.entry(), result.id());
    }

    private Result refuse(SourceRow row, Problem problem, StoredRow stored) {
        Match match = writer.target().match(base.key().stream().map(Term::of).toList(), stored, plan.columns());
        Outcome conflict = new MergeConflicts(plan).of(row, problem.withMatches(List.of(match)));
        return finish(stored, result(row, conflict, new Found(stored.address(), false)));
    }

    /** @param reason null for a row that the source has not changed */
    private Result leaveOut(SourceRow row, @Nullable String reason) {
        Identity identity = new Identity(null, Tuple.of(base.key(), row::value));
        return new Result(
                reason == null
                        ? new Outcome.Unchanged(row.position(), identity)
                        : new Outcome.Skipped(row.position(), identity, reason),
                entry(row, Optional.empty(), MergeState.DELETED),
                Value.NULL);
    }

    private List<Value> keyOf(SourceRow row) {
        return base.keyOf(column -> column.affinity().apply(row.value(column)));
    }
}
