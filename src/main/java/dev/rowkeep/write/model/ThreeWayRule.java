package dev.rowkeep.write.model;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rule of {@code --base}, for {@code merge} and {@code import} alike. The base is what both sides began with. What
 * only the source has changed since is written, what only the database has changed stays, and what both have changed in
 * different ways is a conflict unless {@code --prefer} settles it.
 */
public final class ThreeWayRule {
    private static final int MOST_CELLS_IN_MESSAGE = 3;
    private static final Cell NOT_IN_BASE = Cell.of(Value.NULL);

    /** The side that wins where both have changed something. */
    public enum Prefer {
        STORED,
        SOURCE
    }

    /** One cell as each side has it. A value is null where that side has no such row. */
    public record Versions(
            Column column,
            @Nullable Value base,
            @Nullable Value stored,
            @Nullable Value source) {
        private String describe() {
            return column.name() + " is "
                    + Stream.of(
                                    place(base, " in the base"),
                                    place(stored, " in the database"),
                                    place(source, " in the source"))
                            .flatMap(Optional::stream)
                            .collect(joining(", "));
        }

        private static Optional<String> place(@Nullable Value value, String where) {
            return Optional.ofNullable(value).map(known -> Tuple.abridge(known) + where);
        }
    }

    private final @Nullable Prefer prefer;
    private long settled;

    public ThreeWayRule(@Nullable Prefer prefer) {
        this.prefer = prefer;
    }

    public boolean prefers(Prefer side) {
        return prefer == side;
    }

    /** For a caller that has let {@code --prefer} decide without asking this rule. */
    public void countSettled() {
        settled++;
    }

    /** The report's sentence on the conflicts that {@code --prefer} has settled so far. */
    public Optional<String> describeSettled() {
        return settled == 0
                ? Optional.empty()
                : Optional.of(ShellCommand.option("--prefer", prefer == Prefer.SOURCE ? "source" : "stored")
                        + " settled " + Counts.plural(settled, "row") + " that both sides had changed.");
    }

    /**
     * For a row that all three have: the row to upsert, with the stored value in each cell that is to stay.
     *
     * @param edited those of the columns that the source has changed
     */
    public Row mergeCells(Row row, Row base, List<Column> columns, List<Column> edited, Function<Column, Value> stored)
            throws RowConflict {
        List<Column> contested = differing(base, differing(row, edited, stored), stored);
        boolean sourceWins = settle("both sides have changed the row", versions(contested, base, stored, row));
        return keepStored(
                row,
                columns.stream()
                        .filter(column -> !edited.contains(column) || (!sourceWins && contested.contains(column)))
                        .toList(),
                stored);
    }

    /**
     * For two rows that share a key but may be different things, so that their cells must not be mixed.
     *
     * @param base null if both sides have added the row
     */
    public Row chooseWhole(Row row, @Nullable Row base, List<Column> columns, Function<Column, Value> stored)
            throws RowConflict {
        String fault = base == null
                ? "both sides have added a row with this key"
                : "both sides have changed the row, and its unique key suggests that one of them has deleted it and"
                        + " given its id to a new row";
        boolean sourceWins = settle(fault, versions(differing(row, columns, stored), base, stored, row));
        return sourceWins ? row : keepStored(row, columns, stored);
    }

    /** Whether a row that the database has deleted comes back. It can only if the source has edited it. */
    public boolean restores(Row row, Row base, List<Column> edited) throws RowConflict {
        return settle(
                        "the database has deleted the row, and the source has changed it",
                        versions(edited, base, null, row))
                && !edited.isEmpty();
    }

    /** Whether a row that the source has deleted goes. It does if the database has not edited it. */
    public boolean deletes(Row base, List<Column> columns, Function<Column, Value> stored) throws RowConflict {
        return settle(
                "the source has deleted the row, and the database has changed it",
                versions(differing(base, columns, stored), base, stored, null));
    }

    /** Whether the source has its way in a conflict about these cells. Without any cells there is no conflict. */
    public boolean settle(String fault, List<Versions> cells) throws RowConflict {
        if (cells.isEmpty()) {
            return true;
        }
        if (prefer != null) {
            settled++;
            return prefer == Prefer.SOURCE;
        }
        String message = cells.stream()
                .limit(MOST_CELLS_IN_MESSAGE)
                .map(Versions::describe)
                .collect(joining("; ", fault + ": ", cells.size() > MOST_CELLS_IN_MESSAGE ? "; and more" : ""));
        String advice = "Make the two agree, or let one side win with --prefer stored or --prefer source.";
        throw new RowConflict(new Problem(Reason.BOTH_CHANGED, message, advice, List.of(), null, cells, null));
    }

    /** The columns in which two rows that were read alike say something else. A cell that the base lacks is NULL. */
    public static List<Column> edited(Row row, Row base, List<Column> columns) {
        return columns.stream()
                .filter(column -> !saySame(cell(row, column), cell(base, column)))
                .toList();
    }

    /** The columns in which a row is not what is stored. */
    public static List<Column> differing(Row row, List<Column> columns, Function<Column, Value> stored) {
        return columns.stream()
                .filter(column -> !cell(row, column).equalsStored(stored.apply(column)))
                .toList();
    }

    /** The two may come from different formats, as when a workbook is sent out and CSV comes back. */
    private static boolean saySame(Cell one, Cell other) {
        return (one.typed() != null && one.typed().equals(other.typed()))
                || (one.error() == null && other.equalsStored(one.value()))
                || (other.error() == null && one.equalsStored(other.value()));
    }

    /** The cells of these columns. A side that lacks the row is null. */
    public static List<Versions> versions(
            List<Column> columns, @Nullable Row base, @Nullable Function<Column, Value> stored, @Nullable Row source) {
        return columns.stream()
                .map(column -> new Versions(
                        column,
                        base == null ? null : cell(base, column).value(),
                        stored == null ? null : stored.apply(column),
                        source == null ? null : cell(source, column).value()))
                .toList();
    }

    /** A copy of the row that has the stored values in these columns. */
    public static Row keepStored(Row row, List<Column> columns, Function<Column, Value> stored) {
        Row merged = new Row(row.file(), row.line(), row.cells().clone(), null, row.original());
        columns.forEach(column -> merged.cells()[column.position()] = Cell.of(stored.apply(column)));
        return merged;
    }

    private static Cell cell(Row row, Column column) {
        return requireNonNullElse(row.cell(column), NOT_IN_BASE);
    }
}
