package dev.rowkeep.input.rows;

import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.cell.FileConventions;
import dev.rowkeep.input.cell.Lookahead;
import dev.rowkeep.input.format.InputFile;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.schema.Affinity;
import java.util.function.Consumer;
import java.util.function.Predicate;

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

    Place place(long line) {
        return new Place(name, line);
    }
}
