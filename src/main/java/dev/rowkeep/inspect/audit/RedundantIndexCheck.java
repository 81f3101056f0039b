package dev.rowkeep.inspect.audit;

import dev.rowkeep.schema.Index;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds indexes that another index makes unnecessary. */
final class RedundantIndexCheck {
    private RedundantIndexCheck() {}

    static List<Finding> check(AuditedTable audited) {
        List<Index> kept = new ArrayList<>(audited.table().indexes());
        List<Finding> findings = new ArrayList<>();
        for (int i = kept.size() - 1; i >= 0; i--) { // Of two equal indexes, the later one is reported.
            Index index = kept.get(i);
            Optional<String> better = findCovering(audited, index, kept);
            // A unique index may be what stops a write before another key's ON CONFLICT REPLACE deletes a row.
            boolean guards = index.unique() && audited.hidesConflicts();
            if (index.origin() == Index.Origin.CREATE_INDEX
                    && !guards
                    && better.isPresent()
                    && !isNamedByIndexedBy(audited, index)) {
                kept.remove(i);
                findings.add(0, finding(audited, index, better.get()));
            }
        }
        return findings;
    }

    private static Finding finding(AuditedTable audited, Index index, String better) {
        return audited.finding(
                Finding.Code.REDUNDANT_INDEX,
                index.terms().stream().map(Term::label).toList(),
                "The index " + index.name() + " only repeats " + better + ", and slows every write.",
                Fix.of("Drop it.", audited.commands().write("DROP INDEX " + Sql.quote(index.name()))));
    }

    /** A view or a trigger that says INDEXED BY would fail without it. */
    private static boolean isNamedByIndexedBy(AuditedTable audited, Index index) {
        return audited
                .database()
                .list("SELECT sql FROM main.sqlite_master WHERE sql LIKE '%INDEXED%'", row -> Token.split(row.text(0)))
                .stream()
                .anyMatch(tokens -> IntStream.range(2, tokens.size())
                        .anyMatch(i -> tokens.get(i - 2).is("INDEXED")
                                && Sql.sameName(tokens.get(i).unquoted(), index.name())));
    }

    private static Optional<String> findCovering(AuditedTable audited, Index index, List<Index> others) {
        Optional<Term> rowid = audited.table().findRowidAlias().map(Term::of);
        if (index.terms().equals(rowid.stream().toList())) {
            return Optional.of("the primary key");
        }
        return others.stream()
                .filter(other -> !other.equals(index) && covers(audited.database(), other, index))
                .findFirst()
                .map(other -> switch (other.origin()) {
                    case PRIMARY_KEY -> "the primary key";
                    case UNIQUE_CONSTRAINT -> "a UNIQUE constraint";
                    case CREATE_INDEX -> other.name();
                });
    }

    private static boolean covers(Database database, Index other, Index index) {
        int size = index.terms().size();
        return Objects.equals(other.where(), index.where())
                && other.terms().size() >= size
                && (!index.unique() || (other.unique() && other.terms().size() == size))
                && other.terms().subList(0, size).equals(index.terms())
                && sortsAlike(database, index, other);
    }

    /** An index can be read backwards, so two sort alike if their directions all agree or all differ. */
    private static boolean sortsAlike(Database database, Index first, Index second) {
        String sql = """
                SELECT count(DISTINCT a."desc" = b."desc")
                FROM pragma_index_xinfo(?, 'main') a JOIN pragma_index_xinfo(?, 'main') b USING (seqno) WHERE a.key""";
        return database.integer(sql, Value.of(first.name()), Value.of(second.name())) == 1;
    }
}
