package dev.rowkeep.merge.plan;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Chooses the source's tables whose rows are written, and says which are left out. */
record TableSelection(Database source, Schema sourceSchema, MergeOptions options, Notices notices) {

    /** The source's tables that hold a user's data and were asked for. The database need not have them. */
    List<Schema.Entry> candidates() {

        List<Schema.Entry> candidates = new ArrayList<>();
        for (Schema.Entry entry : sourceSchema.entries()) {
            if (!options.tables().isEmpty() && !isNamed(entry)) {
                continue;
            }
            if (entry.type() == Table.Type.VIRTUAL && !sourceSchema.canOpen(entry)) {
                leaveOut(
                        entry,
                        "SQLite cannot open this virtual table here",
                        "If it comes from an extension, add --load-extension.");
            } else if (sourceSchema.roleOf(entry) == Schema.Role.USER) {
                candidates.add(entry);
            } else if (isNamed(entry)) {
                leaveOut(entry, "it holds internal data", "Name the table that holds the rows.");
            } else if (sourceSchema.roleOf(entry) == Schema.Role.EXTENSION
                    && sourceSchema
                            .findOwner(entry)
                            .map(sourceSchema::hasModule)
                            .orElse(true)) {
                leaveOut(entry, "it belongs to an extension", "Merge it with that extension's own tools.");
            }
        }
        return candidates;
    }

    /** Whether the rows of a candidate are to be written. */
    boolean isWritten(Schema.Entry entry, Schema stored, TriggerEffects triggers) {
        Optional<Schema.Entry> ours = SharedTable.findEntry(stored, entry.name());
        Optional<String> content = ours.orElse(entry).findContentOption();
        List<Trigger> filling = triggers.filling(entry.name());
        boolean indexesOtherTable =
                ours.isPresent() && content.isPresent() && (!content.get().isEmpty() || !filling.isEmpty());
        if (!isNamed(entry) && (storesNothing(entry) || indexesOtherTable)) {
            return false; // Its rows follow from those of other tables.
        }
        if (ours.isEmpty()) {
            leaveOut(entry, "only " + source.name() + " has it", "--create copies it.");
        } else if (content.isPresent() || storesNothing(entry)) {
            leaveOut(
                    entry,
                    "it is an index that keeps no rows of its own",
                    "Merge the table that holds the text, or have the app fill the index again.");
        } else if (!filling.isEmpty() && !isNamed(entry)) {
            leaveOut(
                    entry,
                    "the trigger " + filling.get(0).name() + " fills it",
                    "To merge its rows instead, add "
                            + filling.stream()
                                    .map(trigger -> ShellCommand.option("--skip-trigger", trigger.name()))
                                    .collect(joining(" "))
                            + ", or name it with --table.");
        } else {
            return true;
        }
        return false;
    }

    private void leaveOut(Schema.Entry entry, String reason, String advice) {
        if (isNamed(entry)) {
            throw Failure.usage("cannot merge " + entry.name() + ": " + reason, advice);
        }
        notices.warn(Warning.TABLE_LEFT_OUT, entry.name() + " is left out: " + reason + ". " + advice);
    }

    private boolean isNamed(Schema.Entry entry) {
        return options.tables().stream().anyMatch(name -> sourceSchema.isNameOf(name, entry.name()));
    }

    /** These modules only show what other tables hold. */
    private static boolean storesNothing(Schema.Entry entry) {
        return entry.findVirtual()
                .filter(virtual -> List.of("fts5vocab", "fts4aux", "fts3tokenize", "dbstat")
                        .contains(virtual.module()))
                .isPresent();
    }
}
