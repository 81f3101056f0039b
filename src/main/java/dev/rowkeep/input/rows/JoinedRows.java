package dev.rowkeep.input.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.column.ColumnMatcher;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.schema.Column;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rows of all files, one file after the other. */
final class JoinedRows implements RowSource {
    private final List<FileRows> files;
    private final ColumnMatcher matcher;
    private final MapSources mapSources;
    private final RowShaper shaper;
    private final Records.Pass pass;
    private final Map<String, Object> rejectsFormats = new HashMap<>();
    private volatile Position position;
    private boolean fileHasRows;
    private boolean anyPassedFilter;
    private volatile @Nullable String fileWithoutRows;

    private record Position(int index, RecordReader reader) {}

    JoinedRows(
            List<FileRows> files, ColumnMatcher matcher, MapSources mapSources, RowShaper shaper, Records.Pass pass) {
        this.mapSources = mapSources;
        this.shaper = shaper;
        this.files = files;
        this.matcher = matcher;
        this.pass = pass;
        position = start(0);
    }

    @Override
    public Optional<List<Column>> findHeader() {
        if (files.stream().anyMatch(file -> file.findHeader().isEmpty())) {
            return Optional.empty();
        }
        return Optional.of(files.stream()
                .flatMap(file -> file.findHeader().orElseThrow().stream())
                .distinct()
                .toList());
    }

    @Override
    public @Nullable Row next() {
        while (true) {
            Position current = position;
            FileRows file = files.get(current.index());
            InputRecord record = current.reader().next();
            if (record != null) {
                fileHasRows = true;
                anyPassedFilter = anyPassedFilter || !Row.FILTERED_OUT.equals(record.parseError());
                mapSources.see(record);
                return file.row(record);
            }
            file.requireSomeColumn();
            if (!fileHasRows) {
                fileWithoutRows = file.file().name();
            }
            if (current.index() == files.size() - 1) {
                mapSources.finish();
                shaper.checkDrops();
                if (fileWithoutRows == null && !anyPassedFilter) {
                    fileWithoutRows = "what --filter leaves of the input";
                }
                return null;
            }
            fileHasRows = false;
            position = start(current.index() + 1);
        }
    }

    @Override
    public double fractionRead() {
        Position current = position;
        return (current.index() + current.reader().fractionRead()) / files.size();
    }

    @Override
    public Optional<String> findFileWithoutRows() {
        return Optional.ofNullable(fileWithoutRows);
    }

    @Override
    public List<String> listIgnoredColumns() {
        return matcher.listIgnored();
    }

    @Override
    public Set<Column> listGivenColumns() {
        return matcher.listGiven();
    }

    @Override
    public void forEachParent(List<Column> columns, Consumer<Row> action) {
        for (FileRows file : files) {
            NameCache<Column> wanted = new NameCache<>(
                    file.file().name(), (name, place) -> matcher.find(name).filter(columns::contains));
            RecordReader reader = file.file().records().read(Records.Pass.PARENTS);
            List<Field> previous = null;
            for (InputRecord record = reader.next(); record != null; record = reader.next()) {
                List<Field> fields = new ArrayList<>();
                for (int i = 0; i < record.fields().size(); i++) {
                    Field field = record.fields().get(i);
                    if (wanted.find(i, field.name(), record.line()) != null) {
                        fields.add(field);
                    }
                }
                if (record.parseError() == null && !fields.equals(previous)) {
                    Row row = file.row(new InputRecord(record.line(), fields, null, ""));
                    if (row.parseError() == null) {
                        action.accept(row);
                    }
                    previous = fields;
                }
            }
        }
    }

    @Override
    public Rejects rejects(@Nullable String file, OutputStream out) throws IOException {
        return named(file).file().records().rejects(out);
    }

    @Override
    public void addDetected(@Nullable String file, RejectsOptions.Symbols inRejects, RejectsOptions options) {
        named(file).addDetected(inRejects, options);
    }

    /** What a rejects file with one empty row looks like, which shows its header or its brackets. */
    @Override
    public Object rejectsFormat(@Nullable String file) {
        return rejectsFormats.computeIfAbsent(requireNonNullElse(file, ""), unused -> {
            ByteArrayOutputStream sample = new ByteArrayOutputStream();
            try {
                Rejects rejects = rejects(file, sample);
                rejects.add("");
                rejects.flush();
            } catch (IOException impossible) {
                throw new UncheckedIOException(impossible);
            }
            return sample.toString(UTF_8).replace("\ufeff", "").replace("\r", "");
        });
    }

    private FileRows named(@Nullable String file) {
        return files.stream()
                .filter(rows -> file == null || rows.file().argument().equals(file))
                .findFirst()
                .orElseThrow();
    }

    private Position start(int index) {
        return new Position(index, files.get(index).file().records().read(pass));
    }
}
