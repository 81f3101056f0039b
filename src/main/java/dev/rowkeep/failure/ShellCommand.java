package dev.rowkeep.failure;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes a command, or an option of one, so that the user can paste it into a shell.
 *
 * <p>Every name or value in a suggested command passes through here. A Checkstyle rule refuses source that joins one to
 * an option or a command with {@code +}.
 */
public final class ShellCommand {
    /** The property lets the tests expect one kind of quotes on every system. */
    private static final boolean IS_CMD = OperatingSystem.IS_WINDOWS && !Boolean.getBoolean("rowkeep.posixQuotes");

    private ShellCommand() {}

    /** {@code --keep 'unit price'}. A value that starts with a dash is joined by "=", or it would be read as an option. */
    public static String option(String name, String value) {
        return name + (value.startsWith("-") ? "=" : " ") + word(value);
    }

    public static String option(String name, long value) {
        return option(name, Long.toString(value));
    }

    /** An option that takes COLUMNS: {@code --key 'shop,"Name, full"'}. */
    public static String option(String name, List<String> columns) {
        return option(name, columnList(columns));
    }

    /** The value of an option that takes COLUMNS. In double quotes, a name keeps its commas and outer spaces. */
    public static String columnList(List<String> columns) {
        return columns.stream()
                .map(name ->
                        name.matches("(?sU)|[\\s\"-].*|.*,.*|.*\\s") ? '"' + name.replace("\"", "\"\"") + '"' : name)
                .collect(joining(","));
    }

    /** A rowkeep command without options, in the backticks that set it off in a sentence. */
    public static String inline(String command, String... arguments) {
        return "`" + of(rowkeep(command, List.of(arguments), List.of())) + "`";
    }

    /**
     * The words of a rowkeep command. If an argument starts with a dash, the arguments come last, after {@code --}.
     *
     * @param command such as "inspect" or "adb pull"
     */
    public static List<String> rowkeep(String command, List<String> arguments, List<String> options) {
        List<String> words = new ArrayList<>(List.of(("rowkeep " + command).split(" ")));
        if (arguments.stream().anyMatch(word -> word.startsWith("-") && !word.equals("-"))) {
            words.addAll(options);
            words.add("--");
            words.addAll(arguments);
        } else {
            words.addAll(arguments);
            words.addAll(options);
        }
        return words;
    }

    /** The words as one line for the user's shell. */
    public static String of(List<String> words) {
        return words.stream().map(ShellCommand::word).collect(joining(" "));
    }

    /** The text as one word for the user's shell. */
    static String word(String text) {
        return IS_CMD ? cmdWord(text) : posixWord(text);
    }

    /** A command that the source spells for a POSIX shell, as the user's shell needs it. */
    public static String example(String posixLine) {
        return IS_CMD ? cmdExample(posixLine) : posixLine;
    }

    static String cmdExample(String posixLine) {
        return Pattern.compile("\"[^\"]*\"|'([^']*)'")
                .matcher(posixLine)
                .replaceAll(quoted ->
                        Matcher.quoteReplacement(quoted.group(1) == null ? quoted.group() : cmdWord(quoted.group(1))));
    }

    /**
     * The text as one word for cmd. A quote is doubled, since cmd would take the usual \" for the end of the quotes.
     * Quotes do not keep cmd from expanding %NAME%, but they do where they are part of the name.
     */
    static String cmdWord(String text) {
        if (text.matches("[\\w=,.:/\\\\+@-]+")) {
            return text;
        }
        String escaped = text.replaceAll("(\\\\+)(\"|\\z)", "$1$1$2").replace("\"", "\"\"");
        return '"' + escaped.replaceAll("(?<=%)\\w+(?=%)", "\"$0\"") + '"';
    }

    /** The text as one word for a POSIX shell, and so for an options file on any system. zsh expands a leading "=". */
    public static String posixWord(String text) {
        return text.matches("(?!=.)[\\w=,.:/+@%-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
