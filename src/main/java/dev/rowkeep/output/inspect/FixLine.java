package dev.rowkeep.output.inspect;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.device.adb.Shell;
import dev.rowkeep.inspect.finding.Fix;
import java.util.regex.Pattern;

/** A fix as it is typed into a POSIX shell. */
final class FixLine {
    private static final Pattern PLAIN_WORD = Pattern.compile("[\\w./,:=+@%-]+");

    private FixLine() {}

    /** One command line. The separator stands between its commands. */
    static String of(Fix fix, String separator) {
        return fix.commands().stream()
                .map(words -> words.stream().map(FixLine::quote).collect(joining(" ")))
                .collect(joining(" &&" + separator));
    }

    private static String quote(String word) {
        return PLAIN_WORD.matcher(word).matches() ? word : Shell.quote(word);
    }
}
