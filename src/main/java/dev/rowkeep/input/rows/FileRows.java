package dev.rowkeep.input.rows;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.cell.CellReader;
import dev.rowkeep.input.cell.CellReaders;
import dev.rowkeep.input.cell.Lookahead;
import dev.rowkeep.input.column.ColumnMatcher;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.schema.Column;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the records of one file into rows of the table. */
final class FileRows {
    private final OpenFile file;
    private final @Nullable String fileInRows;
    private final ColumnMatcher matcher;
    private final NameCache<Column> columns;
    private final List<CellReader> readers;
    private final Optional<List<Column>> header;

    /** What each row starts with: the cells of --set and --file-column. */
    private final @Nullable Cell[] constants;

    private final Map<Column, String> constantOptions = new LinkedHashMap<>();

    /** The first record with fields, until some field has turned out to be a column. */
    private @Nullable InputRecord unmatched;

    private boolean anyMatched;

    FileRows(
            OpenFile file,
            boolean amongSeveral,
            ColumnMatcher matcher,
            CellReaders cellReaders,
            List<InputRules.Constant> constants) {
        this.file = file;
        this.matcher = matcher;
        fileInRows = amongSeveral ? file.argument() : null;
        columns = new NameCache<>(file.name(), this::findWritable);
        readers = cellReaders.forFile(file.name(), file.conventions(), this::secondPass);
        this.constants = new Cell[readers.size()];
        for (InputRules.Constant constant : constants) {
            Column column = matcher.columnOfOption(constant.field().name(), constant.option());
            if (constantOptions.put(column, constant.option()) != null) {
                throw Failure.usage(
                        constant.option() + " names " + column.name() + ", which already has a value",
                        "Remove one of them.");
            }
            this.constants[column.position()] = cellReaders.readConstant(column, constant.field(), constant.option());
        }
        header = file.records().findHeader().map(this::columnsOf);
    }

    OpenFile file() {
        return file;
    }

    Optional<List<Column>> findHeader() {
        return header;
    }

    void addDetected(RejectsOptions.Symbols inRejects, RejectsOptions options) {
        file.records().addDetected(inRejects, options);
        readers.forEach(reader -> reader.addDetected(options));
    }

    Row row(InputRecord record) {
        if (record.parseError() != null) {
            return Row.malformed(fileInRows, record.line(), record.parseError(), record.original());
        }
        long line = file.records().hasLines() ? record.line() : 0;
        @Nullable Cell[] cells = constants.clone();
        for (int i = 0; i < record.fields().size(); i++) {
            Field field = record.fields().get(i);
            Column column = columnOf(i, field, line);
            if (column == null) {
                unmatched = unmatched == null ? record : unmatched;
            } else if (cells[column.position()] == null) {
                cells[column.position()] = readers.get(column.position()).read(field, line);
            } else {
                return Row.malformed(
                        fileInRows, record.line(), "two fields name the column " + column.name(), record.original());
            }
        }
        return new Row(fileInRows, record.line(), cells, null, record.original());
    }

    /** Call this after the last record. With --extra-columns ignore, the wrong file would otherwise give empty rows. */
    void requireSomeColumn() {
        if (!anyMatched && unmatched != null) {
            List<Field> fields = unmatched.fields();
            throw withNestingAdvice(
                    matcher.noColumns(fields.stream().map(Field::name).toList(), file.place(unmatched.line())), fields);
        }
    }

    private @Nullable Column columnOf(int index, Field field, long line) {
        try {
            return columns.find(index, field.name(), line);
        } catch (Failure unknown) {
            throw withNestingAdvice(unknown, List.of(field));
        }
    }

    private static Failure withNestingAdvice(Failure failure, List<Field> fields) {
        return fields.stream()
                .filter(field -> field.kind() == Field.Kind.OBJECT
                        || (field.kind() == Field.Kind.ARRAY && field.text().startsWith("[{")))
                .findFirst()
                .map(field -> Failure.usage(
                        failure.getMessage(),
                        failure.advice() + "\nIf the rows are inside " + Place.excerpt(field.name())
                                + ", name their place with --path."
                                + (field.kind() == Field.Kind.OBJECT
                                        ? "\nIf its members are columns, use --flatten."
                                        : "")))
                .orElse(failure);
    }

    private List<Column> columnsOf(Records.Header names) {
        matcher.checkHeader(names.names(), file.place(names.line()));
        return Stream.concat(columns.findAll(names).stream(), constantOptions.keySet().stream())
                .toList();
    }

    private Optional<Column> findWritable(String name, Place place) {
        Optional<Column> column = matcher.findWritable(name, place);
        anyMatched |= matcher.find(name).isPresent();
        if (column.isPresent() && constantOptions.containsKey(column.get())) {
            throw Failure.usage(
                    place + ": the input gives the column " + column.get().name() + ", and so does "
                            + constantOptions.get(column.get()),
                    "Leave out one of them, or send the input's column to another with --map.");
        }
        return column;
    }

    private Lookahead.Pass secondPass() {
        NameCache<Column> known = new NameCache<>(file.name(), (name, place) -> matcher.find(name));
        return OpenFile.lookAhead(
                file.records(),
                record -> known.forEach(
                        record,
                        (column, field) -> readers.get(column.position()).preview(field, record.line())));
    }
}
