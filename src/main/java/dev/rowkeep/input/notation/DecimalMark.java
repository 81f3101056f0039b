package dev.rowkeep.input.notation;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The sign between a number's whole part and its fraction. The other sign may group thousands. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private final Pattern spelling;

    DecimalMark(char mark, char grouping) {
        String thousands = "[1-9]\\d{0,2}(?<group>[" + grouping + " '’])\\d{3}(?:\\k<group>\\d{3}){0,20}";
        String lakhs = "[1-9]\\d?(?:,\\d\\d){1,20},\\d{3}";
        String whole = thousands + (grouping == ',' ? "|" + lakhs : "") + "|\\d*+";
        spelling = Pattern.compile("(?<sign>[+-]?)(?=[" + mark + "]?\\d)(?<whole>" + whole + ")(?:[" + mark
                + "](?<fraction>\\d*+))?(?<exponent>[eE][+-]?\\d++)?");
    }

    /** The number as SQL spells it, if the text is one under this mark. */
    Optional<String> findPlain(String text) {
        Matcher number = spelling.matcher(text);
        if (!number.matches()) {
            return Optional.empty();
        }
        StringBuilder plain = new StringBuilder(number.group("sign"));
        for (int i = number.start("whole"); i < number.end("whole"); i++) {
            if (Numerals.isDigit(text.charAt(i))) {
                plain.append(text.charAt(i));
            }
        }
        String fraction = number.group("fraction");
        if (fraction != null) {
            plain.append('.').append(fraction);
        }
        return Optional.of(
                plain.append(requireNonNullElse(number.group("exponent"), "")).toString());
    }
}
