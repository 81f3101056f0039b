package dev.rowkeep.input.notation;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates in text, and their spelling in SQLite. See https://sqlite.org/lang_datefunc.html#time_values. */
public final class Dates {
    /** As in POSIX, 69 is 1969 and 68 is 2068. */
    private static final int FIRST_SHORT_YEAR = 1969;

    static final int LONGEST = 80;
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
    private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
    private static final String MONTH_NAME = "(?<month>[a-z]{3,9})\\.?";
    private static final String TIME = "(?:(?:,? +|T| at )(?<hour>\\d\\d?):(?<minute>[0-5]\\d)"
            + "(?::(?<second>[0-5]\\d)(?<fraction>[.,]\\d+)?)?(?: ?(?<half>[ap])\\.?m\\.?)?"
            + "(?: ?(?<zone>Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?))?)?";

    private static final Pattern EITHER_ORDER =
            spelling("(?<day>\\d\\d?)(?<mark>[/.-]) ?(?<month>\\d\\d?)\\k<mark> ?" + YEAR);
    private static final List<Pattern> ONE_ORDER = List.of(
            spelling("(?<year>\\d{4})[/.年년-] ?(?<month>\\d\\d?)[/.月월-] ?(?<day>\\d\\d?)[.日일]?"),
            spelling(WEEKDAY + DAY + "\\.?[ /-]?" + MONTH_NAME + ",?[ /-]?" + YEAR),
            spelling(WEEKDAY + MONTH_NAME + "[ /-]" + DAY + "(?:, ?|[ /-])" + YEAR));

    /** What ISO 8601 has besides calendar dates: months, weeks, times of day and the basic format. */
    private static final Pattern OTHER_ISO = Pattern.compile(
            "\\d{4}-(?:0[1-9]|1[0-2]|W\\d\\d(?:-\\d)?)|(?:\\d\\d:\\d\\d(?::\\d\\d)?|\\d{8}T\\d{4,6})(?:\\.\\d+)?(?:Z|[+-][\\d:]+)?");

    /** An ISO date and time that ends as other programs end it: in +02, +0000, UTC, GMT+2, +0200 CEST or a comma's fraction. */
    private static final Pattern OTHER_ENDING = Pattern.compile(
            "(?<start>.{16}(?::\\d\\d)?)(?<fraction>[.,]\\d+)?(?: ?(?:(?:UTC|GMT)?(?<sign>[+-])(?<hours>\\d\\d?)(?::?(?<minutes>\\d\\d))?(?: ?[A-Z]{3,5}|\\[[\\w/+-]+])?|(?<utc>Z|UTC|GMT)))?",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern COMPACT =
            Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)(?:([01]\\d|2[0-3])([0-5]\\d)([0-5]\\d))?");

    private static final String ISO_DAY = "0000-00-00";
    private static final String ISO_MINUTE = "00:00";

    private Dates() {}

    /** Whether the text has the shape YYYY-MM-DD, perhaps with a time on the 24-hour clock. */
    public static boolean isIsoDate(String text) {
        if (!hasShape(text, 0, ISO_DAY)) {
            return false;
        }
        if (text.length() == ISO_DAY.length()) {
            return true;
        }
        char between = text.charAt(ISO_DAY.length());
        return (between == ' ' || between == 'T')
                && hasShape(text, ISO_DAY.length() + 1, ISO_MINUTE)
                && "mM.".indexOf(text.charAt(text.length() - 1)) < 0;
    }

    /** Whether the text is a date in any spelling that this class knows. */
    public static boolean isDate(String text) {
        String bare = Spaces.strip(text);
        return isIsoDate(bare) || interpret(bare).any() != null;
    }

    /** Whether an ISO date and time ends in something else than SQLite reads: nothing, Z or a zone such as +02:00. */
    public static boolean hasOtherEnding(String text) {
        int end = ISO_DAY.length() + 1 + ISO_MINUTE.length();
        if (text.length() <= end || !isIsoDate(text)) {
            return false;
        }
        while (end < text.length() && (Numerals.isDigit(text.charAt(end)) || ":. ".indexOf(text.charAt(end)) >= 0)) {
            end++;
        }
        int rest = text.length() - end;
        return !(rest == 0
                || (rest == 1 && "Zz".indexOf(text.charAt(end)) >= 0)
                || (rest == 6 && "+-".indexOf(text.charAt(end)) >= 0 && hasShape(text, end + 1, ISO_MINUTE)));
    }

    /** An ISO date with an ending that SQLite reads, if its own is known. The rest stays as it is spelled. */
    public static String withStandardEnding(String iso) {
        if (!hasOtherEnding(iso)) {
            return iso;
        }
        Matcher time = OTHER_ENDING.matcher(iso);
        if (!time.matches()) {
            return requireNonNullElse(interpret(iso).any(), iso);
        }
        String hours = time.group("hours");
        String zone = time.group("utc") == null ? "" : "Z";
        if (hours != null) {
            zone = time.group("sign") + (hours.length() == 1 ? "0" : "") + hours + ":"
                    + requireNonNullElse(time.group("minutes"), "00");
        }
        return time.group("start")
                + requireNonNullElse(time.group("fraction"), "").replace(',', '.')
                + zone;
    }

