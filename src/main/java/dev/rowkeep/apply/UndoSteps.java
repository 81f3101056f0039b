package dev.rowkeep.apply;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.json.JsonReader;
import dev.rowkeep.input.text.Lines;
import dev.rowkeep.input.text.TextSource;
import dev.rowkeep.sqlite.file.ScratchFile;
import dev.rowkeep.sqlite.file.SpillBuffer;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The steps of an undo file. They are applied from the last to the first, so they are copied to a scratch file. */
final class UndoSteps implements AutoCloseable {
    /**
     * The operations for one transaction of the run.
     *
     * @param tables the tables in which the run recorded every write
     * @param isConfirmed false if the run ended before it could mark the step as committed
     */
    public record Step(long number, List<String> tables, long offset, long operations, boolean isConfirmed) {}

    /** The first line. The triggers that the run left out must not fire during its undo either. */
    public record Header(List<String> skippedTriggers) {}

    /** An operation, and apart from it the {@link UndoOperation#orphanKeys()} that only an undo file has. */
    public record Line(InputRecord operation, List<String> orphanKeys) {}

    private static final int BUFFER_BYTES = 1 << 16;
    private static final List<Field.Kind> KINDS = List.of(Field.Kind.values());

    private final TextSource source;
    private final SpillBuffer copy = new SpillBuffer(BUFFER_BYTES);
    private final DataOutputStream out = new DataOutputStream(copy);
    private final Deque<Step> lastFirst = new ArrayDeque<>();

    /** The step whose end has not been read yet. */
    private @Nullable Step open;

    private long operations;

    UndoSteps(TextSource source) {
        this.source = source;
    }

    /** Empty if the source is no undo file. Fails for a version that this release does not know. */
    static Optional<Header> findHeader(TextSource source) {
        InputRecord first =
                JsonReader.isEmpty(source) ? null : JsonReader.open(source).next();
        Optional<Field> version = first == null ? Optional.empty() : find(first, UndoFormat.HEADER);
        if (version.isPresent() && !version.get().text().equals(Integer.toString(UndoFormat.VERSION))) {
            throw Failure.input(
                    source.name() + " is an undo file of version "
                            + version.get().text() + ", and this release reads version " + UndoFormat.VERSION,
                    "Apply it with the release of rowkeep that wrote it, or a later one.");
        }
        return version.map(known -> new Header(
                findList(requireNonNull(first), UndoFormat.SKIPPED_TRIGGERS).orElse(List.of())));
    }

    /** Reads the file, and returns its complete steps from the last to the first. */
    List<Step> read(Notices notices) {
        // A kill can cut the last line off anywhere, so a line without its end is not parsed.
        long wholeLines = 0;
        boolean isCutOff = false;
        for (Lines lines = new Lines(source); lines.next(); ) {
            isCutOff = !lines.isTerminated();
            wholeLines += isCutOff ? 0 : 1;
        }
        RecordReader reader = JsonReader.open(source);
        InputRecord line = reader.next();
        while (line != null && line.line() < wholeLines && (line = reader.next()) != null) {
            add(line);
        }
        if (open != null
                || lastFirst.isEmpty()
                || (isCutOff && lastFirst.getFirst().isConfirmed())) {
            notices.warn(
                    Warning.UNDO_STEP_SKIPPED,
                    source.name() + " ends in the middle of step " + (lastFirst.size() + 1)
                            + ", which is passed over. A run commits a step only after it has written all of it");
        }
        return List.copyOf(lastFirst);
    }

    /** Passes on the step's lines for as long as the reader returns true, and returns whether it always did. */
    boolean forEachLine(Step step, Predicate<Line> reader) {
        DataInputStream in = new DataInputStream(new BufferedInputStream(copy.readFrom(step.offset())));
        return ScratchFile.call(() -> {
            long left = step.operations();
            while (left > 0 && reader.test(readLine(in))) {
                left--;
            }
            return left == 0;
        });
    }

    @Override
    public void close() {
        ScratchFile.run(copy::close);
    }

    private void add(InputRecord line) {
        Step last = lastFirst.peekFirst();
        long number = lastFirst.size() + 1L;
        if (open != null && find(line, "op").isPresent()) {
            operations++;
            writeLine(line);
        } else if (open != null && isMark(line, UndoFormat.END, number)) {
            lastFirst.addFirst(new Step(number, open.tables(), open.offset(), operations, false));
            open = null;
        } else if (open == null && last != null && isMark(line, UndoFormat.COMMITTED, last.number())) {
            lastFirst.removeFirst();
            lastFirst.addFirst(new Step(last.number(), last.tables(), last.offset(), last.operations(), true));
        } else if (open == null && isMark(line, UndoFormat.BEGIN, number)) {
            List<String> tables = findList(line, UndoFormat.TABLES).orElseThrow(() -> damaged(line));
            open = new Step(
                    number,
                    last != null && last.tables().equals(tables) ? last.tables() : tables,
                    copy.size(),
                    0,
                    false);
            operations = 0;
        } else {
            throw damaged(line);
        }
    }

    private void writeLine(InputRecord line) {
        try {
            out.writeLong(line.line());
            out.writeInt(line.fields().size());
            for (Field field : line.fields()) {
                writeText(field.name());
                out.writeInt(KINDS.indexOf(field.kind()));
                writeText(field.text());
            }
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }

    private void writeText(String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static Line readLine(DataInputStream in) throws IOException {
        long number = in.readLong();
        List<Field> fields = new ArrayList<>();
        for (int count = in.readInt(); count > 0; count--) {
            fields.add(new Field(readText(in), KINDS.get(in.readInt()), readText(in)));
        }
        InputRecord line = new InputRecord(number, fields, null, "");
        List<String> orphanKeys = findList(line, UndoFormat.ORPHAN).orElse(List.of());
        fields.removeIf(field -> field.name().equals(UndoFormat.ORPHAN));
        return new Line(line, orphanKeys);
    }

    private static String readText(DataInputStream in) throws IOException {
        return new String(in.readNBytes(in.readInt()), UTF_8);
    }

    private static boolean isMark(InputRecord line, String mark, long step) {
        return find(line, mark)
                .filter(field -> field.text().equals(Long.toString(step)))
                .isPresent();
    }

    private static Optional<Field> find(InputRecord line, String name) {
        return line.fields().stream().filter(field -> field.name().equals(name)).findFirst();
    }

    private static Optional<List<String>> findList(InputRecord line, String name) {
        return find(line, name)
                .filter(field -> field.kind() == Field.Kind.ARRAY)
                .map(field -> JsonReader.members(field, line.line()).fields().stream()
                        .map(Field::text)
                        .toList());
    }

    private Failure damaged(InputRecord line) {
        return Failure.input(
                new Place(source.name(), line.line()) + ": the undo file is damaged: "
                        + requireNonNullElse(line.parseError(), "this line cannot stand here"),
                "Use the file as it was written. Apply several undo files one by one, the newest first.");
    }
}
