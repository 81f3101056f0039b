package dev.rowkeep.input.notation;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Optional;

/** A spelling of dates that the user gives, in the pattern letters of {@link DateTimeFormatter}. */
public final class DatePattern {
    private static final ZonedDateTime EXAMPLE = ZonedDateTime.of(2024, 3, 25, 14, 5, 6, 0, ZoneId.of("UTC"));

    private final String pattern;
    private final DateTimeFormatter formatter;
    private final boolean twoDigitYear;
    private final boolean hasTime;

    private DatePattern(String pattern) {
        this.pattern = pattern;
        String letters = pattern.replaceAll("'[^']*'", "");
        twoDigitYear = letters.matches("[^yu]*(yy|uu)[^yu]*");
        hasTime = letters.matches(".*[HhKkmsSa].*");
        DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern(pattern)
                .parseDefaulting(ChronoField.ERA, 1);
        if (!letters.matches(".*[dDEec].*")) {
            builder.parseDefaulting(ChronoField.DAY_OF_MONTH, 1);
        }
        formatter = builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
    }

    /** Empty unless the pattern can read a whole date. Mixing up mm and MM, or hh and HH, would lose a part in silence. */
    public static Optional<DatePattern> find(String pattern) {
        try {
            DatePattern found = new DatePattern(pattern);
            return found.findIso(found.example(), Locale.ENGLISH)
                    .filter(iso -> iso.startsWith("2024-03-"))
                    .map(iso -> found);
        } catch (IllegalArgumentException | DateTimeException invalid) {
            return Optional.empty();
        }
    }

    public boolean hasTime() {
        return hasTime;
    }

    public boolean hasTwoDigitYear() {
        return twoDigitYear;
    }

    public String example() {
        return formatter.format(EXAMPLE);
    }

    /** The date as SQLite spells it; empty if the text does not follow the pattern, with that language's names. */
    public Optional<String> findIso(String text, Locale locale) {
        try {
            TemporalAccessor parsed = formatter.withLocale(locale).parse(text.replace('\u202f', ' '));
            LocalDate date = LocalDate.from(parsed);
            // Java reads 24 under a single y as the year 24.
            if (twoDigitYear || (date.getYear() < 100 && Dates.lacksCentury(text, date.toString()))) {
                date = date.withYear(Dates.fullYear(date.getYear() % 100));
            }
            if (!hasTime) {
                return Optional.of(date.toString());
            }
            LocalTime time = LocalTime.from(parsed);
            ZoneId zone = parsed.query(TemporalQueries.zone());
            String offset = zone == null
                    ? ""
                    : requireNonNullElse(
                                    parsed.query(TemporalQueries.offset()),
                                    date.atTime(time).atZone(zone).getOffset())
                            .getId();
            return Optional.of(date + " " + DateTimeFormatter.ISO_LOCAL_TIME.format(time) + offset);
        } catch (DateTimeException mismatch) {
            return Optional.empty();
        }
    }

    @Override
    public String toString() {
        return pattern;
    }
}
