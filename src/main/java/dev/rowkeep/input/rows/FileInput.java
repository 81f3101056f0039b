package dev.rowkeep.input.rows;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.NewColumn;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.TableForInput;
import dev.rowkeep.input.cell.CellReaders;
import dev.rowkeep.input.cell.FileConventions;
import dev.rowkeep.input.cell.StorageForm;
import dev.rowkeep.input.cell.TypeEvidence;
import dev.rowkeep.input.column.ColumnMatcher;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.input.column.ColumnSurvey;
import dev.rowkeep.input.column.NameIndex;
import dev.rowkeep.input.format.InputFile;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.input.text.InputFiles;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads files of one format, one after the other, as the rows of one table. */
public final class FileInput implements Input {
    private final List<String> arguments;
    private final List<InputFile> files = new ArrayList<>();
    private final InputFiles onDisk = new InputFiles();
    private final InputRules rules;
    private final RowShaper shaper;
    private final Notices notices;
    private @Nullable Opened opened;
    private List<NewColumn> newColumns = List.of();

    private record Opened(List<OpenFile> files, MapSources mapSources) {}

    /** @param format opens the file that an argument names */
    public FileInput(List<String> arguments, Function<String, InputFile> format, InputRules rules, Notices notices) {
        this.arguments = arguments;
        shaper = new RowShaper(rules, notices);
        this.rules = rules.withColumns(shaper.columnRules());
        this.notices = notices;
        try {
            for (String argument : arguments) {
                InputFile file = format.apply(argument);
                files.add(file);
                file.addTo(onDisk);
            }
        } catch (Failure unreadable) {
            close();
            throw unreadable;
        }
    }

    @Override
    public String name() {
        return files.size() == 1 ? files.get(0).name() : "the input";
    }

    @Override
    public boolean addsColumns() {
        return rules.columns().extra() == ColumnRules.Extra.ADD;
    }

    @Override
    public List<NewColumn> findNewColumns(TableForInput target) {
        List<Column> existing = target.columns();
        ColumnSurvey survey = new ColumnSurvey(existing, rules.columns(), rules.cells());
        List<OpenFile> all = open(target).files();
        all.forEach(file -> survey(file, survey));
        if (existing.isEmpty() && survey.isEmpty()) {
            throw Failure.input(
                    name() + " has no fields from which to make a table", "Give at least one object with a field.");
        }
        for (OpenFile file : all) {
            for (InputRules.Constant constant : rules.constantsOf(file.argument())) {
                survey.findEvidence(constant.field().name(), file.place(0))
                        .ifPresent(evidence -> evidence.add(constant.field()));
            }
        }
        survey.endFile(FileConventions.ofOptions(rules.cells()));
        newColumns = survey.newColumns(notices);
        return newColumns;
    }

    @Override
    public boolean startsWithColumn(TableForInput target, String name) {
        if (rules.columns().extra() != ColumnRules.Extra.FAIL) {
            return false;
        }
        Records records = open(target).files().get(0).records();
        List<String> names = records.findHeader().map(Records.Header::names).orElseGet(() -> {
            InputRecord first = records.read(Records.Pass.LOOK_AHEAD).next();
            return first == null
                    ? List.of()
                    : first.fields().stream().map(Field::name).toList();
        });
        return names.isEmpty()
                ? target.isEmptyTable()
                : rules.columns().renamed(names.get(0)).equals(name);
    }

    @Override
    public RowSource rows(TableForInput target, boolean keepOriginals) {
        Table table = requireNonNull(target.table());
        Opened all = open(target);
        ColumnMatcher matcher = new ColumnMatcher(table, rules.columns(), notices);
        rules.columns()
                .warnOfIgnoredTypes(
                        table, newColumns.stream().map(NewColumn::name).toList(), notices);
        CellReaders readers = readers(target, givenColumns(all.files(), table, matcher));
        List<FileRows> rows = new ArrayList<>();
        for (OpenFile file : all.files()) {
            rows.add(new FileRows(file, files.size() > 1, matcher, readers, rules.constantsOf(file.argument())));
        }
        return new JoinedRows(
                rows,
                matcher,
                all.mapSources(),
                shaper,
                keepOriginals ? Records.Pass.ROWS_WITH_ORIGINALS : Records.Pass.ROWS);
    }

