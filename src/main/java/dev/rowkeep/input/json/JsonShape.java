package dev.rowkeep.input.json;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.text.Lines;
import dev.rowkeep.input.text.TextReader;
import dev.rowkeep.input.text.TextSource;

/** How an input arranges its objects. */
enum JsonShape {
    EMPTY,
    /** One a line, so that a broken one costs only its line. */
    LINES,
    ARRAY,
    /** One or more that span lines or share them. */
    OBJECTS;

    /** How far to look for a sound line when the first ones are broken. */
    private static final int LINES_TRIED = 10;

    private static final int LONGEST_START = 1000;

    static JsonShape of(TextSource source) {
        String start = start(source);
        if (start.isEmpty()) {
            return EMPTY;
        }
        if (start.startsWith("[")) {
            return ARRAY; // It may be one line of any length.
        }
        if (hasObjectLine(new Lines(source))) {
            return LINES;
        }
        if (!start.startsWith("{")) {
            throw notJson(source, "");
        }
        return OBJECTS;
    }

    /** The beginning of the first line that is not blank, which may be of any length. */
    static String start(TextSource source) {
        TextReader text = source.read();
        StringBuilder start = new StringBuilder();
        char[] one = new char[1];
        while (start.length() < LONGEST_START && text.read(one, 0, 1) > 0) {
            if (!start.isEmpty() && (one[0] == '\n' || one[0] == '\r')) {
                break;
            }
            if (!start.isEmpty() || !JsonLines.isPadding(one[0])) {
                start.append(one[0]);
            }
        }
        return start.toString().replaceFirst("[ \t]+$", "");
    }

    static boolean hasObjectLine(Lines lines) {
        int tried = 0;
        while (tried < LINES_TRIED && lines.next()) {
            String line = lines.text().strip();
            if (tried == 0 && (line.endsWith("{") || line.endsWith("[") || line.endsWith(",") || line.endsWith(":"))) {
                return false;
            }
            if (FieldParser.isOneObject(line, lines.place())) {
                return true;
            }
            tried += line.isEmpty() ? 0 : 1;
        }
        return false;
    }

    /** @param asCsv why the text is no table either, as a sentence; empty if that was not tried */
    static Failure notJson(TextSource source, String asCsv) {
        String start = start(source);
        String advice = switch (start.charAt(0)) {
            case '`' -> "It starts with a Markdown fence. Remove the lines with ```.";
            case '/', '#' -> "It starts with a comment, which JSON does not allow.\n" + asCsv;
            case '<' -> "It starts like HTML or XML. If it was downloaded, it may be the server's error page.";
            default -> "It starts with " + Place.excerpt(start) + ", which may be a server's error message.\n" + asCsv;
        };
        return Failure.input(source.name() + " is not a JSON object, an array of objects or JSON Lines", advice);
    }
}
