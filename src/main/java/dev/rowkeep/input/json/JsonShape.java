package dev.rowkeep.input.json;

import dev.rowkeep.failure.Failure;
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

    static JsonShape of(TextSource source) {
        int first = firstCharacter(source);
        if (first < 0) {
            return EMPTY;
        }
        if (first == '[') {
            return ARRAY; // It may be one line of any length.
        }
        if (hasObjectLine(new Lines(source))) {
            return LINES;
        }
        if (first != '{') {
            throw Failure.input(
                    source.name() + " is not a JSON object, an array of objects or JSON Lines", adviceFor(first));
        }
        return OBJECTS;
    }

    /** The first that is no white space, or -1. */
    static int firstCharacter(TextSource source) {
        TextReader text = source.read();
        char[] one = new char[1];
        while (text.read(one, 0, 1) > 0) {
            if (!JsonLines.isPadding(one[0])) {
                return one[0];
            }
        }
        return -1;
    }

    private static boolean hasObjectLine(Lines lines) {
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

    private static String adviceFor(int firstCharacter) {
        return switch (firstCharacter) {
            case '`' -> "It starts with a Markdown fence. Remove the lines with ```.";
            case '/', '#' ->
                "It starts with a comment, which JSON does not allow. For CSV and TSV, use rowkeep import-csv.";
            case '<' -> "It starts like HTML or XML. If it was downloaded, it may be the server's error page.";
            default -> "For CSV and TSV, use rowkeep import-csv.";
        };
    }
}
