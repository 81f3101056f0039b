package dev.rowkeep.cli;

import dev.rowkeep.cli.option.BatchStep;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.RejectsOption;
import dev.rowkeep.cli.option.WordFile;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warnings;
import dev.rowkeep.input.Place;
import dev.rowkeep.output.report.BatchReport;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.RunPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The lines of a batch as steps. Whatever a step says, in an error, a warning or a note, begins with its line. */
final class BatchFile implements AutoCloseable {
    private static final List<String> COMMANDS = List.of("import", "import-csv", "upsert", "exec");

    /** The options that the batch has, and that a line may have all the same. */
    private static final Set<String> ALSO_ON_A_LINE = Set.of("--rows", ParsedCommand.OPTIONS);

    private record Line(Place place, BatchStep step) {}

    private final Context context;
    private final String database;
    private final List<Line> lines = new ArrayList<>();

    BatchFile(Context context, String database) {
        this.context = context;
        this.database = database;
    }

    /** Checks every line, and reads none of their inputs. */
    void read(String file, @Nullable String undoFile, LongFunction<BatchStep.Settings> settings) {
        Set<String> optionsOfBatch = Commands.parserFor(List.of("batch")).getSubcommands().values().stream()
                .flatMap(batch -> batch.getCommandSpec().options().stream())
                .map(OptionSpec::longestName)
                .filter(name -> !ALSO_ON_A_LINE.contains(name))
                .collect(Collectors.toSet());
        for (WordFile.Line line : WordFile.read(context, file)) {
            at(line.place(), () -> {
                BatchStep.Command command = parse(line.words(), optionsOfBatch);
                lines.add(new Line(
                        line.place(),
                        command.asStep(context, settings.apply(line.place().line()))));
            });
        }
        if (lines.isEmpty()) {
            throw Failure.input(
                    (file.equals("-") ? "standard input" : file) + " has no commands",
                    "Give it a line such as: import item items.csv");
        }
        checkFiles(file, undoFile);
    }

    Stream<BatchStep> steps() {
        return lines.stream().map(Line::step);
    }

    void forEach(Consumer<BatchStep> action) {
        lines.forEach(line -> at(line.place(), () -> action.accept(line.step())));
    }

    void forEachFromLast(Consumer<BatchStep> action) {
        for (int i = lines.size() - 1; i >= 0; i--) {
            Line line = lines.get(i);
            at(line.place(), () -> action.accept(line.step()));
        }
    }

    List<BatchReport.Line> results(WriteRun run) {
        List<Warnings.Entry> warnings = context.console().warnings().list();
        return lines.stream()
                .flatMap(line -> line
                        .step()
                        .findResult(
                                run,
                                warnings.stream()
                                        .filter(warning -> warning.message().startsWith(prefix(line.place())))
                                        .toList())
                        .stream())
                .toList();
    }

    @Override
    public void close() {
        steps().forEach(BatchStep::close);
    }

    private BatchStep.Command parse(List<String> words, Set<String> optionsOfBatch) {
        String name = words.get(0);
        if (!COMMANDS.contains(name)) {
            throw Failure.usage(
                    name + " cannot be a line of a batch",
                    Suggestions.near(name, COMMANDS).isEmpty()
                            ? "A line is an import, upsert or exec command without \"rowkeep\" and without DB."
                            : Suggestions.advise(name, COMMANDS, "commands"));
        }
        if (words.size() > 1 && words.get(1).equals(database)) {
            throw Failure.usage("the line names the database", "Leave it out. The batch has one for all lines.");
        }
        // The line's own DB is never opened. A real name could be read as an option.
        List<String> arguments = new ArrayList<>(words);
        arguments.add(1, "DB");
        ParseResult parsed = ParsedCommand.of(arguments, context).result();
        for (OptionSpec option : parsed.matchedOptionsSet()) {
            if (option.longestName().equals("--commit-every") || RunPolicy.OnConflict.STOP.equals(option.getValue())) {
                throw Failure.usage(
                        option.longestName() + (option.type().isEnum() ? " stop" : "")
                                + " would commit a part of the batch, which is one transaction",
                        "Leave it out. --on-conflict skip lets a line pass over its conflicts.");
            }
            if (optionsOfBatch.contains(option.longestName())) {
                throw Failure.usage(
                        option.longestName() + " holds for the whole batch, and cannot be on a line",
                        "Give it to rowkeep batch itself.");
            }
        }
        return (BatchStep.Command) parsed.commandSpec().userObject();
    }

    /** Standard input can be read once, and a file of rejects may be none of the other files. */
    private void checkFiles(String batchFile, @Nullable String undoFile) {
        List<String> inputs = Stream.concat(Stream.of(batchFile), steps().flatMap(step -> step.inputs().stream()))
                .toList();
        List<String> stdinReaders = new ArrayList<>(batchFile.equals("-") ? List.of(batchFile) : List.of());
        List<String> rejectsFiles = new ArrayList<>();
        forEach(step -> {
            step.inputs().stream().filter("-"::equals).forEach(stdinReaders::add);
            if (stdinReaders.size() > 1) {
                throw Failure.usage("standard input is already taken, and can be read only once", "Name a file.");
            }
            RejectsOption rejects = step.rejects();
            String name = rejects == null ? null : rejects.file();
            if (rejects != null && name != null) {
                rejects.check(context, database, inputs, undoFile);
                if (rejectsFiles.stream()
                        .anyMatch(other -> PlainFiles.isSame(context.path(other), context.path(name)))) {
                    throw Failure.usage(
                            "an earlier line also saves its rejects in " + name, "Give each line a file of its own.");
                }
                rejectsFiles.add(name);
            }
        });
    }

    private void at(Place place, Runnable work) {
        context.console().setPrefix(prefix(place));
        try {
            work.run();
        } catch (Failure failure) {
            throw new Failure(failure.kind(), prefix(place) + failure.getMessage(), failure.advice()).causedBy(failure);
        } finally {
            context.console().setPrefix("");
        }
    }

    private static String prefix(Place place) {
        return place + ": ";
    }
}
