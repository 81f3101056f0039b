package dev.rowkeep.input.notation;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Optional;

/** The points in time that dates name. Without a zone they are in UTC, as they are to SQLite. */
public final class Moments {
    private static final int DAY_LENGTH = "0000-00-00".length();
    private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .appendPattern("[ ][XXX][XX][X]")
            .toFormatter(Locale.ROOT);

    private Moments() {}

    /** Takes any spelling that {@link Dates} knows. */
    public static Optional<Instant> find(String text, DateOrder order) {
        String iso = Dates.isIsoDate(text) ? text : Dates.readings(text).under(order);
        if (iso == null) {
            return Optional.empty();
        }
        try {
            TemporalAccessor time = TIME.parse(Dates.hasTime(iso) ? iso.substring(DAY_LENGTH + 1) : "00:00");
            return Optional.of(LocalDate.parse(iso.substring(0, DAY_LENGTH))
                    .atTime(LocalTime.from(time))
                    .toInstant(requireNonNullElse(time.query(TemporalQueries.offset()), ZoneOffset.UTC)));
        } catch (DateTimeException noDate) {
            return Optional.empty();
        }
    }
}
