package dev.rowkeep.alter.recover;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowkeep.sqlite.Value;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Set;

/**
 * Finds the rows whose end lay on a bad page. SQLite reads the last page of a long row without any check, so it would
 * give such a row with wrong last bytes. {@link DamagedCopy} has filled those pages with a mark.
 */
record LostPageCheck(Charset encoding) {
    /** So many zeros before the page show that a blob really ends in zeros. */
    private static final int ZEROS_BEFORE = 4;

    private static final byte[] NO_BYTES = {};

    /** The values that take no bytes in a row. */
    private static final Set<Value> WITHOUT_BYTES = Set.of(
            Value.NULL, Value.of(0), Value.of(1), Value.of(0.0), Value.of(1.0), Value.of(""), Value.of(NO_BYTES));

    /** Whether the row is whole. A blob that really ends in zeros gets them back in place of the mark. */
    boolean restore(Value[] row) {
        for (int i = 0; i < row.length; i++) {
            byte[] bytes = row[i] instanceof Value.Text text
                    ? (text.isValid() ? text.value().getBytes(encoding) : text.utf8())
                    : row[i] instanceof Value.Blob blob ? blob.value() : NO_BYTES;
            String letters = bytes.length < DamagedCopy.LOST_MARK.length() ? "" : new String(bytes, ISO_8859_1);
            if (letters.contains(DamagedCopy.LOST_MARK)) {
                return false;
            }
            int start = letters.indexOf(DamagedCopy.ZERO_MARK);
            if (start >= 0) {
                return row[i] instanceof Value.Blob
                        && restoreZeros(bytes, start)
                        && Arrays.stream(row, i + 1, row.length).allMatch(WITHOUT_BYTES::contains);
            }
        }
        return true;
    }

    private static boolean restoreZeros(byte[] blob, int start) {
        if (start < ZEROS_BEFORE
                || !Arrays.equals(blob, start - ZEROS_BEFORE, start, new byte[ZEROS_BEFORE], 0, ZEROS_BEFORE)) {
            return false;
        }
        Arrays.fill(blob, start, blob.length, (byte) 0);
        return true;
    }
}
