package dev.rowkeep.cli.option;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.input.Place;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Splits a file of options or commands into words as a POSIX shell would, but expands nothing.
 *
 * @see <a href="https://pubs.opengroup.org/onlinepubs/9799919799/utilities/V3_chap02.html#tag_19_02">Quoting</a>
 */
public final class WordFile {
    /**
     * A line that has words, with the lines that a backslash or an open quote joins to it.
     *
     * @param place the line on which its first word starts
     */
    public record Line(Place place, List<String> words) {}

    private static final int MOST_MEGABYTES = 16;
    private static final String ESCAPED_IN_DOUBLE_QUOTES = "\"\\$`\n";

    private final String name;
    private final String text;
    private int position;
    private int line = 1;

    private WordFile(String name, String text) {
        this.name = name;
        this.text = text.replaceFirst("^\uFEFF", "").replace("\r\n", "\n");
    }

    /** Reads the file that an argument names, or standard input for "-". */
    public static List<Line> read(Context context, String fileOrDash) {
        boolean piped = fileOrDash.equals("-");
        String name = piped ? "standard input" : fileOrDash;
        try (InputStream bytes = piped ? context.stdin() : PlainFiles.newInputStream(context.path(fileOrDash))) {
            return split(name, decode(name, bytes.readNBytes((MOST_MEGABYTES << 20) + 1)));
        } catch (IOException error) {
            throw Failure.input("cannot read " + name + ": " + FileErrors.describe(error), "Check the path.")
                    .causedBy(error);
        }
    }

    static List<Line> split(String name, String text) {
        return new WordFile(name, text).lines();
    }

    private static String decode(String name, byte[] bytes) {
        if (bytes.length > MOST_MEGABYTES << 20) {
            throw Failure.usage(
                    name + " is larger than " + MOST_MEGABYTES + " MB", "Check that it is the file that you meant.");
        }
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean invalid =
                UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes), decoded, true).isError();
        String text = decoded.flip().toString();
        int zero = text.indexOf('\0'); // As in UTF-16 without a byte order mark.
        if (invalid || zero >= 0) {
            int line = text.substring(0, zero < 0 ? text.length() : zero).split("\n", -1).length;
            throw Failure.usage(new Place(name, line) + ": this is not UTF-8 text", "Save the file as UTF-8.");
        }
        return text;
    }

    private List<Line> lines() {
        List<Line> lines = new ArrayList<>();
        while (position < text.length()) {
            skipBlanks();
            int first = line;
            List<String> words = new ArrayList<>();
            while (!isAtOneOf("\n#")) {
                words.add(word());
                skipBlanks();
            }
            while (position < text.length() && take() != '\n') {
                // Passes over the comment and the line's end.
            }
            if (!words.isEmpty()) {
                lines.add(new Line(new Place(name, first), List.copyOf(words)));
            }
        }
        return lines;
    }

    private void skipBlanks() {
        while (position < text.length()) {
            if (text.startsWith("\\\n", position)) {
                take();
            } else if (!isAtOneOf(" \t")) {
                return;
            }
            take();
        }
    }

    private String word() {
        StringBuilder word = new StringBuilder();
        while (!isAtOneOf(" \t\n")) {
            char next = take();
            switch (next) {
                case '\'', '"' -> addQuoted(word, next);
                case '\\' -> addEscaped(word);
                default -> word.append(next);
            }
        }
        return word.toString();
    }

    private void addQuoted(StringBuilder word, char quote) {
        int start = line;
        while (position < text.length()) {
            char next = take();
            if (next == quote) {
                return;
            }
            if (next == '\\' && quote == '"' && position < text.length() && isAtOneOf(ESCAPED_IN_DOUBLE_QUOTES)) {
                addEscaped(word);
            } else {
                word.append(next);
            }
        }
        throw Failure.usage(
                new Place(name, start) + ": the quote " + quote + " is never closed",
                "Close it. If it is part of a value, put a backslash before it.");
    }

    private void addEscaped(StringBuilder word) {
        if (position == text.length()) {
            throw Failure.usage(
                    new Place(name, line) + ": the file ends with a backslash", "Check that it is complete.");
        }
        char escaped = take();
        if (escaped != '\n') {
            word.append(escaped);
        }
    }

    /** The end of the text counts as any of the characters. */
    private boolean isAtOneOf(String characters) {
        return position == text.length() || characters.indexOf(text.charAt(position)) >= 0;
    }

    private char take() {
        char next = text.charAt(position++);
        line += next == '\n' ? 1 : 0;
        return next;
    }
}
