package dev.rowkeep.cli.option;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The triggers that a run leaves out. */
public final class SkipTriggerOption {
    @Option(
            names = "--skip-trigger",
            order = 730,
            paramLabel = "NAME",
            description = "Do not fire this trigger. It stays in the file. May be repeated.")
    private List<String> names = new ArrayList<>();

    public List<String> names() {
        return names;
    }

    /** Begins the run's transaction. Read the schema only afterwards, and it lacks the triggers. */
    public Transaction begin(Context context, Database database, Transaction.Lock lock) {
        return begin(context, database, lock, List.of());
    }

    /** Also leaves out the triggers that the input names. */
    public Transaction begin(Context context, Database database, Transaction.Lock lock, List<String> more) {
        Map<String, String> skipped = new LinkedHashMap<>();
        for (List<String> list : List.of(names, more)) {
            for (String name : list) {
                skipped.putIfAbsent(Sql.fold(name), name);
            }
        }
        Transaction transaction = Transaction.begin(database, lock, List.copyOf(skipped.values()));
        for (String name : skipped.values()) {
            context.console().note("the trigger " + name + " is left out of this run, so what it would do is not done");
        }
        return transaction;
    }
}
