package dev.rowkeep.write.statement;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.ChildKey;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Index;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Change;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Indexes the child columns of foreign keys for the length of a transaction. Without an index, SQLite scans the child
 * table for each parent row that is deleted or changes its key, and for each new one while a deferred key is violated.
 * An index cannot be temporary unless its table is, so these are made in the database and dropped before the commit.
 * No query may be running during any call.
 */
public final class ForeignKeyIndexes {
    /** Building an index costs about as much as this many scans. */
    private static final int SCANS_BEFORE_INDEXING = 20;

    private final Database database;
    private final Schema schema;
    private final boolean enforced;
    private final Map<String, Long> scans = new HashMap<>();
    private final Map<String, BitSet> referencedColumns = new HashMap<>();
    private final Set<String> deletedFrom = new HashSet<>();
    private final Set<String> indexedParents = new HashSet<>();
    private final List<String> created = new ArrayList<>();

    public ForeignKeyIndexes(Database database, Schema schema) {
        this.database = database;
        this.schema = schema;
        enforced = database.enforcesForeignKeys();
    }

    /** Whether SQLite finds the children of a parent row without a scan. The key must be one that can be tracked. */
    public static boolean isIndexed(Schema schema, ForeignKey key) {
        Table child = schema.table(key.child());
        List<Term> terms = ChildKey.of(schema, key).terms();
        return canUseIndex(schema, key)
                && Stream.concat(
                                child.identifyingKeys().stream().map(Key::terms),
                                child.indexes().stream()
                                        .filter(index -> index.where() == null)
                                        .map(Index::terms))
                        .anyMatch(indexed ->
                                indexed.stream().limit(terms.size()).toList().containsAll(terms));
    }

    /** Counts writes that make SQLite look for a row's children, and builds the indexes once they pay. */
    public void countScans(Table parent, long writes) {
        if (scans.merge(parent.name(), writes, Long::sum) > SCANS_BEFORE_INDEXING) {
            indexChildrenOf(parent);
        }
    }

    /** Counts an update if it changed a column that a foreign key refers to. */
    public void countUpdate(Table parent, List<Change> changes) {
        BitSet referenced = referencedColumns.computeIfAbsent(parent.name(), name -> findReferencedColumns(parent));
        for (Change change : changes) {
            if (referenced.get(change.column().position())) {
                countScans(parent, 1);
                return;
            }
        }
    }

    /** One deletion can cascade to any number of rows, so the children of those are indexed at once. */
    public void beforeDeletingFrom(Table parent) {
        if (deletedFrom.add(parent.name())) {
            schema.referencesTo(parent).stream()
                    .filter(key -> key.onDelete() == ForeignKey.Action.CASCADE)
                    .forEach(key -> indexChildrenOf(schema.table(key.child())));
        }
    }

    /** Call this before each commit. A rollback removes the indexes by itself. */
    public void drop() {
        created.forEach(name -> database.execute("DROP INDEX IF EXISTS main." + name));
        Stream.of(created, deletedFrom, indexedParents, scans.keySet()).forEach(Collection::clear);
    }

    private BitSet findReferencedColumns(Table parent) {
        BitSet positions = new BitSet();
        schema.referencesTo(parent).stream()
                .flatMap(key -> key.parentColumns().stream())
                .flatMap(name -> parent.findColumn(name).stream())
                .forEach(column -> positions.set(column.position()));
        return positions;
    }

    private void indexChildrenOf(Table parent) {
        if (!enforced || !indexedParents.add(parent.name())) {
            return;
        }
        for (ForeignKey key : schema.referencesTo(parent)) {
            if (DeferredKeyTracker.canTrack(schema, key) && canUseIndex(schema, key) && !isIndexed(schema, key)) {
                createIndex(key);
            }
            if (key.changesChildren()) {
                indexChildrenOf(schema.table(key.child()));
            }
        }
    }

    private void createIndex(ForeignKey key) {
        String name = database.temporaryName("children");
        String columns = ChildKey.of(schema, key).terms().stream()
                .map(term -> term.sql() + " COLLATE " + Sql.quote(term.collation()))
                .collect(joining(", "));
        try {
            PageCache.sort(
                    database, "CREATE INDEX main." + name + " ON " + Sql.quote(key.child()) + " (" + columns + ")");
            created.add(name);
        } catch (SqliteFailure failure) {
            // The index is only for speed, so the run goes on without one that needs an unknown collation or function.
            failure.requireLimitedToStatement();
        }
    }

    private static boolean canUseIndex(Schema schema, ForeignKey key) {
        return ChildKey.of(schema, key).unsearchable().isEmpty();
    }
}
