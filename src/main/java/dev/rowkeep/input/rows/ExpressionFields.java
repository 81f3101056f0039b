package dev.rowkeep.input.rows;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.TableForInput;
import dev.rowkeep.input.cell.CellReader;
import dev.rowkeep.input.cell.CellReaders;
import dev.rowkeep.input.cell.Lookahead;
import dev.rowkeep.input.cell.StorageForm;
import dev.rowkeep.input.cell.TypeEvidence;
import dev.rowkeep.input.column.NameIndex;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ConflictClause;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields that some expressions read, as the columns of the table that {@code --create} would make of them. */
final class ExpressionFields {
    private static final int STRINGS_SAMPLED = 200;

    private final List<Expression> expressions;
    private final InputRules rules;
    private final Notices notices;
    private final List<String> names;
    private final NameIndex index;
    private final List<Survey> surveys = new ArrayList<>();
    private final Set<String> inputNames = new LinkedHashSet<>();
    private final List<Column> columns = new ArrayList<>();
    private final CellReaders cellReaders;
    private boolean hasHeaders;

    /** What the input shows of one field. */
    private final class Survey {
        final TypeEvidence evidence = new TypeEvidence(rules.cells());
        /** The first strings as if they had no type, to notice numbers in JSON's quotes or in text cells. */
        final TypeEvidence strings = new TypeEvidence(rules.cells());

        int stringCount;
        /** What the input calls the field; null until it is seen. */
        @Nullable
        String inputName;

        void add(Field field) {
            evidence.add(field);
            if ((field.kind() == Field.Kind.STRING || field.kind() == Field.Kind.SHEET_TEXT)
                    && stringCount++ < STRINGS_SAMPLED) {
                strings.add(new Field(field.name(), Field.Kind.UNTYPED, field.text()));
            }
        }
    }

    /** Reads all the files, to choose the types. */
    ExpressionFields(List<Expression> expressions, List<OpenFile> files, InputRules rules, Notices notices) {
        this.expressions = expressions;
        this.rules = rules;
        this.notices = notices;
        names = namesIn(expressions);
        index = NameIndex.of(names);
        names.forEach(name -> surveys.add(new Survey()));
        if (!names.isEmpty()) {
            files.forEach(this::survey);
        }
        Map<Column, StorageForm> forms = new HashMap<>();
        for (String name : names) {
            addColumn(name, forms);
        }
        Table table = new Table(
                "input",
                Table.Type.TABLE,
                Table.Rowid.NONE,
                false,
                columns,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                "");
        cellReaders = new CellReaders(
                TableForInput.withoutDatabase(table, List.of()), columns, forms, rules.cells(), notices);
    }

    /** The names that the expressions read, each once in whatever letter case. */
    static List<String> namesIn(List<Expression> expressions) {
        Set<String> seen = new HashSet<>();
        return expressions.stream()
                .flatMap(expression -> expression.names().stream())
                .filter(name -> seen.add(Sql.fold(name)))
                .toList();
    }

    Column column(String name) {
        return columns.stream()
                .filter(column -> Sql.sameName(column.name(), name))
                .findFirst()
                .orElseThrow();
    }

    Reader reader(OpenFile file) {
        return new Reader(file);
    }

    /** Reads the fields in one file. */
    final class Reader {
        private final OpenFile file;
        private final NameCache<Integer> positions;
        private final List<CellReader> readers;

        private Reader(OpenFile file) {
            this.file = file;
            positions = positions(file);
            readers = cellReaders.forFile(file.name(), file.conventions(), this::secondPass);
        }

        /** The record's cells by their columns' positions, with null for a field that it does not give. */
        @Nullable
        Cell[] read(InputRecord record) {
            @Nullable Cell[] cells = new Cell[names.size()];
            long line = file.records().hasLines() ? record.line() : 0;
            positions.forEach(
                    record,
                    (position, field) -> cells[position] = readers.get(position).read(field, line));
            return cells;
        }

        void addDetected(RejectsOptions options) {
            readers.forEach(reader -> reader.addDetected(options));
        }

        private Lookahead.Pass secondPass() {
            NameCache<Integer> ahead = positions(file);
            return OpenFile.lookAhead(
                    file.records(),
                    record -> ahead.forEach(
                            record, (position, field) -> readers.get(position).preview(field, record.line())));
        }
    }

