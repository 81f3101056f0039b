package dev.rowkeep.output.inspect;

import dev.rowkeep.inspect.pragma.Answer;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.output.inspect.rows.JsonSink;
import dev.rowkeep.output.inspect.rows.TextSink;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.List;

/** The answers of the pragma command. */
public record PragmaPrinter(Console console) {
    public void print(List<Answer> answers, Format format) {
        if (format != Format.TEXT) {
            printJson(answers);
        } else if (console.isQuiet()) {
            answers.stream()
                    .filter(answer -> answer instanceof Answer.Check check && !check.passed())
                    .forEach(this::printBare);
        } else if (answers.size() == 1) {
            printBare(answers.get(0));
        } else {
            printSeveral(answers);
        }
    }

    private void printBare(Answer answer) {
        if (answer instanceof Answer.Single single) {
            console.println(bare(single.value()));
        } else if (answer instanceof Answer.Check check) {
            check.lines().stream().flatMap(String::lines).map(Display::escape).forEach(console::println);
        } else if (answer instanceof Answer.Listing listing) {
            listing.rows().accept(new TextSink(console));
        }
    }

    private void printSeveral(List<Answer> answers) {
        TextTable settings = new TextTable();
        List<Answer> longer = new ArrayList<>();
        for (Answer answer : answers) {
            if (answer instanceof Answer.Single single) {
                settings.add(answer.label(), worded(single), console.style().dim(scope(single.pragma())));
            } else if (answer instanceof Answer.Check check && check.passed()) {
                settings.add(Display.escape(answer.label()), "ok");
            } else {
                longer.add(answer);
            }
        }
        settings.print(console);
        for (Answer answer : longer) {
            if (!answer.equals(longer.get(0)) || longer.size() < answers.size()) {
                console.println();
            }
            console.println(console.style().bold(Display.escape(answer.label())));
            printBare(answer);
        }
    }

    private static String worded(Answer.Single answer) {
        return bare(answer.value())
                + answer.pragma()
                        .syntax()
                        .findWord(answer.value())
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

    private void printJson(List<Answer> answers) {
        try (JsonWriter json = new JsonWriter(console.out())) {
            json.beginObject();
            for (Answer answer : answers) {
                json.name(answer.label());
                if (answer instanceof Answer.Single single) {
                    json.value(single.value());
                } else if (answer instanceof Answer.Check check) {
                    json.value(String.join("\n", check.lines()));
                } else if (answer instanceof Answer.Listing listing) {
                    listing.rows().accept(new JsonSink(console, json, true));
                }
            }
            json.endObject().endLine();
        }
    }
}
