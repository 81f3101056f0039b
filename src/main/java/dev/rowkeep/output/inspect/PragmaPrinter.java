package dev.rowkeep.output.inspect;

import dev.rowkeep.inspect.pragma.PragmaResult;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.List;

/** Prints the results of the pragma command. */
public record PragmaPrinter(Console console) {
    public void print(List<PragmaResult> results, Format format) {
        if (format != Format.TEXT) {
            printJson(results);
        } else if (console.isQuiet()) {
            results.stream()
                    .filter(result -> result instanceof PragmaResult.Check check && !check.passed())
                    .forEach(this::printBare);
        } else if (results.size() == 1) {
            printBare(results.get(0));
        } else {
            printSeveral(results);
        }
    }

    private void printBare(PragmaResult result) {
        if (result instanceof PragmaResult.Single single) {
            console.println(bare(single.value()));
        } else if (result instanceof PragmaResult.Check check) {
            check.lines().stream().flatMap(String::lines).map(Display::escape).forEach(console::println);
        } else if (result instanceof PragmaResult.Listing listing) {
            listing.rows().accept(new TextSink(console, false));
        }
    }

    private void printSeveral(List<PragmaResult> results) {
        TextTable settings = new TextTable();
        List<PragmaResult> longer = new ArrayList<>();
        for (PragmaResult result : results) {
            if (result instanceof PragmaResult.Single single) {
                settings.add(result.label(), worded(single), console.style().dim(scope(single.pragma())));
            } else if (result instanceof PragmaResult.Check check && check.passed()) {
                settings.add(Display.escape(result.label()), "ok");
            } else {
                longer.add(result);
            }
        }
        settings.print(console);
        for (PragmaResult result : longer) {
            if (!result.equals(longer.get(0)) || longer.size() < results.size()) {
                console.println();
            }
            console.println(console.style().bold(Display.escape(result.label())));
            printBare(result);
        }
    }

    private static String worded(PragmaResult.Single result) {
        return bare(result.value())
                + result.pragma()
                        .syntax()
                        .findWord(result.value())
                        .map(word -> " (" + word + ")")
                        .orElse("");
    }

    private static String scope(Pragma pragma) {
        return switch (pragma.scope()) {
            case FILE -> "stored in the file";
            case CONNECTION -> "for one connection: set with --pragma";
            case REPORT -> "cannot be set";
            case ACTION -> "";
        };
    }

    private static String bare(Value value) {
        if (value instanceof Value.Text text) {
            return Display.escape(text.value());
        }
        return value.isNull() ? "" : value.literal();
    }

    private void printJson(List<PragmaResult> results) {
        JsonWriter.printObject(console, json -> {
            for (PragmaResult result : results) {
                json.name(result.label());
                if (result instanceof PragmaResult.Single single) {
                    json.value(single.value());
                } else if (result instanceof PragmaResult.Check check) {
                    json.value(String.join("\n", check.lines()));
                } else if (result instanceof PragmaResult.Listing listing) {
                    listing.rows().accept(new JsonSink(console, json, true));
                }
            }
        });
    }
}
