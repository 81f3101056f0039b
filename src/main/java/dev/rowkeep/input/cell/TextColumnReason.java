package dev.rowkeep.input.cell;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.notation.Amount;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.input.notation.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Tells why a new column is TEXT though its first values look like amounts or dates, and which option would convert them. */
final class TextColumnReason {
    private static final int MOST_VALUES = 200;
    private static final int LONGEST_VALUE = 40;

    private static final Pattern MONTH_NAME =
            Pattern.compile("(\\p{L}+\\.?,? )?\\d\\d?\\D{0,4}\\p{L}{3,}\\D{1,5}\\d{4}\\b.*");

    private final CellRules rules;
    private final List<String> values = new ArrayList<>();
    private int tooLong;

    TextColumnReason(CellRules rules) {
        this.rules = rules;
    }

    /** Whether the text has the shape of "3. März 2025". */
    static boolean hasMonthName(String text) {
        return text.length() <= LONGEST_VALUE && MONTH_NAME.matcher(text).matches();
    }

    void add(String typed) {
        String text = values.size() + tooLong < MOST_VALUES ? Spaces.strip(typed) : "";
        if (text.length() > LONGEST_VALUE) {
            tooLong++;
        } else if (!text.isEmpty()) {
            values.add(text);
        }
    }

    /**
     * @param markHolds whether the column's numbers have one decimal mark, which is known
     * @param orderHolds the same for the order of day and month
     * @param firstText the first cell that ruled out every other type
     */
    Optional<String> find(String column, boolean markHolds, boolean orderHolds, String firstText) {
        if (areMostly(value -> Numerals.isAmount(NumberReader.withoutPercentSign(value)))) {
            values.removeIf(value -> !Numerals.isAmount(NumberReader.withoutPercentSign(value)));
            return findForAmounts(column, markHolds).or(() -> findForOddValue(firstText));
        }
        if (areMostly(rules::isDate)) {
            values.removeIf(value -> !rules.isDate(value));
            return findForDates(column, orderHolds || !firstText.isEmpty()).or(() -> findForOddValue(firstText));
        }
        return areMostly(TextColumnReason::hasMonthName) && rules.locale() == null
                ? explain(value -> !rules.isDate(value), "has no English month", "--locale")
                : Optional.empty();
    }

    private Optional<String> findForAmounts(String column, boolean markHolds) {
        String real = ShellCommand.option("--type", column + "=REAL");
        return explain(
                        value -> !Numerals.isAmount(value),
                        "is a percentage",
                        ShellCommand.option("--as", column + "=percent"))
                .or(() -> explain(value -> !Amount.of(value).currency().isEmpty(), "has a currency", real))
                .or(() -> explain(value -> !Numerals.isNumber(value), "has its sign as accounts write it", real))
                .or(() -> explain(
                        value -> !markHolds && !value.matches("[+-]?\\d+"),
                        "leaves the decimal mark in doubt",
                        "--decimal"))
                .or(() -> explain(
                        value -> rules.decimal() == null && value.matches("-?[1-9]\\d{0,2}([. ]\\d{3}){2}"),
                        "may be a code",
                        real));
    }

    private Optional<String> findForDates(String column, boolean orderHolds) {
        String date = ShellCommand.option("--type", column + (values.get(0).contains(":") ? "=DATETIME" : "=DATE"));
        boolean ambiguous = rules.dateOrder() == null
                && values.stream()
                        .allMatch(
                                value -> rules.interpretDate(value).findShown().isEmpty())
                && values.stream().anyMatch(value -> rules.interpretDate(value).isAmbiguous());
        return explain(this::hasShortYear, "has a two-digit year", date + (ambiguous ? " and --date-order" : ""))
                .or(() -> explain(
                        value -> !orderHolds && !Dates.isIsoDate(value),
                        "leaves the order of day and month in doubt",
                        "--date-order"));
    }

    /** Whether each value is a number that a spreadsheet might mean as a date. */
    boolean areDayNumbers() {
        return !values.isEmpty()
                && values.stream()
                        .allMatch(value -> Numerals.isDecimal(value) && Dates.isDayNumber(Double.parseDouble(value)));
    }

    private boolean areMostly(Predicate<String> test) {
        long fitting = values.stream()
                .filter(value -> value.chars().anyMatch(Character::isDigit))
                .filter(test)
                .count();
        return fitting > 0 && fitting * 2 >= values.size() + tooLong;
    }

    /** Among whole numbers, 12a is more likely a code than a mistake. */
    private Optional<String> findForOddValue(String text) {
        boolean codes = Numerals.isNumber(text)
                || values.stream()
                        .anyMatch(value -> Numerals.isNumber(value)
                                && (Numerals.hasLeadingZero(value) || value.matches("\\+\\d+")))
                || (text.chars().anyMatch(Character::isDigit)
                        && values.stream().allMatch(value -> value.matches("\\d+")));
        return codes || text.isEmpty() || text.length() > LONGEST_VALUE
                ? Optional.empty()
                : Optional.of(
                        Place.excerpt(text) + " is no number or date; use " + ShellCommand.option("--null", text));
    }

    private boolean hasShortYear(String value) {
        String iso = rules.interpretDate(value).any();
        return iso != null && Dates.lacksCentury(value, iso);
    }

    private Optional<String> explain(Predicate<String> isCause, String reason, String option) {
        return values.stream()
                .filter(isCause)
                .findFirst()
                .map(value -> Place.excerpt(value) + " " + reason + "; use " + option);
    }
}
