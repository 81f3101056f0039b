package dev.rowkeep.input.format;

import dev.rowkeep.input.InputRecord;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One pass over the records of a file. */
public interface RecordReader {
    /** The next record, or null at the end. */
    @Nullable
    InputRecord next();

    /** False if a pipe has paused here. */
    boolean arrivesSoon();

    /** How much has been read, from 0 to 1; 0 if the size is unknown. Thread-safe. */
    double fractionRead();

    /** This pass, with each record that has fields changed. */
    default RecordReader changing(UnaryOperator<InputRecord> change) {
        RecordReader records = this;
        return new RecordReader() {
            @Override
            public @Nullable InputRecord next() {
                InputRecord record = records.next();
                return record == null || record.parseError() != null ? record : change.apply(record);
            }

            @Override
            public boolean arrivesSoon() {
                return records.arrivesSoon();
            }

            @Override
            public double fractionRead() {
                return records.fractionRead();
            }
        };
    }
}