    /** An expression may call a field as the input does, or as {@code --map} does. Of two that fit, the closer one is meant. */
    private NameCache<Integer> positions(OpenFile file) {
        NameIndex header = NameIndex.of(
                file.records().findHeader().map(Records.Header::names).orElse(List.of()));
        return new NameCache<>(file.name(), (field, place) -> {
            if (inputNames.size() < Limits.COLUMNS) {
                inputNames.add(field);
            }
            return index.find(field)
                    .or(() -> index.find(rules.columns().renamed(field)))
                    .filter(name -> header.find(name).orElse(field).equals(field))
                    .map(names::indexOf);
        });
    }

    private void survey(OpenFile file) {
        NameCache<Integer> positions = positions(file);
        file.records().findHeader().ifPresent(header -> {
            List<Integer> given = positions.findAll(header);
            for (String name : names) {
                if (!given.contains(names.indexOf(name))) {
                    throw absent(name, file.name() + " has no such column", header.names());
                }
            }
        });
        RecordReader records = file.records().read(Records.Pass.LOOK_AHEAD);
        for (InputRecord record = records.next(); record != null; record = records.next()) {
            positions.forEach(record, (position, field) -> {
                surveys.get(position).inputName = field.name();
                surveys.get(position).add(field);
            });
        }
        surveys.forEach(survey -> survey.evidence.endFile(file.conventions()));
        hasHeaders |= file.records().findHeader().isPresent();
    }

    private void addColumn(String name, Map<Column, StorageForm> forms) {
        Survey survey = surveys.get(columns.size());
        if (survey.inputName == null && !hasHeaders && !inputNames.isEmpty()) {
            refuseOrWarnOfAbsent(name);
        }
        String field = requireNonNullElse(survey.inputName, name);
        Optional<StorageForm> form = rules.columns().findFormOfField(field);
        Optional<String> given = rules.columns().findTypeOfField(field).or(() -> form.map(StorageForm::type));
        String type = given.orElseGet(survey.evidence::type);
        if (given.isEmpty() && type.equals("TEXT")) {
            warnOfText(name, field, survey);
        }
        Column column = new Column(
                columns.size(),
                name,
                type,
                Affinity.of(type),
                "BINARY",
                false,
                ConflictClause.ABORT,
                null,
                null,
                false);
        columns.add(column);
        form.ifPresent(found -> forms.put(column, found));
    }

    /** SQL would take '$1,200.50' for 0 and '1.200,50' for 1.2, without any error. */
    private void warnOfText(String name, String field, Survey survey) {
        boolean quotedNumbers = Set.of("INTEGER", "REAL").contains(survey.strings.type())
                && readersOf(name).anyMatch(Expression::calculates);
        survey.evidence
                .findReasonForText(field)
                .or(() -> Optional.of(
                                "its numbers are strings; use " + ShellCommand.option("--type", field + "=NUMERIC"))
                        .filter(reason -> quotedNumbers))
                .ifPresent(reason -> notices.warn(
                        Warning.FIELD_IS_TEXT,
                        optionOf(name) + " reads " + name + " as text, since " + reason + ". If text is meant, add "
                                + ShellCommand.option("--type", field + "=TEXT")));
    }

    /** An optional field of JSON may be in none of tonight's rows, so only a near miss is taken for a mistake. */
    private void refuseOrWarnOfAbsent(String name) {
        List<String> unread =
                inputNames.stream().filter(field -> index.find(field).isEmpty()).toList();
        if (!Suggestions.near(name, unread).isEmpty()) {
            throw absent(name, "no row has such a field", unread);
        }
        notices.warn(
                Warning.FIELD_ABSENT,
                optionOf(name) + " reads " + name + ", but no row has such a field, so it is NULL");
    }

    private Failure absent(String name, String problem, List<String> fields) {
        return Failure.usage(
                optionOf(name) + " reads " + name + ", but " + problem,
                Suggestions.advise(name, fields, "fields") + "\n" + Expression.QUOTING);
    }

    private String optionOf(String name) {
        return readersOf(name).findFirst().orElseThrow().option();
    }

    private Stream<Expression> readersOf(String name) {
        return expressions.stream()
                .filter(expression -> expression.names().stream().anyMatch(read -> Sql.sameName(read, name)));
    }
}
