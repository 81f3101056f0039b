package dev.rowkeep.upsert.parents;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.sqlite.Savepoint;
import dev.rowkeep.upsert.row.KeyNormalizer;
import dev.rowkeep.upsert.row.NamedRows;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.upsert.row.RowUpserter;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.MissingParent;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Replaces cells before their row is upserted: a parent's name by its key for {@code --lookup}, and a key for {@code --normalize}. */
public final class CellResolver {
    private final WrittenTable target;
    private final RowMatcher matcher;
    private final List<LookupFinder> finders;
    private final boolean createsParents;
    private final @Nullable KeyNormalizer normalizer;
    private Predicate<MissingParent> mayStillCome = parent -> false;

    /** @param namedRows by table. A parent that is found is added there, if its table is among them */
    public CellResolver(
            WrittenTable target,
            RowMatcher matcher,
            Map<String, NamedRows> namedRows,
            RowPolicy policy,
            List<Lookup> lookups,
            boolean createsParents) {
        this.target = target;
        this.matcher = matcher;
        this.createsParents = createsParents;
        finders = lookups.stream()
                .map(lookup -> new LookupFinder(
                        target, namedRows.get(lookup.parent().name()), lookup, createsParents, policy.normalize()))
                .toList();
        normalizer = policy.normalize() ? new KeyNormalizer(target, matcher.matchKeys()) : null;
        if (createsParents || normalizer != null) {
            matcher.finders().forEach(KeyFinder::buildIndexNow);
        }
    }

    /** The upsert itself if there is nothing to replace. The consumer is told how many parents each row has created. */
    public RowUpserter around(RowUpsert upsert, LongConsumer onCreated) {
        return finders.isEmpty() && normalizer == null
                ? upsert
                : new RowUpserter() {
                    @Override
                    public Outcome upsert(Row row) {
                        try {
                            return row.parseError() == null
                                    ? resolveAndUpsert(row, upsert, onCreated)
                                    : upsert.upsert(row);
                        } catch (RowConflict conflict) {
                            return target.conflict(row, conflict.problem());
                        }
                    }

                    @Override
                    public void noteConflict(Row row) {
                        try {
                            upsert.noteConflict(row.parseError() == null ? resolve(row) : row);
                        } catch (RowConflict unclearParent) {
                            return; // Such a row has no key that a later one could repeat.
                        }
                    }
                };
    }

    /** The row as it would be upserted now, without the cells whose parents are missing. */
    public Row resolve(Row row) throws RowConflict {
        return normalize(withStoredParents(row));
    }

    /** The keys by which a row may name a parent in its own table. */
    public List<KeyFinder> parentKeys() {
        Stream<KeyFinder> lookedUp =
                finders.stream().filter(LookupFinder::isOwnTable).map(LookupFinder::finder);
        return Stream.concat(matcher.finders().stream(), lookedUp).toList();
    }

    /** No parent is created while the predicate says that the input may yet bring it. */
    public void waitForParents(Predicate<MissingParent> mayStillCome) {
        this.mayStillCome = mayStillCome;
    }

    public void afterExternalWrite() {
        finders.forEach(LookupFinder::afterExternalWrite);
        if (normalizer != null) {
            normalizer.afterExternalWrite();
        }
    }

    private Outcome resolveAndUpsert(Row row, RowUpsert upsert, LongConsumer onCreated) throws RowConflict {
        Row resolved = withStoredParents(row);
        List<LookupFinder> missing = finders.stream()
                .filter(parents -> row.cell(parents.column()) != null && resolved.cell(parents.column()) == null)
                .toList();
        // A row that is skipped, or that keeps the column as it is stored, needs no parent.
        List<LookupFinder> needed = missing.stream()
                .filter(parents -> upsert.wouldWrite(normalize(resolved), parents.column()))
                .toList();
        if (!needed.isEmpty()) {
            return upsertWithNewParents(row, resolved, needed, upsert, onCreated);
        }
        Outcome outcome = upsert.upsert(normalize(resolved));
        if (!(outcome instanceof Outcome.Conflict conflict)) {
            return outcome;
        }
        if (!missing.isEmpty() && conflict.problem().reason() == Reason.MISSING_KEY && matcher.firstKey(row) != null) {
            Tuple names =
                    Cells.values(row, missing.stream().map(LookupFinder::column).toList());
            return new Outcome.Skipped(
                    row.line(), new Identity(null, names), "its parent is not stored, and --if-missing is skip");
        }
        throw new RowConflict(conflict.problem());
    }

    /** A copy of the row with each name replaced by its parent's key, or left out if there is no such parent. */
    private Row withStoredParents(Row row) throws RowConflict {
        Row resolved = Cells.copy(row);
        for (LookupFinder parents : finders) {
            Cell name = row.cell(parents.column());
            resolved.cells()[parents.column().position()] =
                    name == null ? null : parents.find(name).orElse(null);
        }
        return resolved;
    }

    /** The parents share a savepoint with the row, so that they go if it fails. */
    private Outcome upsertWithNewParents(
            Row row, Row resolved, List<LookupFinder> needed, RowUpsert upsert, LongConsumer onCreated)
            throws RowConflict {
        for (LookupFinder parents : needed) {
            Problem problem = parents.missing(requireNonNull(row.cell(parents.column())));
            if (!createsParents || mayStillCome.test(requireNonNull(problem.missingParent()))) {
                throw new RowConflict(problem);
            }
        }
        Savepoint savepoint = new Savepoint(target.database(), "parents");
        savepoint.set();
        try {
            long created = 0;
            for (LookupFinder parents : needed) {
                Cell name = requireNonNull(row.cell(parents.column()));
                Optional<Cell> justCreated = parents.find(name); // Two columns may name the same new parent.
                created += justCreated.isEmpty() ? 1 : 0;
                resolved.cells()[parents.column().position()] =
                        justCreated.isEmpty() ? parents.create(name) : justCreated.get();
            }
            Outcome outcome = upsert.upsert(normalize(resolved));
            if (outcome instanceof Outcome.Conflict conflict) {
                throw new RowConflict(conflict.problem());
            }
            savepoint.release();
            onCreated.accept(created);
            return outcome;
        } catch (RowConflict conflict) {
            savepoint.rollBack();
            throw conflict;
        }
    }

    private Row normalize(Row row) {
        return normalizer == null ? row : normalizer.normalize(row);
    }
}