    @Override
    public Cell readValue(TableForInput target, Column column, String text, String option) {
        Cell cell = readers(target, List.of(column))
                .readConstant(column, new Field(column.name(), Field.Kind.UNTYPED, text), option);
        return requireNonNullElse(cell, Cell.of(Value.NULL));
    }

    @Override
    public boolean isStream() {
        return files.stream().anyMatch(InputFile::isStream);
    }

    @Override
    public void checkUnchanged(boolean mustBeWhole) {
        onDisk.checkUnchanged(mustBeWhole, notices);
    }

    @Override
    public void close() {
        files.forEach(InputFile::close);
        shaper.close();
    }

    /** Each layout is found once, so that the columns made for a file are those that its rows are read into. */
    private Opened open(TableForInput target) {
        if (opened == null) {
            List<Column> existing = target.columns();
            NameIndex constants = NameIndex.of(rules.constantsOf("").stream()
                    .map(constant -> constant.field().name())
                    .toList());
            List<Column> columns = existing.stream()
                    .filter(column -> constants.find(column.name()).isEmpty())
                    .toList();
            TableHints hints = new TableHints(
                    target, columns, existing.isEmpty() || addsColumns(), rules.columns(), rules.cells());
            List<OpenFile> all = new ArrayList<>();
            for (int i = 0; i < files.size(); i++) {
                all.add(OpenFile.open(arguments.get(i), files.get(i), hints));
            }
            MapSources mapSources = new MapSources(rules.columns(), existing, name(), notices);
            mapSources.checkAhead(all, isStream() && !shaper.hasExpressions());
            opened = new Opened(shaper.shape(all, hints), mapSources);
        }
        return opened;
    }

    private void survey(OpenFile file, ColumnSurvey survey) {
        NameCache<TypeEvidence> evidence = new NameCache<>(
                file.name(),
                (name, place) -> survey.findEvidence(rules.columns().renamed(name), place));
        Records.Header header = file.records().findHeader().orElse(null);
        boolean needsValues = true;
        if (header != null) {
            survey.checkHeader(header.names(), file.place(header.line()));
            needsValues = !evidence.findAll(header).isEmpty() && !rules.cells().raw();
        }
        if (needsValues) {
            RecordReader reader = file.records().read(Records.Pass.LOOK_AHEAD);
            for (InputRecord record = reader.next(); record != null; record = reader.next()) {
                evidence.forEach(record, TypeEvidence::add);
            }
        }
        survey.endFile(file.conventions());
    }

    /** The columns that the headers and constants name; all columns if the records name their own. */
    private List<Column> givenColumns(List<OpenFile> all, Table table, ColumnMatcher matcher) {
        Set<Column> given = new LinkedHashSet<>();
        for (OpenFile file : all) {
            Records.Header header = file.records().findHeader().orElse(null);
            if (header == null) {
                return table.columns();
            }
            header.names().forEach(name -> matcher.find(name).ifPresent(given::add));
        }
        rules.constantsOf("")
                .forEach(constant ->
                        given.add(matcher.columnOfOption(constant.field().name(), constant.option())));
        return List.copyOf(given);
    }

    private CellReaders readers(TableForInput target, List<Column> given) {
        Table table = requireNonNull(target.table());
        Map<Column, StorageForm> forms = new HashMap<>();
        rules.columns().forms(table.columnNames()).forEach((name, form) -> forms.put(table.column(name), form));
        return new CellReaders(target, given, forms, rules.cells(), notices);
    }
}
