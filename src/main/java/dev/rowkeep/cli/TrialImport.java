package dev.rowkeep.cli;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.inspect.audit.KeySuggester;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Terminal;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.file.ScratchFolder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/**
 * What an import into a scratch database shows of an input. So advice rests on the rows as they would be stored.
 *
 * @param keys the smallest sets of columns that are unique in the input, the likeliest first
 */
record TrialImport(List<String> columns, List<List<String>> keys) {
    /** More would keep the user waiting for an error. */
    private static final long MOST_BYTES = 100L << 20;

    /** The options that say how to read have their {@code order} in this range. */
    private static final int FIRST_READING_OPTION = 300;

    /** Empty if the input cannot be read again, is very large, or has a fault. */
    static Optional<TrialImport> run(ParseResult command, List<String> files, Context context) throws IOException {
        long bytes = 0;
        for (String file : files) {
            bytes += Files.isRegularFile(context.path(file)) ? Files.size(context.path(file)) : MOST_BYTES + 1;
        }
        if (bytes > MOST_BYTES) {
            return Optional.empty();
        }
        try (ScratchFolder folder = ScratchFolder.temporary()) {
            Path scratch = folder.resolve("trial.db").toAbsolutePath();
            List<String> words =
                    new ArrayList<>(List.of(command.commandSpec().name(), "--create", "--append", "--rows=none"));
            words.addAll(readingOptions(command));
            words.addAll(List.of("--", scratch.toString(), "trial"));
            words.addAll(files);
            Context silent = new Context(
                    InputStream.nullInputStream(), silence(), context.environment(), context.workingDirectory());
            if (Rowkeep.run(words, silent) != 0) {
                return Optional.empty();
            }
            try (Database database = openQuietly(scratch)) {
                Table table = Schema.read(database).table("trial");
                Column added = table.columns().get(0); // The INTEGER PRIMARY KEY that --append makes.
                return Optional.of(new TrialImport(
                        table.columnNames().subList(1, table.columns().size()),
                        new KeySuggester(database, table)
                                .suggest().stream()
                                        .filter(key -> !key.contains(added))
                                        .map(Column::names)
                                        .toList()));
            }
        }
    }

    /** Opens a database for reading, without a word and without waiting for a lock. */
    static Database openQuietly(Path file) {
        return new Connector(Duration.ZERO, Map.of(), () -> {}, silence()).open(file, Access.READ);
    }

    private static List<String> readingOptions(ParseResult command) {
        List<String> words = new ArrayList<>();
        for (OptionSpec option : command.matchedOptionsSet()) {
            if (option.order() < FIRST_READING_OPTION || option.order() >= Help.FIRST_OF_TRANSACTION) {
                continue;
            }
            if (option.arity().max() == 0) {
                words.add(option.longestName());
            } else {
                option.originalStringValues().forEach(value -> words.add(option.longestName() + "=" + value));
            }
        }
        return words;
    }

    static Console silence() {
        return new Console(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), Terminal.NONE);
    }
}
