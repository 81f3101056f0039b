package dev.rowkeep.cli;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.column.NameIndex;
import dev.rowkeep.input.json.JsonReader;
import dev.rowkeep.input.text.ByteSource;
import dev.rowkeep.input.text.TextSource;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Corrects an import: the order of its arguments, a forgotten DB or TABLE, and {@code --create} with a key. */
record FirstImport(CommandDraft draft) {
    private static final int MOST_KEYS = 5;

    /** Returns false if no whole command can be given. The draft may have remarks all the same. */
    boolean correct() throws IOException {
        List<String> typed = List.copyOf(draft.arguments);
        boolean namesDatabase = draft.isDatabase(typed.get(0))
                || typed.stream().filter(word -> !isInput(word)).count() == 2;
        List<String> tables = namesDatabase ? draft.tablesOf(typed.get(0)) : List.of();
        List<String> rest = typed.subList(namesDatabase ? 1 : 0, typed.size());
        if (rest.isEmpty() || isAmong(tables, rest.get(0))) {
            return !rest.isEmpty();
        }
        List<String> files = rest.stream().filter(this::isInput).toList();
        List<String> names = rest.stream().filter(word -> !isInput(word)).toList();
        if (names.size() > 1 || (names.isEmpty() && files.get(0).equals("-"))) {
            return false;
        }
        String table = names.isEmpty() ? CommandDraft.stem(files.get(0)) : names.get(0);
        draft.arguments.clear();
        draft.arguments.addAll(List.of(namesDatabase ? typed.get(0) : table + ".db", table));
        draft.arguments.addAll(files);
        tables = draft.tablesOf(draft.arguments.get(0));
        return isAmong(tables, table)
                || (draft.has("--create") && hasKey())
                || chooseTable(tables, !names.isEmpty(), files);
    }

    /** For a table that does not exist: takes one that was likely meant, or else makes it. */
    private boolean chooseTable(List<String> tables, boolean isTyped, List<String> files) throws IOException {
        boolean creates = draft.has("--create");
        Optional<String> meant =
                Suggestions.near(draft.arguments.get(1), tables).stream().findFirst();
        if (!creates && meant.isPresent()) {
            draft.arguments.set(1, meant.get());
            return true;
        }
        if (isTyped && hasKey()) {
            draft.addFlag("--create");
            return true;
        }
        Optional<String> path =
                hasKey() || files.isEmpty() || draft.has("--path") ? Optional.empty() : findPath(files.get(0));
        path.ifPresent(this::addPath);
        Optional<TrialImport> trial = TrialImport.run(draft.parse(), files, draft.context);
        if (trial.isEmpty()) {
            if (isTyped && !creates) {
                draft.remarks.add("To make the table, add --create and --key COLUMNS.");
            }
            return false;
        }
        meant = isTyped || creates || tables.isEmpty()
                ? Optional.empty()
                : findTableWith(trial.get().columns());
        if (meant.isPresent()) {
            draft.arguments.set(1, meant.get());
            return true;
        }
        draft.addFlag("--create");
        if (!hasKey()) {
            addKey(trial.get().keys());
        }
        return true;
    }

    /** Without it, {@code --create} would take a whole reply for one row. */
    private Optional<String> findPath(String file) {
        if (!draft.isFile(file)) {
            return Optional.empty();
        }
        try (ByteSource bytes = ByteSource.of(draft.context.path(file), file, null)) {
            return JsonReader.findWrappedRows(new TextSource(bytes, null, TrialImport.silence()));
        } catch (Failure noText) {
            return Optional.empty();
        }
    }

    private void addPath(String path) {
        draft.options.addAll(List.of("--path", path));
        if (path.endsWith("*")) {
            draft.options.addAll(List.of("--map", "$key=key"));
        }
    }

    private void addKey(List<List<String>> keys) {
        if (keys.isEmpty()) {
            draft.remarks.add("No column is unique in the input. --whole-row matches rows by all of their columns.");
            draft.addFlag("--whole-row");
            return;
        }
        draft.remarks.add(keys.stream()
                .limit(MOST_KEYS)
                .map(key -> key.size() == 1 ? key.get(0) : "(" + String.join(", ", key) + ")")
                .collect(joining(", ", "Unique in the input: ", ".")));
        draft.options.addAll(List.of("--key", ShellCommand.columnList(keys.get(0))));
    }

    /** The table that has the most of these columns, and more than half. */
    private Optional<String> findTableWith(List<String> columns) {
        try (Database database = TrialImport.openQuietly(draft.context.path(draft.arguments.get(0)))) {
            Schema schema = Schema.read(database);
            return schema.entries().stream()
                    .filter(entry -> entry.isOrdinaryTable() && !entry.isInternal())
                    .map(entry -> Map.entry(
                            entry.name(), countShared(schema.table(entry).columnNames(), columns)))
                    .filter(table -> table.getValue() * 2 > columns.size())
                    .max(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey);
        }
    }

    private static long countShared(List<String> stored, List<String> given) {
        NameIndex index = NameIndex.of(stored);
        return given.stream().filter(name -> index.find(name).isPresent()).count();
    }

    static boolean isAmong(List<String> tables, String typed) {
        return Names.find(tables, name -> name, typed).isPresent();
    }

    private boolean hasKey() {
        return Stream.of("--key", "--append", "--whole-row").anyMatch(draft::has);
    }

    private boolean isInput(String word) {
        return word.equals("-")
                || (Files.exists(draft.context.path(word)) && !Files.isDirectory(draft.context.path(word)));
    }
}
