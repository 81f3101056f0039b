package dev.rowkeep.input.rows;

import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.cell.FileConventions;
import dev.rowkeep.input.cell.Lookahead;
import dev.rowkeep.input.format.InputFile;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.schema.Affinity;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * A file whose layout is known.
 *
 * @param argument the file as the user named it
 * @param name what messages call it
 */
record OpenFile(String argument, String name, Records records, FileConventions conventions) {
    static OpenFile open(String argument, InputFile file, TableHints hints) {
        Records records = file.open(hints);
        Predicate<String> isTextColumn = field -> hints.findColumn(field)
                .filter(column -> column.affinity() == Affinity.TEXT)
                .isPresent();
        return new OpenFile(
                argument,
                file.name(),
                records,
                new FileConventions(
                        hints.rules(),
                        records.pointMayGroup(),
                        isTextColumn,
                        consumer -> lookAhead(records, consumer)));
    }

    /** Starts a pass that hands each record to the consumer. */
    static Lookahead.Pass lookAhead(Records records, Consumer<InputRecord> consumer) {
        RecordReader reader = records.read(Records.Pass.LOOK_AHEAD);
        return new Lookahead.Pass() {
            private boolean ended;

            @Override
            public boolean previewNext(boolean waits) {
                if (ended || !(waits || reader.arrivesSoon())) {
                    return false;
                }
                InputRecord record = reader.next();
                if (record == null) {
                    ended = true;
                    return false;
                }
                consumer.accept(record);
                return true;
            }
        };
    }

    /**
     * This file with other names in its header, and with each record that has fields changed.
     *
     * @param detected adds what the change has found out about the file
     */
    OpenFile changed(
            Consumer<RejectsOptions> detected,
            UnaryOperator<List<String>> names,
            BiFunction<Records.Pass, InputRecord, InputRecord> change) {
        return new OpenFile(argument, name, new ChangedRecords(records, detected, names, change), conventions);
    }

    Place place(long line) {
        return new Place(name, line);
    }

    private record ChangedRecords(
            Records records,
            Consumer<RejectsOptions> detected,
            UnaryOperator<List<String>> names,
            BiFunction<Records.Pass, InputRecord, InputRecord> change)
            implements Records {
        @Override
        public Optional<Header> findHeader() {
            return records.findHeader().map(header -> new Header(names.apply(header.names()), header.line()));
        }

        @Override
        public boolean pointMayGroup() {
            return records.pointMayGroup();
        }

        @Override
        public boolean hasLines() {
            return records.hasLines();
        }

        @Override
        public RecordReader read(Pass pass) {
            return records.read(pass).changing(record -> change.apply(pass, record));
        }

        @Override
        public RowSource.Rejects rejects(OutputStream out) throws IOException {
            return records.rejects(out);
        }

        @Override
        public void addDetected(RejectsOptions.Symbols inRejects, RejectsOptions options) {
            records.addDetected(inRejects, options);
            detected.accept(options);
        }
    }
}
