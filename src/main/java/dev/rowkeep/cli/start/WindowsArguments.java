package dev.rowkeep.cli.start;

import dev.rowkeep.failure.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Reads the command line past java.exe, which turns every character outside the ANSI code page into "?" and then expands
 * that, like "*", to file names. See https://bugs.openjdk.org/browse/JDK-8368853.
 */
public final class WindowsArguments {
    /**
     * The variable in which rowkeep.cmd passes the line. A batch file cannot copy a line without cmd parsing it again,
     * which harms the special characters that stand outside quotes.
     */
    public static final String LINE = "ROWKEEP_LINE";

    /** The line copied with one more quote before it, which harms only those inside quotes. It may be missing. */
    private static final String QUOTED_LINE = "ROWKEEP_QUOTED_LINE";

    /** The launcher adds this to both, so that a copy without it is known to be cut short. */
    private static final String END = " :end";

    private WindowsArguments() {}

    public static boolean comeFromLauncher(Map<String, String> environment) {
        return environment.containsKey(LINE);
    }

    static List<String> asTyped(List<String> received, Map<String, String> environment) {
        if (comeFromLauncher(environment)) {
            return fromLauncher(environment);
        }
        if (Kernel32.isAvailable()) {
            List<String> words = split(Kernel32.pointer("GetCommandLineW").getWideString(0));
            int last = words.contains("-jar") ? words.indexOf("-jar") + 1 : words.indexOf("dev.rowkeep.cli.Main");
            if (last > 0) {
                return words.subList(last + 1, words.size());
            }
        }
        throw Failure.usage("java.exe may have changed the arguments", "Start rowkeep with rowkeep.cmd.");
    }

    static List<String> fromLauncher(Map<String, String> environment) {
        String line = merge(environment.getOrDefault(LINE, ""), environment.getOrDefault(QUOTED_LINE, ""));
        if (!(" " + line).endsWith(END)) {
            throw Failure.usage(
                    "cmd cut the arguments short after: " + line,
                    "Put double quotes around each argument that holds &, |, <, > or ^.");
        }
        return split(line.substring(0, Math.max(0, line.length() - END.length())));
    }

    /** Takes each part from the copy in which it stood inside quotes. */
    private static String merge(String line, String quotedLine) {
        String[] parts = line.split("\"", -1);
        String[] quotedParts = quotedLine.split("\"", -1);
        if (!quotedLine.endsWith(END) || parts.length != quotedParts.length) {
            return line;
        }
        for (int i = 0; i < parts.length; i += 2) {
            parts[i] = quotedParts[i];
        }
        return String.join("\"", parts);
    }

    /** Follows https://learn.microsoft.com/cpp/c-language/parsing-c-command-line-arguments. */
    static List<String> split(String line) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        boolean inWord = false;
        boolean inQuotes = false;
        int backslashes = 0;
        for (int i = 0; i < line.length(); i++) {
            char next = line.charAt(i);
            boolean separates = !inQuotes && (next == ' ' || next == '\t');
            if (next == '"') {
                word.setLength(word.length() - (backslashes + 1) / 2);
                if (backslashes % 2 == 1) {
                    word.append(next);
                } else if (inQuotes && line.startsWith("\"\"", i)) {
                    word.append(line.charAt(++i));
                } else {
                    inQuotes = !inQuotes;
                }
            } else if (!separates) {
                word.append(next);
            } else if (inWord) {
                words.add(word.toString());
                word.setLength(0);
            }
            inWord = !separates;
            backslashes = next == '\\' ? backslashes + 1 : 0;
        }
        if (inWord) {
            words.add(word.toString());
        }
        return words;
    }
}
