package dev.rowkeep.output.inspect;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.Style;
import dev.rowkeep.room.Difference;
import dev.rowkeep.room.RoomCheck;
import dev.rowkeep.room.RoomSchema;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Prints the results of the {@code room} commands. */
public record RoomPrinter(Console console, Format format, String database, RoomSchema schema) {
    public void printCreation(boolean committed) {
        List<String> tables =
                schema.entities().stream().map(RoomSchema.Entity::name).toList();
        List<String> views = schema.views().stream().map(RoomSchema.View::name).toList();
        if (format != Format.TEXT) {
            JsonWriter.printReport(console, json -> {
                json.field("file", database)
                        .field("committed", committed)
                        .field("version", schema.version())
                        .field("identity_hash", schema.identityHash())
                        .field("tables", tables)
                        .field("views", views);
            });
        } else if (!console.isQuiet()) {
            String made = Display.escape(database) + " at version " + schema.version() + ", with "
                    + Counts.plural(tables.size(), "table")
                    + (views.isEmpty() ? "" : " and " + Counts.plural(views.size(), "view"));
            console.println(
                    committed
                            ? console.style().green("Created " + made + ".")
                            : console.style().yellow("Dry run: this would create " + made + ". No file was left."));
        }
    }

    public void printStamp(RoomCheck check, boolean dryRun) {
        String stamp = Display.escape(database) + " as version " + schema.version();
        if (format != Format.TEXT) {
            JsonWriter.printReport(console, json -> {
                json.field("file", database)
                        .field("committed", check.opens() && !dryRun)
                        .field("version", schema.version())
                        .field("identity_hash", schema.identityHash());
                writeDifferences(json, check);
            });
        } else if (!check.opens()) {
            console.printWrapped(console.style().red("Did not stamp " + stamp) + ", since it differs from the schema:");
            printDifferences(check);
        } else if (!console.isQuiet()) {
            console.println(
                    dryRun
                            ? console.style().yellow("Dry run: this would stamp " + stamp + ".")
                            : console.style().green("Stamped " + stamp + "."));
        }
    }

    public void printCheck(RoomCheck check, boolean afterMigration) {
        if (format != Format.TEXT) {
            JsonWriter.printReport(console, json -> writeDifferences(json.field("opens", check.opens()), check));
            return;
        }
        if (console.isQuiet() && check.differences().isEmpty() && check.opens()) {
            return;
        }
        Style style = console.style();
        String name = Display.escape(database) + (afterMigration ? " after a migration" : "");
        String verdict = check.opens() ? "Room would open " + name : "Room would not open " + name;
        verdict = !check.opens()
                ? style.red(verdict)
                : check.differences().isEmpty() ? style.green(verdict) : style.yellow(verdict);
        console.printWrapped(verdict + reason(check));
        printDifferences(check);
    }

    private void printDifferences(RoomCheck check) {
        check.differences().forEach(difference -> console.println("  " + describe(difference)));
    }

    private String reason(RoomCheck check) {
        if (check.opens() && check.differences().isEmpty()) {
            return ", and it matches version " + schema.version() + " of the schema.";
        }
        return switch (check.verdict()) {
            case HASH_MATCHES ->
                ", since its identity hash matches. But it differs from the schema, so a query or the next migration may fail:";
            case VALID -> ", and add these triggers. It would not index the rows that are there:";
            case VALID_AFTER_CREATION -> ", and since its user_version is 0, first create what is missing:";
            case OTHER_VERSION -> " without a migration, since it is at another version:";
            case OTHER_HASH -> ", since it lacks this schema's identity hash:";
            case INVALID -> ", since it would not pass Room's validation:";
            case VIEW_EXISTS ->
                ": at user_version 0, Room would fail to create a view that exists. Set user_version to "
                        + schema.version() + ".";
        };
    }

    private String describe(Difference difference) {
        String table =
                difference.table() == null ? "" : console.style().bold(Display.escape(difference.table())) + ": ";
        String what = EnumWords.of(difference.kind())
                + (difference.name() == null ? "" : " " + Display.escape(difference.name()));
        String expected = show(difference.expected());
        String found = show(difference.found());
        if (difference.found() == null) {
            boolean isSql = Set.of(Difference.Kind.TABLE, Difference.Kind.TRIGGER, Difference.Kind.VIEW)
                    .contains(difference.kind());
            return table + what + " is missing" + (isSql ? "" : ", expected " + expected);
        }
        return table + what + (difference.expected() == null ? " is not in the schema" : ": expected " + expected)
                + ", found " + found;
    }

    private static String show(@Nullable Object value) {
        return "".equals(value) ? "no type" : Display.escape(String.valueOf(value));
    }

    private static void writeDifferences(JsonWriter json, RoomCheck check) {
        json.objects("differences", check.differences(), difference -> {
            json.field("table", difference.table())
                    .field("kind", difference.kind())
                    .field("name", difference.name());
            write(json.name("expected"), difference.expected());
            write(json.name("found"), difference.found());
        });
    }

    private static void write(JsonWriter json, @Nullable Object value) {
        if (value instanceof Long number) {
            json.value(number.longValue());
        } else if (value instanceof Boolean flag) {
            json.value(flag.booleanValue());
        } else {
            json.value((String) value);
        }
    }
}
