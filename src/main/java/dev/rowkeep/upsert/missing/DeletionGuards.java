package dev.rowkeep.upsert.missing;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.MissingRowPolicy;
import dev.rowkeep.write.model.RowLimit;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The reasons to refuse a run before any missing row is written. */
record DeletionGuards(WrittenTable target, MissingRowPolicy policy, MissingRows missing) {
    private static final int SMALLEST_TABLE_TO_WARN_OF = 100;
    private static final int COLUMNS_SHOWN = 3;

    Failure noRows(String input) {
        return Failure.input(
                input + " has no rows, so " + policy.option() + " would " + policy.verb()
                        + " every row that belongs in it",
                "Check that the input is complete. To " + policy.verb() + " those rows, use `rowkeep query --write`.");
    }

    /** Call this once the missing rows are listed. */
    void check() {
        RowLimit limit = policy.limit();
        if (limit != null && missing.size() > limit.rowsOf(missing.storedBefore())) {
            List<String> examples = LongStream.rangeClosed(1, Math.min(missing.size(), RowLimit.MOST_EXAMPLES))
                    .mapToObj(number -> describe(missing.get(number)))
                    .toList();
            throw limit.refusal(
                    policy.option() + " would " + policy.verb() + " " + describeShare(),
                    missing.storedBefore(),
                    "The input lacks:\n" + RowLimit.list(examples, missing.size())
                            + "Nothing was written. Check that the input is complete, or raise --max-delete.");
        }
        if (policy.mark() == null && !policy.cascade() && target.database().enforcesForeignKeys()) {
            target.schema().referencesTo(target.table()).stream()
                    .filter(key -> key.onDelete().changesChildren())
                    .forEach(this::refuseCascade);
        }
    }

    void warnOfLargeShare(Notices notices) {
        if (policy.limit() == null
                && missing.storedBefore() >= SMALLEST_TABLE_TO_WARN_OF
                && missing.size() * 2 > missing.storedBefore()) {
            notices.warn(
                    Warning.MANY_MISSING,
                    "the input lacks " + describeShare() + ". If it may be cut off, guard " + policy.option()
                            + " with --max-delete");
        }
    }

    /** The key, and the first other columns, since an id alone tells little. */
    private String describe(MissingRows.Entry row) {
        List<Column> key = row.key().columns();
        List<Column> shown = Stream.concat(key.stream(), target.writableColumns().stream())
                .distinct()
                .limit(Math.max(key.size(), COLUMNS_SHOWN))
                .toList();
        return target.read(row.address(), shown).stream()
                .findFirst()
                .map(stored -> Tuple.of(shown, stored::value))
                .orElse(row.key())
                .describe();
    }

    private String describeShare() {
        return missing.size() + " of the " + missing.storedBefore() + " rows of "
                + target.table().name() + (policy.where() == null ? "" : " that meet --delete-where")
                + (policy.within().isEmpty() ? "" : " under the input's parents");
    }

    private void refuseCascade(ForeignKey key) {
        if (key.parentColumns().size() != key.columns().size()) {
            return; // SQLite itself refuses to delete under such a foreign key.
        }
        long children = target.database()
                .integer("SELECT count(*) FROM main." + Sql.quote(key.child()) + " AS c JOIN "
                        + target.table().quoted() + " AS p ON " + key.joinSql("p.", "c.") + " WHERE " + isMissing("p")
                        + (key.refersTo(key.child()) ? " AND NOT " + isMissing("c") : ""));
        if (children > 0) {
            throw Failure.usage(
                    "--delete-missing would pass on to " + Counts.plural(children, "row") + " of "
                            + key.child() + ", whose " + String.join(", ", key.columns()) + " is declared ON DELETE "
                            + key.onDelete().sql(),
                    "Nothing was written. Add --cascade if that is what you want.");
        }
    }

    private String isMissing(String alias) {
        return "(" + target.address().of(alias) + ") IN (SELECT " + missing.addressNames() + " FROM "
                + missing.tableName() + ")";
    }
}
