package dev.rowkeep.input.cell;

import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.notation.DateOrder;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.DecimalMark;
import dev.rowkeep.input.notation.Interpretations;
import dev.rowkeep.input.notation.LocalNotation;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.sqlite.Value;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * The decimal mark and the order of day and month of a whole file, for a column that does not show its own. They are
 * what the other columns agree on, or else what {@code --locale} says. The file is read only when a column asks.
 */
public final class FileConventions {
    /** So many rows are read in any case, since a column may turn out to hold other things than numbers or dates. */
    private static final int LEAST_ROWS = 1000;

    private static final int MOST_ROWS = 100_000;
    /** Such as "n/a" and "-". */
    private static final int LONGEST_PLACEHOLDER = 4;

    private static final Pattern CENTS = Pattern.compile(".*[.,]\\d\\d\\D*");
    private static final Pattern IP_ADDRESS = Pattern.compile("\\d+(\\.\\d{3}){3}");

    private final CellRules rules;
    private final boolean pointMayGroup;
    private final Predicate<String> isTextColumn;
    private final Lookahead lookahead;
    private final Map<String, Shown> byField = new HashMap<>();
    private int rows;

    /** What one column shows. */
    private static final class Shown {
        final Set<DecimalMark> marks = EnumSet.noneOf(DecimalMark.class);
        final Set<DateOrder> orders = EnumSet.noneOf(DateOrder.class);
        boolean hasOtherText;
    }

    /**
     * @param pointMayGroup whether a point may separate thousands, as in a file with semicolons
     * @param isTextColumn tells the fields that the table stores as text, in which 1,2 may be a list and 1.2 a version
     * @param pass starts a pass that hands each record to the consumer
     */
    public FileConventions(
            CellRules rules,
            boolean pointMayGroup,
            Predicate<String> isTextColumn,
            Function<Consumer<InputRecord>, Lookahead.Pass> pass) {
        this.rules = rules;
        this.pointMayGroup = pointMayGroup;
        this.isTextColumn = isTextColumn;
        lookahead = new Lookahead(() -> pass.apply(this::see));
    }

    /** For the values of options, which stand in no file. */
    public static FileConventions ofOptions(CellRules rules) {
        return new FileConventions(rules, false, name -> false, consumer -> waits -> false);
    }

    boolean pointMayGroup() {
        return pointMayGroup;
    }

    Optional<DecimalMark> findMark() {
        return findOnly(shown(column -> column.marks))
                .or(() -> rules.findLocale().map(LocalNotation::mark));
    }

    Optional<DateOrder> findOrder() {
        return findOnly(shown(column -> column.orders))
                .or(() -> rules.findLocale().flatMap(LocalNotation::findOrder));
    }

    boolean someColumnShows(DecimalMark mark) {
        return shown(column -> column.marks).contains(mark);
    }

    private static <C> Optional<C> findOnly(List<C> shown) {
        return shown.size() == 1 ? Optional.of(shown.get(0)) : Optional.empty();
    }

    private <C> List<C> shown(Function<Shown, Set<C>> conventions) {
        Supplier<List<C>> found = () -> byField.values().stream()
                .filter(column -> !column.hasOtherText)
                .flatMap(column -> conventions.apply(column).stream())
                .distinct()
                .toList();
        lookahead.searchWithoutWaiting(() -> rows >= MOST_ROWS
                || (rows > 0 && rows % LEAST_ROWS == 0 && !found.get().isEmpty()));
        return found.get();
    }

    private void see(InputRecord record) {
        rows++;
        for (Field field : record.fields()) {
            boolean isText = field.kind() == Field.Kind.UNTYPED
                    || field.kind() == Field.Kind.STRING
                    || field.kind() == Field.Kind.SHEET_TEXT;
            if (isText && !rules.isNullMarker(field) && byField.size() <= Limits.COLUMNS) {
                Shown column = byField.computeIfAbsent(field.name(), name -> new Shown());
                if (!column.hasOtherText && !(Numerals.simpleValue(field.text()) instanceof Value.Int)) {
                    see(column, field.name(), Spaces.strip(field.text()));
                }
            }
        }
    }

    private void see(Shown column, String name, String text) {
        if (Dates.isIsoDate(text)
                || (text.length() <= LONGEST_PLACEHOLDER && text.chars().noneMatch(Character::isDigit))) {
            return;
        }
        Interpretations<DecimalMark> amount = Numerals.findAmounts(NumberReader.withoutPercentSign(text));
        if (amount.any() == null) {
            Interpretations<DateOrder> date = rules.interpretDate(text);
            column.hasOtherText = date.any() == null;
            date.findShown().ifPresent(column.orders::add);
        } else {
            amount.findShown()
                    .filter(mark -> !column.marks.contains(mark)
                            && !IP_ADDRESS.matcher(text).matches())
                    .filter(mark -> CENTS.matcher(text).matches() || !isTextColumn.test(name))
                    .ifPresent(column.marks::add);
        }
    }
}
