package dev.rowkeep.input.notation;

import static java.util.Objects.requireNonNullElse;

import java.text.DecimalFormatSymbols;
import java.text.Normalizer;
import java.time.Month;
import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.FormatStyle;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the place that {@code --locale} names writes numbers and dates, from the JDK's copy of Unicode's locale data. */
public final class LocalNotation {
    private static final String WEEKDAY = "(?:\\p{L}[\\p{L}\\p{M}-]*\\.?,? )?";
    private static final String DAY = "(?<day>\\d\\d?)";
    private static final String MONTH = "(?<month>\\p{L}[\\p{L}\\p{M}]*)\\.?";
    private static final String TIME = "(?:,?(?: \\p{L}+\\.?){0,2}(?<time> \\d\\d?:\\d\\d.*?)(?: Uhr)?)?";

    /** Such as "Samstag, 21. Juni 2025", "1er août 2025", "3 de marzo de 2025", "5 мая 2025 г." and "2025. június 21.". */
    private static final List<Pattern> DATES = List.of(
            Pattern.compile(WEEKDAY + DAY + "(?:\\.|er|º)?(?: de | d['’]|[ /-])?" + MONTH
                    + ",?(?: del? |[ /-])?(?<year>\\d{4}|\\d\\d)(?: ?\\p{L}\\.)?" + TIME),
            Pattern.compile("(?<year>\\d{4})\\.?[ /-]" + MONTH + "[ /-]" + DAY + "\\.?" + TIME));

    private static final int SHORTEST_ABBREVIATION = 3;

    private final Locale locale;
    private final Map<String, Month> months = new HashMap<>();

    private LocalNotation(Locale locale) {
        this.locale = locale;
        for (Month month : Month.values()) {
            for (TextStyle style :
                    List.of(TextStyle.FULL, TextStyle.FULL_STANDALONE, TextStyle.SHORT, TextStyle.SHORT_STANDALONE)) {
                months.put(folded(month.getDisplayName(style, locale)), month);
            }
        }
    }

    /** Takes a language tag such as de-CH, or a POSIX name such as de_CH.UTF-8. Empty if Java lacks the language. */
    public static Optional<LocalNotation> find(String tag) {
        Locale locale = Locale.forLanguageTag(tag.replaceFirst("[.@].*", "").replace('_', '-'));
        boolean known = !locale.getLanguage().isEmpty()
                && Stream.of(DecimalFormatSymbols.getAvailableLocales())
                        .anyMatch(other -> other.getLanguage().equals(locale.getLanguage()));
        return known ? Optional.of(new LocalNotation(locale)) : Optional.empty();
    }

    public Locale locale() {
        return locale;
    }

    public DecimalMark mark() {
        return DecimalFormatSymbols.getInstance(locale).getDecimalSeparator() == ','
                ? DecimalMark.COMMA
                : DecimalMark.POINT;
    }

    /** Empty where the year comes first, which says nothing about 01/02/2024. */
    public Optional<DateOrder> findOrder() {
        String letters = DateTimeFormatterBuilder.getLocalizedDateTimePattern(
                        FormatStyle.SHORT, null, IsoChronology.INSTANCE, locale)
                .replaceAll("[^dMy]", "");
        return letters.startsWith("y")
                ? Optional.empty()
                : Optional.of(letters.startsWith("d") ? DateOrder.DMY : DateOrder.MDY);
    }

    /** A date with one of the language's months as {@link Dates} reads it; any other text as it is. */
    public String toEnglish(String text) {
        for (Pattern pattern : DATES) {
            Matcher date = pattern.matcher(
                    text.length() > Dates.LONGEST
                            ? ""
                            : text.replace('\u00a0', ' ').replace('\u202f', ' '));
            Month month = date.matches() ? findMonth(folded(date.group("month"))) : null;
            if (month != null) {
                return date.group("day") + " " + month + " " + date.group("year")
                        + requireNonNullElse(date.group("time"), "");
            }
        }
        return text;
    }

    /** Programs shorten names in their own ways, as Windows writes Mrz for März. Such a word must fit one month alone. */
    private @Nullable Month findMonth(String word) {
        if (months.containsKey(word) || word.length() < SHORTEST_ABBREVIATION) {
            return months.get(word);
        }
        Pattern shortened =
                Pattern.compile(String.join(word.length() == SHORTEST_ABBREVIATION ? ".?" : "", word.split("")));
        List<Month> fitting = months.keySet().stream()
                .filter(name -> shortened.matcher(name).lookingAt())
                .map(months::get)
                .distinct()
                .toList();
        return fitting.size() == 1 ? fitting.get(0) : null;
    }

    /** Without letter case, accents, points, and the "de" that Catalan puts before a month. */
    private String folded(String name) {
        return Normalizer.normalize(name.toLowerCase(locale), Normalizer.Form.NFD)
                .replaceAll("^de |^d’|[\\u0300-\\u036f.]", "");
    }
}
