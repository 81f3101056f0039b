package dev.rowkeep.write.table;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.cell.DeclaredType;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.Moments;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Gives the other ISO spellings in which a table may hold the dates of a key. A column seldom has more than one or two,
 * so they are learned from the stored keys, and the table's own index then finds the row.
 */
public final class DateSpellings {
    private static final int DAY_LENGTH = "0000-00-00".length();
    private static final int MINUTE_LENGTH = "0000-00-00 00:00".length();

    private static final String SECOND_CHARACTERS = "0123456789:.";

    /** Time zones lie up to 26 hours apart. */
    private static final int NEARBY_DAYS = 2;

    /** For so many days, only the stored keys of nearby days are read. After that all are read, once. */
    private static final int MOST_NEARBY_SEARCHES = 200;

    /**
     * How a moment is written.
     *
     * @param separator what stands between the day and the time; empty for a day alone
     * @param length the length of the whole text
     * @param zone what follows the time, such as Z or +02:00
     */
    private record Spelling(String separator, long length, String zone) {
        private static final DateTimeFormatter LONGEST = DateTimeFormatter.ofPattern(
                        "uuuu-MM-dd HH:mm:ss.SSSSSSSSS", Locale.ROOT)
                .withZone(ZoneOffset.UTC);

        static Spelling of(String iso) {
            int end = Math.min(MINUTE_LENGTH, iso.length());
            while (end < iso.length() && SECOND_CHARACTERS.indexOf(iso.charAt(end)) >= 0) {
                end++;
            }
            return new Spelling(
                    iso.substring(DAY_LENGTH, Math.min(DAY_LENGTH + 1, end)), iso.length(), iso.substring(end));
        }

        /** The same as {@link #of}, in SQL. */
        static String sql(String iso) {
            return "substr(%1$s, %2$s, 1), length(%1$s), ltrim(substr(%1$s, %3$s), '%4$s')"
                    .formatted(iso, DAY_LENGTH + 1, MINUTE_LENGTH + 1, SECOND_CHARACTERS);
        }

        /** A GLOB pattern for the dates that are spelled like this one. */
        static String glob(String iso) {
            String zone = of(iso).zone();
            int minuteEnd = Math.min(MINUTE_LENGTH, iso.length());
            return iso.substring(0, minuteEnd).replaceAll("\\d", "?")
                    + iso.substring(minuteEnd, iso.length() - zone.length()).replaceAll("\\d", "[0-9]")
                    + zone.replaceAll("[*?\\[]", "[$0]");
        }

        /** The seconds by which the zone is ahead of UTC. Empty if it is no zone. */
        Optional<Long> findOffset() {
            return findMoment("1970-01-01 00:00" + zone).map(midnight -> -midnight.getEpochSecond());
        }

        /** Empty if the moment needs more digits than this spelling has. */
        Optional<String> write(Instant moment) {
            String longest = LONGEST.format(moment.plusSeconds(findOffset().orElse(0L)));
            String cut = longest.substring(0, (int) Math.min(length - zone.length(), longest.length()));
            return Optional.of(cut.replace(" ", separator) + zone)
                    .filter(text -> findMoment(text).equals(Optional.of(moment)));
        }
    }

    private final WrittenTable target;
    private final KeyFinder key;
    private final boolean hasDateColumn;
    private final Map<Column, Set<Spelling>> known = new HashMap<>();
    private final Set<Column> readWhole = new HashSet<>();

    /** The values of the key's earlier columns and a day, for which the nearby days, or that day itself, have been read. */
    private final Set<List<Value>> readAround = new HashSet<>();

    private final Set<List<Value>> readDays = new HashSet<>();

    DateSpellings(WrittenTable target, KeyFinder key) {
        this.target = target;
        this.key = key;
        hasDateColumn = key.columns().stream().anyMatch(column -> DeclaredType.of(column) == DeclaredType.DATE);
    }

    /** Whether both values are ISO dates that name one moment. A time without a zone is in UTC, as it is to SQLite. */
    public static boolean isSameMoment(Value first, Value second) {
        Optional<Instant> moment = findMoment(first);
        return moment.isPresent() && moment.equals(findMoment(second));
    }

    /** For two spellings of one moment: whether one has no zone, and the other a zone that is not UTC. */
    public static boolean restsOnUtc(String first, String second) {
        Spelling one = Spelling.of(first);
        Spelling other = Spelling.of(second);
        return one.zone().isEmpty() != other.zone().isEmpty()
                && !one.findOffset().equals(other.findOffset());
    }

    /** The same value for all spellings of one moment. Any other value stays as it is. */
    public static Value inOneSpelling(Value value) {
        if (value instanceof Value.Text text && text.value().length() > DAY_LENGTH) {
            return findMoment(value)
                    .map(moment -> Value.of(moment.toString().replace("T00:00:00Z", "")))
                    .orElse(value);
        }
        return value;
    }

