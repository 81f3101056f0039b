package dev.rowkeep.input.json;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.input.format.TextFile;
import dev.rowkeep.input.text.TextSource;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One JSON object, an array of them, JSON Lines, or a list inside an API's reply.
 *
 * @param mayBeEmptyTable whether an empty file may be the export of an empty table, rather than of a failed program
 */
public record JsonFile(TextSource source, JsonRules rules, Notices notices, boolean mayBeEmptyTable)
        implements TextFile {
    public JsonFile(TextSource source, JsonRules rules, Notices notices) {
        this(source, rules, notices, false);
    }

    @Override
    public Records open(TableHints hints) {
        NestedFields nested = new NestedFields(hints, rules.flatten());
        String path = rules.path() == null ? findWrappedList(hints, nested) : rules.path();
        // A reply may be one line of any length, so it is never tried as JSON Lines.
        JsonShape found = path.isEmpty() || JsonReader.isEmpty(source) ? JsonShape.of(source) : JsonShape.ARRAY;
        if (found == JsonShape.EMPTY && !(mayBeEmptyTable && hints.target().isEmptyTable())) {
            throw source.empty();
        }
        JsonShape shape = found == JsonShape.EMPTY ? JsonShape.LINES : found;
        ColumnRules columnRules = hints.columnRules();
        if (path.isEmpty() && leadsUp(hints)) {
            throw Failure.usage(
                    "--map reaches outside the rows with ../, but they are at the top level of " + name(),
                    "Name the list of rows with --path.");
        }
        boolean needsOuterFields = PathStep.hasWildcard(path) || leadsUp(hints);
        Function<Records.Pass, RecordReader> reader = pass -> path.isEmpty()
                ? JsonReader.open(source, shape, pass)
                : new JsonDocument(
                        source,
                        path,
                        pass,
                        new ReplyCheck(name(), path, rules.mustBeWhole(), pass.printsNotes() ? notices : null),
                        needsOuterFields ? new EnclosingFields(source, columnRules) : null);
        source.announce(List.of());
        if (rules.flatten() && hints.createsColumns()) {
            nested.learnNames(reader.apply(Records.Pass.LOOK_AHEAD));
        }
        return new Records() {
            @Override
            public Optional<Header> findHeader() {
                return Optional.empty();
            }

            @Override
            public boolean pointMayGroup() {
                return false;
            }

            @Override
            public RecordReader read(Pass pass) {
                return nested.expanding(reader.apply(pass));
            }

            @Override
            public RowSource.Rejects rejects(OutputStream out) {
                return shape == JsonShape.ARRAY && !needsOuterFields
                        ? JsonRejects.array(out, requireNonNullElse(rules.path(), ""))
                        : JsonRejects.lines(out);
            }

            /** The rejects are in UTF-8, and JSON allows no byte-order mark that would say so. */
            @Override
            public void addDetected(RejectsOptions.Symbols inRejects, RejectsOptions options) {
                if (source.hasOtherEncodingGiven()) {
                    options.leaveOut("--encoding");
                }
            }
        };
    }

    private static boolean leadsUp(TableHints hints) {
        return hints.columnRules().wantedFields().stream().anyMatch(EnclosingFields::leadsUp);
    }

    /** The path of the list of rows, if the input is no row itself but only wraps that list. Else empty. */
    private String findWrappedList(TableHints hints, NestedFields nested) {
        Predicate<String> known = hints.recognizer(
                Stream.concat(hints.target().key().stream(), hints.columnRules().namedColumns().stream())
                        .toList());
        boolean leadsUp = leadsUp(hints);
        WrappedLists found =
                WrappedLists.in(source, name -> !leadsUp && (known.test(name) || nested.leadsToColumn(name)));
        List<String> paths = found.paths();
        boolean isKeyed = found.isOnlyObject() && !found.keyedPaths().isEmpty();
        if (paths.isEmpty() && !isKeyed) {
            return "";
        }
        String choices = found.allPaths().stream()
                .map(path -> ShellCommand.option("--path", path))
                .collect(joining(" or "));
        if (hints.createsColumns() && !leadsUp) {
            if (isKeyed || (found.isOnlyObject() && found.hasRows())) {
                notices.note(name() + " is one object, and is read as one row. For the rows of a list in it, add "
                        + choices);
            }
            return "";
        }
        if (paths.isEmpty()) {
            throw Failure.usage(
                    name() + " is one object, and none of its fields is a column",
                    "If it holds rows keyed by id, add " + choices + ". " + ShellCommand.option("--map", "$key=COLUMN")
                            + " stores that id.");
        }
        if (paths.size() > 1 && found.hasRows()) {
            throw Failure.input(
                    name() + " is one object with several lists, and none of its fields is a column",
                    "Choose the list of rows with " + choices + ".");
        }
        notices.note(name() + ": reading the rows in the list " + Place.excerpt(paths.get(0))
                + "; --path chooses other rows");
        return paths.get(0);
    }
}
