package dev.rowkeep.apply;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.schema.VirtualTable;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Advice on full-text indexes that triggers keep up, and that fall behind their tables when a trigger is left out. */
final class FullTextIndexes {
    private final List<Trigger> triggers;
    private final List<VirtualTable> indexes;

    /** Call this outside the run's transaction, in which the skipped triggers are missing. */
    FullTextIndexes(Database database) {
        triggers = Trigger.readAll(database);
        indexes = Schema.read(database).entries().stream()
                .flatMap(entry -> entry.findVirtual().stream())
                .filter(index -> index.findContentOption().isPresent())
                .filter(index -> triggers.stream().anyMatch(trigger -> trigger.writesTo(index.name())))
                .toList();
    }

    /** The driver names the extended result code, which tells a virtual table's complaint from a damaged page. */
    static boolean mayHaveCaused(Failure failure) {
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(cause -> String.valueOf(cause.getMessage()).startsWith("[SQLITE_CORRUPT_VTAB]"));
    }

    /** SQLite calls the file corrupt when a trigger removes a row from an index that never got it. */
    Failure explain(String database, Failure failure) {
        if (indexes.isEmpty()) {
            return failure;
        }
        String skip = indexes.stream()
                .flatMap(index -> removers(index).stream())
                .distinct()
                .map(name -> ShellCommand.option("--skip-trigger", name))
                .collect(joining(" "));
        return Failure.database(
                        database + ": the full-text index "
                                + indexes.stream().map(VirtualTable::name).collect(joining(" or "))
                                + " is behind its table, as after a run with --skip-trigger",
                        "Nothing was written. Bring the index up to date, and run this again:"
                                + indexes.stream()
                                        .map(index -> "\n  " + rebuild(index))
                                        .collect(joining())
                                + (skip.isEmpty() ? "" : "\nOr leave the index as it is, with " + skip))
                .causedBy(failure);
    }

    /** An index that has other rows takes the removal of a row that it never got without complaint, and is then wrong. */
    void warnOfSkipped(List<String> skipped, Notices notices) {
        for (VirtualTable index : indexes) {
            triggers.stream()
                    .filter(trigger -> skipped.stream().anyMatch(name -> Sql.sameName(name, trigger.name())))
                    .filter(trigger -> trigger.writesTo(index.name()))
                    .findFirst()
                    .ifPresent(trigger -> notices.warn(
                            Warning.FULL_TEXT_STALE,
                            "without the trigger " + trigger.name()
                                    + ", the full-text index " + index.name() + " may not match its table. To mend it: "
                                    + rebuild(index)));
        }
    }

    /** A trigger on UPDATE or DELETE takes the old row out of the index. */
    private List<String> removers(VirtualTable index) {
        return triggers.stream()
                .filter(trigger -> trigger.writesTo(index.name()) && trigger.event() != Trigger.Event.INSERT)
                .map(Trigger::name)
                .toList();
    }

    private static String rebuild(VirtualTable index) {
        return index.findContentOption().orElseThrow().isEmpty()
                ? "empty " + Sql.quote(index.name()) + " and fill it again"
                : index.rebuildSql();
    }
}