    private static Optional<Instant> findMoment(Value value) {
        return value instanceof Value.Text text ? findMoment(text.value()) : Optional.empty();
    }

    /** Whether {@link #respell} has anything to do for such a key. Thread-safe. */
    public static boolean holdsDate(List<Value> key) {
        for (Value value : key) {
            if (value instanceof Value.Text text && Dates.isIsoDate(text.value())) {
                return true;
            }
        }
        return false;
    }

    /** Whether the key has a column that is declared to hold dates. In any other, two spellings may be two things. */
    public boolean hasDateColumn() {
        return hasDateColumn;
    }

    /** Copies of the row with its key in each other spelling. It learns the row's own too, since that may be stored next. */
    public List<Row> respell(Row row) {
        List<Row> others = List.of();
        for (Column column : key.columns()) {
            if (requireNonNull(row.cell(column)).value() instanceof Value.Text text && Dates.isIsoDate(text.value())) {
                List<Row> earlier = others;
                for (String spelled : findOthers(row, column, text.value())) {
                    others = Stream.concat(
                                    others.stream(),
                                    Stream.concat(Stream.of(row), earlier.stream())
                                            .map(each -> Cells.with(each, column, Value.of(spelled))))
                            .toList();
                }
            }
        }
        return others;
    }

    void afterExternalWrite() {
        readWhole.clear();
        readAround.clear();
        readDays.clear();
    }

    private List<String> findOthers(Row row, Column column, String iso) {
        Set<Spelling> spellings = known.computeIfAbsent(column, first -> new LinkedHashSet<>());
        if (!readWhole.contains(column)) {
            readStored(row, column, iso).forEach(stored -> learn(spellings, stored));
        }
        Spelling own = Spelling.of(iso);
        if (!learn(spellings, own) || spellings.size() == 1) {
            return List.of();
        }
        return findMoment(iso).stream()
                .flatMap(moment -> spellings.stream()
                        .filter(other -> !other.equals(own))
                        .flatMap(other -> other.write(moment).stream()))
                .toList();
    }

    /** Returns false for a text that only begins with a date. */
    private static boolean learn(Set<Spelling> spellings, Spelling spelling) {
        return spellings.contains(spelling) || (spelling.findOffset().isPresent() && spellings.add(spelling));
    }

    /** The other spellings of the stored keys that could be this one, unless those have been read before. */
    private List<Spelling> readStored(Row row, Column column, String iso) {
        int index = key.columns().indexOf(column);
        List<Value> before = new ArrayList<>(index + 1);
        boolean usesIndex = key.isUnique() && readAround.size() < MOST_NEARBY_SEARCHES && Dates.exists(iso);
        for (Column earlier : key.columns().subList(0, index)) {
            Cell cell = requireNonNull(row.cell(earlier));
            before.add(cell.value());
            usesIndex &= cell.alternatives().isEmpty() && !holdsDate(List.of(cell.value()));
        }
        if (!usesIndex) {
            readWhole.add(column);
            return query(column, iso, "1", List.of());
        }
        String day = iso.substring(0, DAY_LENGTH);
        if (!readAround.add(with(before, day))) {
            return List.of();
        }
        String onDay = Sql.join(
                index + 1,
                i -> target.collated(key.terms().get(i)) + (i < index ? " = ?" : " BETWEEN ? AND ?"),
                " AND ");
        List<Spelling> found = new ArrayList<>();
        for (int distance = -NEARBY_DAYS; distance <= NEARBY_DAYS; distance++) {
            String nearby = LocalDate.parse(day).plusDays(distance).toString();
            List<Value> from = with(before, nearby);
            if (readDays.add(from)) {
                found.addAll(
                        query(column, iso, onDay, with(from, nearby + "~"))); // The tilde sorts after any time of day.
            }
        }
        return found;
    }

    /** Most stored keys are spelled like the example, and a first pattern passes over those quickly. */
    private List<Spelling> query(Column column, String example, String condition, List<Value> values) {
        String sql =
                "SELECT DISTINCT %2$s FROM %3$s WHERE %4$s AND %1$s NOT GLOB ? AND (%1$s GLOB '????-??-??' OR %1$s GLOB '????-??-??[ T]??:??*')";
        String name = target.qualified(column.quoted());
        return target.database()
                .statement(
                        sql.formatted(name, Spelling.sql(name), target.table().quoted(), condition))
                .list(
                        found -> new Spelling(found.text(0), found.integer(1), found.text(2)),
                        with(values, Spelling.glob(example)).toArray(Value[]::new));
    }

    private static List<Value> with(List<Value> values, String last) {
        List<Value> all = new ArrayList<>(values);
        all.add(Value.of(last));
        return all;
    }

    private static Optional<Instant> findMoment(String text) {
        return Dates.isIsoDate(text) ? Moments.findIso(Dates.withStandardEnding(text)) : Optional.empty();
    }
}
