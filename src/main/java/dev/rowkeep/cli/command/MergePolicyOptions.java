package dev.rowkeep.cli.command;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.merge.plan.TablePolicies;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.RowPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The options of {@code merge} that say what happens to the rows of some tables. */
final class MergePolicyOptions {
    /** What a NULL of the source does to a stored value. */
    enum Empty {
        NULL,
        KEEP
    }

    @Option(
            names = "--orphans",
            order = 32,
            paramLabel = "CHILD.COLUMN=VALUE",
            description =
                    "Where the source lacks a row's parent, store this in the column: null, or a number such as 0. Or skip the row.")
    private List<String> orphans = new ArrayList<>();

    @Option(
            names = "--list",
            order = 34,
            paramLabel = "TABLE.POSITION",
            description = "The table holds ordered lists. Append the source's entries that a list lacks.")
    private List<String> lists = new ArrayList<>();

    @Option(
            names = "--if-exists",
            order = 110,
            paramLabel = "[TABLE=]ACTION",
            description = "For a stored row: update (default), replace, skip or fail. May be repeated.")
    private List<String> ifExists = new ArrayList<>();

    @Option(
            names = "--if-newer",
            order = 130,
            paramLabel = "[TABLE.]COLUMN",
            description = "Update a row only if the source's value is later or greater. May be repeated.")
    private List<String> ifNewer = new ArrayList<>();

    @Option(
            names = "--keep",
            order = 140,
            paramLabel = "[TABLE.]COLUMN",
            description = "Leave this column as it is in stored rows. May be repeated.")
    private List<String> keep = new ArrayList<>();

    @Option(
            names = "--empty",
            order = 150,
            paramLabel = "null|keep",
            description = "For a NULL in the source: null (default) stores it, keep leaves the stored value.")
    private Empty empty = Empty.NULL;

    TablePolicies get() {
        return new TablePolicies(
                ifExists.stream().map(MergePolicyOptions::action).toList(),
                ifNewer,
                keep,
                empty == Empty.KEEP,
                lists,
                MergeCommand.split("--orphans", orphans, "visit.from_visit=0").stream()
                        .map(pair -> Map.entry(pair.getKey(), replacement(pair.getValue())))
                        .toList());
    }

    private static Map.Entry<String, RowPolicy.IfExists> action(String typed) {
        int equals = typed.lastIndexOf('=');
        return Stream.of(RowPolicy.IfExists.values())
                .filter(action -> equals != 0 && action.name().equalsIgnoreCase(typed.substring(equals + 1)))
                .map(action -> Map.entry(typed.substring(0, Math.max(0, equals)), action))
                .findFirst()
                .orElseThrow(() -> Failure.usage(
                        "--if-exists takes ACTION or TABLE=ACTION, not " + typed,
                        Suggestions.advise(
                                typed.substring(equals + 1), EnumWords.all(RowPolicy.IfExists.class), "actions")));
    }

    private static Value replacement(String typed) {
        if (typed.equalsIgnoreCase("skip")) {
            return TablePolicies.SKIP;
        }
        if (!typed.matches("(?i)null|-?\\d{1,18}")) {
            throw Failure.usage(
                    "--orphans cannot store " + typed,
                    "Give null, a whole number or skip, as in --orphans visit.from_visit=0.");
        }
        return typed.equalsIgnoreCase("null") ? Value.NULL : Value.of(Long.parseLong(typed));
    }
}