    public static boolean isOtherIso(String text) {
        return OTHER_ISO.matcher(text).matches();
    }

    /** Whether the calendar has the day that an ISO date names. */
    public static boolean exists(String iso) {
        return exists(
                Integer.parseInt(iso, 0, 4, 10), Integer.parseInt(iso, 5, 7, 10), Integer.parseInt(iso, 8, 10, 10));
    }

    /** Whether a spreadsheet, which counts days from 1900, would mean a date between 1954 and 2064 by this number. */
    public static boolean isDayNumber(double number) {
        return number >= 20_000 && number < 60_000;
    }

    /** The ISO spelling of 20250623 or 20250623140500; empty if the digits are no likely date. */
    public static Optional<String> findCompact(String digits) {
        Matcher date = COMPACT.matcher(digits);
        if (!date.matches()) {
            return Optional.empty();
        }
        return Optional.of(date.replaceFirst(date.group(4) == null ? "$1-$2-$3" : "$1-$2-$3 $4:$5:$6"))
                .filter(Dates::exists);
    }

    public static boolean hasTime(String iso) {
        return iso.length() > ISO_DAY.length();
    }

    /** Whether the century of a date had to be supplied. */
    public static boolean lacksCentury(String text, String iso) {
        return !text.contains(iso.substring(0, 4));
    }

    /** The date in ISO spelling under each order of day and month. */
    public static Interpretations<DateOrder> interpret(String text) {
        String spaced =
                text.length() > LONGEST ? "" : text.replace('\u202f', ' ').replace('\u00a0', ' ');
        Matcher date = EITHER_ORDER.matcher(spaced);
        if (date.matches()) {
            return new Interpretations<>(
                    DateOrder.DMY, iso(date, "day", "month"), DateOrder.MDY, iso(date, "month", "day"));
        }
        String iso = null;
        for (int i = 0; iso == null && i < ONE_ORDER.size(); i++) {
            date = ONE_ORDER.get(i).matcher(spaced);
            iso = date.matches() ? iso(date, "day", "month") : null;
        }
        return new Interpretations<>(DateOrder.DMY, iso, DateOrder.MDY, iso);
    }

    private static Pattern spelling(String date) {
        return Pattern.compile(date + TIME, Pattern.CASE_INSENSITIVE);
    }

    private static boolean hasShape(String text, int start, String shape) {
        if (text.length() < start + shape.length()) {
            return false;
        }
        for (int i = 0; i < shape.length(); i++) {
            char letter = text.charAt(start + i);
            if (shape.charAt(i) == '0' ? !Numerals.isDigit(letter) : letter != shape.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    private static @Nullable String iso(Matcher date, String dayGroup, String monthGroup) {
        int year = year(date.group("year"));
        int month = month(date.group(monthGroup));
        int day = Integer.parseInt(date.group(dayGroup));
        if (!exists(year, month, day)) {
            return null;
        }
        String iso = LocalDate.of(year, month, day).toString();
        if (date.group("hour") == null) {
            return iso;
        }
        return findTime(date).map(time -> iso + " " + time).orElse(null);
    }

    private static boolean exists(int year, int month, int day) {
        return month >= 1 && month <= 12 && YearMonth.of(year, month).isValidDay(day);
    }

    private static int year(String digits) {
        int year = Integer.parseInt(digits);
        return digits.length() > 2 ? year : fullYear(year);
    }

    static int fullYear(int twoDigits) {
        return FIRST_SHORT_YEAR + Math.floorMod(twoDigits - FIRST_SHORT_YEAR, 100);
    }

    /** 0 for a word that is no English month. */
    private static int month(String text) {
        if (Numerals.isDigit(text.charAt(0))) {
            return Integer.parseInt(text);
        }
        for (Month month : Month.values()) {
            if (month.name().regionMatches(true, 0, text, 0, text.length())) {
                return month.getValue();
            }
        }
        return 0;
    }

    private static Optional<String> findTime(Matcher date) {
        int hour = Integer.parseInt(date.group("hour"));
        String half = date.group("half");
        if (hour > (half == null ? 23 : 12)) {
            return Optional.empty();
        }
        if (half != null) {
            hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
        }
        return Optional.of((hour < 10 ? "0" : "") + hour + ":" + date.group("minute") + ":"
                + requireNonNullElse(date.group("second"), "00")
                + requireNonNullElse(date.group("fraction"), "").replace(',', '.')
                + zone(date.group("zone")));
    }

    private static String zone(@Nullable String typed) {
        if (typed == null) {
            return "";
        }
        if (Character.isLetter(typed.charAt(0))) {
            return "Z";
        }
        return typed.substring(0, 3) + ":" + (typed.length() > 3 ? typed.substring(typed.length() - 2) : "00");
    }
}
