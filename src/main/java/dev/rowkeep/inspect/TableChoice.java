package dev.rowkeep.inspect;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import java.util.ArrayList;
import java.util.List;

/** Chooses the tables whose rows are exported when the user names none. */
public record TableChoice(Schema schema, String databaseName, Notices notices) {
    private static final int MOST_LISTED = 20;

    /** The user's tables, without the virtual ones that cannot give their rows. */
    public List<Schema.Entry> all() {
        List<Schema.Entry> tables = new ArrayList<>();
        for (Schema.Entry entry : userTables()) {
            if (entry.findContentOption().isPresent()) {
                notices.note(entry.name() + " is left out: it is a full-text index that keeps no text of its own");
            } else if (entry.type() == Table.Type.VIRTUAL && !schema.canOpen(entry)) {
                notices.warn(
                        Warning.TABLE_LEFT_OUT,
                        entry.name()
                                + " is left out: it needs a module or a tokenizer, which --load-extension may add");
            } else {
                tables.add(entry);
            }
        }
        if (tables.isEmpty()) {
            throw Failure.usage(databaseName + " has no table to export", "Name a view, or give --query.");
        }
        return tables;
    }

    /** The only table, or the one that the file is named after. */
    public Schema.Entry one(String fileName) {
        List<Schema.Entry> tables = userTables();
        if (tables.size() <= 1) {
            return all().get(0);
        }
        String stem = fileName.replaceAll("^.*[/\\\\]|\\.[^.]*$", "");
        return Names.find(tables, Schema.Entry::name, stem)
                .orElseThrow(() -> Failure.usage(
                        fileName + " can hold one table, and " + databaseName + " has " + tables.size(),
                        "Name it, as in "
                                + ShellCommand.inline(
                                        "export",
                                        databaseName,
                                        fileName,
                                        tables.get(0).name())
                                + ", or write .xlsx or .sql.\nThe tables are "
                                + Suggestions.listed(
                                        tables.stream().map(Schema.Entry::name).toList(), MOST_LISTED) + "."));
    }

    private List<Schema.Entry> userTables() {
        return schema.entries().stream()
                .filter(entry -> schema.roleOf(entry) == Schema.Role.USER)
                .toList();
    }
}
