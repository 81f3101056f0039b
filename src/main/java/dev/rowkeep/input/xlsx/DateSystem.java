package dev.rowkeep.input.xlsx;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/** How a workbook counts days. Dates and times come out as ISO text, to the millisecond. */
enum DateSystem {
    /** Day 1 is 1 January 1900, and day 60 is 29 February 1900, which never was. */
    EXCEL_1900(LocalDate.of(1899, 12, 30)),
    /** LibreOffice has no such day, so it agrees with Excel only from March 1900. */
    LIBREOFFICE_1900(LocalDate.of(1899, 12, 30)),
    /** Workbooks from old Macs, and those that need negative times. */
    FROM_1904(LocalDate.of(1904, 1, 1));

    private static final long DAY_MILLIS = 86_400_000;
    private static final long HALF_MILLI = 500_000;
    private static final long FIRST_DAY = LocalDate.of(1, 1, 1).toEpochDay();
    private static final long LAST_DAY = LocalDate.of(9999, 12, 31).toEpochDay();
    private static final int FALSE_LEAP_DAY = 60;

    private final long dayZero;

    DateSystem(LocalDate dayZero) {
        this.dayZero = dayZero.toEpochDay();
    }

    /** The text for a number of days. Null if no such day exists. */
    @Nullable
    String spell(double days, NumberStyle style) {
        long millis = Math.round(days * DAY_MILLIS);
        long day = Math.floorDiv(millis, DAY_MILLIS);
        if (style == NumberStyle.DURATION
                || (style == NumberStyle.TIME && day <= 0)
                || (day == 0 && this == EXCEL_1900)) {
            return time(millis);
        }
        if (this == EXCEL_1900 && day == FALSE_LEAP_DAY) {
            return null;
        }
        long epochDay = dayZero + day + (this == EXCEL_1900 && day > 0 && day < FALSE_LEAP_DAY ? 1 : 0);
        return epochDay > LAST_DAY || epochDay < FIRST_DAY
                ? null
                : date(epochDay, Math.floorMod(millis, DAY_MILLIS), style);
    }

    /**
     * The same for the ISO text that strict files store. Excel derives it from a double, so 11:00 may be
     * 10:59:59.9999999999984. Text that is no local date, time or duration stays as it is.
     */
    static String spellIso(String iso, NumberStyle style) {
        String text = iso.replaceFirst("(\\.\\d{9})\\d+", "$1")
                .replaceFirst("^T|Z$", "")
                .replace(' ', 'T');
        try {
            if (text.contains("P")) {
                return time(roundedMillis(Duration.parse(text).toNanos()));
            }
            if (!text.contains("-")) {
                return time(roundedMillis(LocalTime.parse(text).toNanoOfDay()));
            }
            boolean hasTime = text.contains("T");
            LocalDateTime moment =
                    hasTime ? LocalDateTime.parse(text) : LocalDate.parse(text).atStartOfDay();
            long millis = moment.plusNanos(HALF_MILLI).toInstant(ZoneOffset.UTC).toEpochMilli();
            long time = Math.floorMod(millis, DAY_MILLIS);
            if (style == NumberStyle.TIME && moment.getYear() < 1900) {
                return time(time);
            }
            NumberStyle shown = style.isDateOrTime() || hasTime ? style : NumberStyle.DATE;
            return date(Math.floorDiv(millis, DAY_MILLIS), time, shown);
        } catch (DateTimeParseException | ArithmeticException notLocal) {
            return iso.replaceFirst("(?<=\\d)T", " ");
        }
    }

    private static long roundedMillis(long nanos) {
        return Math.floorDiv(nanos + HALF_MILLI, 1_000_000);
    }

    private static String date(long epochDay, long time, NumberStyle style) {
        String date = LocalDate.ofEpochDay(epochDay).toString();
        return time == 0 && style == NumberStyle.DATE ? date : date + " " + time(time);
    }

    private static String time(long signedMillis) {
        long millis = Math.abs(signedMillis);
        long seconds = millis / 1000;
        String fraction = millis % 1000 == 0
                ? ""
                : "." + Long.toString(1000 + millis % 1000).substring(1);
        return (signedMillis < 0 ? "-" : "") + twoDigits(seconds / 3600) + ":" + twoDigits(seconds / 60 % 60) + ":"
                + twoDigits(seconds % 60) + fraction;
    }

    private static String twoDigits(long number) {
        return number < 10 ? "0" + number : Long.toString(number);
    }
}
