package dev.rowkeep.output.inspect;

import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.Style;
import dev.rowkeep.schema.Key;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.OptionalLong;

/** Pieces that several reports share. */
final class Parts {
    private static final String EIGHTHS = " ▏▎▍▌▋▊▉";

    private Parts() {}

    /** A bar of the given cells at a share of 1. Any share above 0 shows. */
    static String bar(double share, int cells, Style style) {
        int eighths = (int) Math.ceil(share * cells * 8);
        return style.cyan("█".repeat(eighths / 8) + (eighths % 8 == 0 ? "" : EIGHTHS.charAt(eighths % 8)));
    }

    static String names(List<String> names) {
        return Display.escape(String.join(", ", names));
    }

    /** "primary (id)", "partial (email) where active" */
    static String key(Key key) {
        return Display.word(key.kind()) + " (" + names(key.labels()) + ")"
                + key.findWhere().map(where -> " where " + oneLine(where)).orElse("");
    }

    static String oneLine(String sql) {
        return Display.escape(sql.replaceAll("\\s+", " "));
    }

    static void paragraph(Console console, String indent, String text) {
        Display.wrap(text, console.terminal().width() - indent.length())
                .forEach(line -> console.println(indent + line));
    }

    static void writeKeys(JsonWriter json, List<Key> keys) {
        json.name("keys").beginArray();
        for (Key key : keys) {
            json.beginObject().field("kind", key.kind()).field("columns", key.labels());
            key.findWhere().ifPresent(where -> json.field("where", where));
            json.endObject();
        }
        json.endArray();
    }

    static Value orNull(OptionalLong number) {
        return number.isPresent() ? Value.of(number.getAsLong()) : Value.NULL;
    }
}
