package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.LookupPolicy;
import dev.rowkeep.write.model.RowPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The options that decide what happens to each row. */
public final class RowOptions {
    @Option(
            names = "--key",
            order = 10,
            paramLabel = "COLUMNS",
            description =
                    "The columns that identify a row, or rowid. Default: the primary key, or else the unique keys.")
    private List<String> key = new ArrayList<>();

    @Option(
            names = "--whole-row",
            order = 15,
            description =
                    "For rows without a key: match by all the columns given, except those of --keep, --touch and --file-column.")
    private boolean wholeRow;

    @Option(names = "--append", order = 20, description = "Insert a row that has no key.")
    private boolean append;

    @Option(
            names = "--if-exists",
            order = 110,
            paramLabel = "ACTION",
            description = "For a stored row: update (default), replace, skip or fail. replace resets the other"
                    + " columns to their defaults, and keeps the rowid.")
    private RowPolicy.IfExists ifExists = RowPolicy.IfExists.UPDATE;

    @Option(
            names = "--if-missing",
            order = 120,
            paramLabel = "ACTION",
            description = "For a row that is not stored: insert (default), skip or fail.")
    private RowPolicy.IfMissing ifMissing = RowPolicy.IfMissing.INSERT;

    @Option(
            names = "--if-newer",
            order = 130,
            paramLabel = "COLUMN",
            description =
                    "Update only if the row has a higher number or a later date here, or the stored row has none.")
    private List<String> ifNewer = new ArrayList<>();

    @Option(
            names = "--keep",
            order = 140,
            paramLabel = "COLUMNS",
            description = "Write these columns on insert, and leave them alone on update.")
    private List<String> keep = new ArrayList<>();

    @Option(
            names = "--touch",
            order = 142,
            paramLabel = "COLUMNS",
            description = "Write these only with an insert or another change, as for updated_at.")
    private List<String> touch = new ArrayList<>();

    @Option(
            names = "--normalize",
            order = 144,
            description = "Match keys across accent encodings, no-break spaces and invisible characters. New keys are"
                    + " stored without those.")
    private boolean normalize;

    @Option(
            names = "--lookup",
            order = 190,
            paramLabel = "COLUMN=TABLE.KEY",
            description = "The cells name a row of TABLE by KEY. Store that row's id instead.")
    private List<String> lookups = new ArrayList<>();

    @Option(names = "--create-parents", order = 192, description = "Insert a row that --lookup does not find.")
    private boolean createParents;

    @Option(
            names = "--duplicates",
            order = 150,
            paramLabel = "CHOICE",
            description = "For a key that repeats: last (default) applies each row, first skips the later ones, fail"
                    + " makes them conflicts, each pairs the n-th such row with the n-th stored one.")
    private RowPolicy.Duplicates duplicates = RowPolicy.Duplicates.LAST;

    /** @param fileColumn that of {@code --file-column}, which under {@code --whole-row} names the first file that had the row */
    public RowPolicy policy(Optional<String> fileColumn) {
        List<String> kept = Stream.concat(keep.stream(), fileColumn.filter(column -> wholeRow).map(Sql::quote).stream())
                .toList();
        findOtherMatching().filter(option -> wholeRow).ifPresent(option -> {
            throw Failure.usage(
                    "--whole-row cannot go with " + option,
                    "It matches a row by all its columns, and pairs equal rows in order. Leave one of the two out.");
        });
        return new RowPolicy(
                key,
                wholeRow,
                ifExists,
                ifMissing,
                new RowPolicy.UpdateRules(kept, touch, ifNewer),
                append,
                wholeRow ? RowPolicy.Duplicates.EACH : duplicates,
                normalize,
                false);
    }

    /** The option by which the n-th of several like rows means the n-th stored one. */
    public Optional<String> findCountingOption() {
        return wholeRow
                ? Optional.of("--whole-row")
                : Optional.of("--duplicates each").filter(option -> duplicates == RowPolicy.Duplicates.EACH);
    }

    private Optional<String> findOtherMatching() {
        return Stream.of(
                        key.isEmpty() ? null : "--key",
                        append ? "--append" : null,
                        normalize ? "--normalize" : null,
                        ifNewer.isEmpty() ? null : "--if-newer",
                        duplicates == RowPolicy.Duplicates.FIRST || duplicates == RowPolicy.Duplicates.FAIL
                                ? "--duplicates"
                                : null)
                .filter(Objects::nonNull)
                .findFirst();
    }

    public LookupPolicy lookups() {
        if (createParents && lookups.isEmpty()) {
            throw Failure.usage(
                    "--create-parents has no effect without --lookup", "Add that, or leave --create-parents out.");
        }
        return new LookupPolicy(lookups, createParents);
    }
}
