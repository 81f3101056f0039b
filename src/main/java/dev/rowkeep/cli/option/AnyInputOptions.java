package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.format.InputFile;
import dev.rowkeep.input.format.TextFile;
import dev.rowkeep.input.json.JsonFile;
import dev.rowkeep.input.json.JsonReader;
import dev.rowkeep.input.json.JsonRules;
import dev.rowkeep.input.json.TextInPlaceOfJson;
import dev.rowkeep.input.text.ByteSource;
import dev.rowkeep.input.text.TextSource;
import dev.rowkeep.write.model.RunPolicy;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;

/** The options of a command that reads every format. Each file's content decides which it is. */
public final class AnyInputOptions {
    @Mixin
    private JsonInputOptions json;

    @Mixin
    private TabularInputOptions tabular;

    /** The number given with {@code --skip-last}, or 0. */
    public int skipLast() {
        return tabular.skipLast();
    }

    public Optional<String> findFileColumn() {
        return json.findFileColumn();
    }

    /** Whether {@code --set} is given. */
    public boolean hasValues() {
        return json.hasValues();
    }

    /** @param expectsJson whether text that could be either is JSON rather than CSV */
    public Input open(Context context, List<String> files, RunPolicy policy, boolean expectsJson) {
        tabular.check();
        if (files.isEmpty() && json.hasValues()) {
            refuse(tabular.findGiven().or(tabular::findSheetOption), "a file", "--set");
        }
        return json.open(context, files, file -> {
            ByteSource bytes = json.source().openBytes(context, file);
            try {
                return choose(context, bytes, policy, expectsJson, files.size() <= 1);
            } catch (Failure failure) {
                bytes.close();
                throw failure;
            }
        });
    }

    /** Among several files, an option that does not suit one may be meant for another. */
    private InputFile choose(
            Context context, ByteSource bytes, RunPolicy policy, boolean expectsJson, boolean isAlone) {
        Optional<String> jsonOption = json.findGiven().filter(option -> isAlone);
        boolean skipsConflicts = policy.onConflict() != RunPolicy.OnConflict.ROLLBACK;
        if (bytes.findWorkbook().isPresent()) {
            refuse(jsonOption, "JSON", bytes.name());
            return tabular.workbook(context, bytes, skipsConflicts);
        }
        TextSource text = json.source().asText(context, bytes);
        refuse(tabular.findSheetOption().filter(option -> isAlone), "a workbook", bytes.name());
        if (!expectsJson && bytes.name().endsWith(".jsonl") && JsonReader.isEmpty(text)) {
            return new JsonFile(text, new JsonRules(null, false, false), context.console(), true);
        }
        boolean isJson = !tabular.saysCsv()
                && (expectsJson
                        ? jsonOption.isPresent() || JsonReader.mayBeJson(text)
                        : JsonReader.isPlainlyJson(text)
                                || (json.findGiven().isPresent() && JsonReader.mayBeJson(text)));
        if (isJson) {
            refuse(tabular.findGiven().filter(option -> isAlone), "CSV or a workbook", bytes.name());
            return json.file(context, text, policy.missingRows() != null);
        }
        refuse(jsonOption, "JSON", bytes.name());
        TextFile csv = tabular.csv(context, text, skipsConflicts);
        return expectsJson && !tabular.saysCsv() ? new TextInPlaceOfJson(csv) : csv;
    }

    private static void refuse(Optional<String> option, String format, String input) {
        if (option.isPresent()) {
            throw Failure.usage(
                    option.get() + " is for " + format + ", and " + input + " is not "
                            + (format.startsWith("a ") ? "one" : format),
                    "Leave the option out.");
        }
    }
}
