package dev.rowkeep.inspect.audit;

import dev.rowkeep.inspect.finding.Finding;
import dev.rowkeep.inspect.finding.Fix;
import dev.rowkeep.inspect.keys.KeySuggester;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;

/** Tables in which nothing identifies a row, or nothing holds the rowid. */
final class MissingKey {
    /** In a larger table, the search for a key takes long enough to be asked for. */
    private static final long SEARCHED_UNASKED = 50_000;

    private MissingKey() {}

    static List<Finding> check(Subject subject) {
        Table table = subject.table();
        List<Finding> findings = new ArrayList<>();
        if (table.keys().stream().noneMatch(Key::identifiesRows)) {
            findings.add(subject.finding(
                    Finding.Code.NO_KEY,
                    List.of(),
                    "No primary or unique key covers every row. Nothing stops the same row from being stored twice,"
                            + " and an upsert needs --key.",
                    addKey(subject)));
        }
        if (table.rowid() == Table.Rowid.IMPLICIT && table.findRowidSql().isPresent()) {
            findings.add(subject.finding(
                    Finding.Code.UNSTABLE_ROWID,
                    List.of(),
                    "No INTEGER PRIMARY KEY holds the rowid, so VACUUM may renumber the rows.",
                    table.findPrimaryKey().map(key -> useKey(subject, key)).orElseGet(() -> keepRowids(subject))));
        }
        return findings;
    }

    private static Fix addKey(Subject subject) {
        Table table = subject.table();
        long rows = subject.database().integer("SELECT count(*) FROM " + table.quoted() + " NOT INDEXED");
        if (rows > SEARCHED_UNASKED || table.findRowidSql().isEmpty()) {
            return Fix.of(
                    "Find the columns that could be one.", subject.commands().check(table.name(), "--suggest"));
        }
        return new KeySuggester(subject.database(), table)
                .suggest().stream()
                        .findFirst()
                        .map(Subject::names)
                        .map(columns -> Fix.of(
                                Subject.phrase(columns)
                                        + " is unique in today's rows. If it always will be, declare it.",
                                subject.commands().addKey(table.name(), Key.Kind.UNIQUE, columns)))
                        .orElseGet(() -> keepRowids(subject));
    }

    private static Fix keepRowids(Subject subject) {
        String name = subject.freeColumnName("_id");
        String rowid = subject.table().findRowidSql().orElseThrow();
        return new Fix(
                "Keep the rowids in a new column, as the primary key. An INSERT that lists no columns, in an app or a trigger, then has to."
                        + (subject.table().hasTrigger(Trigger.Event.UPDATE) ? " This fires the update triggers." : ""),
                List.of(
                        subject.commands()
                                .write("ALTER TABLE " + subject.quoted() + " ADD COLUMN " + Sql.quote(name)
                                        + " INTEGER"),
                        subject.change("UPDATE " + subject.quoted() + " SET " + Sql.quote(name) + " = " + rowid),
                        subject.commands().addKey(subject.table().name(), Key.Kind.PRIMARY, List.of(name))));
    }

    private static Fix useKey(Subject subject, Key key) {
        return Fix.of(
                "Refer to rows by their primary key. If rowids were stored elsewhere, this translates them.",
                subject.commands()
                        .read("SELECT " + subject.table().findRowidSql().orElseThrow() + ", "
                                + Sql.quoteAll(key.labels()) + " FROM " + subject.quoted()));
    }
}
