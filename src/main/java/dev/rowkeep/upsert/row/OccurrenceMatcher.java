package dev.rowkeep.upsert.row;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Address;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.KeyIndex;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The matching of {@code --duplicates each}: a row means the first stored row with its key that no earlier row has meant. */
final class OccurrenceMatcher implements RowUpsert.Matching {
    /** Up to so many rows with one key, passing over them again is cheaper than noting where to go on. */
    private static final int MOST_PASSED_OVER = 8;

    private final WrittenTable target;
    private final RowMatcher matcher;
    private final SeenRows seen;
    private final Notices notices;
    private final Map<KeyFinder, KeyIndex> resumeAt = new HashMap<>();

    /** Among several files: each key with the number of the first file that has it. Emptied by the warning. */
    private final Map<KeyFinder, KeyIndex> firstFile = new HashMap<>();

    private final List<String> files = new ArrayList<>();

    OccurrenceMatcher(WrittenTable target, RowMatcher matcher, SeenRows seen, Notices notices) {
        if (Address.find(target.table()).isEmpty()) {
            throw Failure.usage(
                    "--duplicates each cannot tell the rows of "
                            + target.table().name() + " apart, since it has no rowid",
                    "Write to the table behind it.");
        }
        this.target = target;
        this.matcher = matcher;
        this.seen = seen;
        this.notices = notices;
        for (KeyFinder key : matcher.matchKeys()) {
            resumeAt.put(key, KeyIndex.of(target.database(), key.terms()).createNow());
            firstFile.put(key, KeyIndex.of(target.database(), key.terms()).createNow());
        }
    }

    @Override
    public KeyMatch find(Row row) throws RowConflict {
        KeyFinder key = matcher.firstKey(row);
        if (key == null) {
            return matcher.find(row);
        }
        Tuple given = Cells.values(row, key.columns());
        StoredRow found = findUnmatched(key, row);
        for (Row spelled :
                found == null && key.dates().hasDateColumn() ? key.dates().respell(row) : List.<Row>of()) {
            found = found == null ? findUnmatched(key, spelled) : found;
        }
        KeyMatch match = new KeyMatch(key, found == null ? given : Tuple.of(key.columns(), found::value), found);
        if (found == null && seen.contains(match)) {
            throw new RowConflict(
                    Reason.DUPLICATE,
                    "an earlier new row with " + given.describe()
                            + " is a conflict, and this one would take its place in the order",
                    "Correct that row, and run the whole input again.");
        }
        if (row.file() != null) {
            warnOfSharedKey(row, row.file(), key, match.key());
        }
        return matcher.requireAgreement(row, match);
    }

    @Override
    public void afterInsert(RowAddress address) {
        matcher.afterInsert(address);
    }

    @Override
    public void afterExternalWrite() {
        matcher.afterExternalWrite();
    }

    private @Nullable StoredRow findUnmatched(KeyFinder key, Row row) throws RowConflict {
        Tuple given = Cells.values(row, key.columns());
        KeyIndex resume = requireNonNull(resumeAt.get(key));
        long from = resume.findFirst(given.values()).orElse(Long.MIN_VALUE);
        List<Column> wanted = matcher.columnsToRead(row);
        StoredRow found = null;
        RowAddress last = null;
        int passedOver = 0;
        try (Cursor rows = key.queryInOrder(row, wanted, from)) {
            while (found == null && rows.next()) {
                RowAddress address = RowAddress.read(rows, target.address().size());
                if (seen.contains(address)) {
                    last = address;
                    passedOver++;
                } else {
                    found = target.read(rows, wanted);
                }
            }
            if (found != null
                    && seen.hasUnreadRow()
                    && !Cells.equalStored(row, target.givenColumns(row), found)
                    && rows.next()) {
                throw new RowConflict(
                        Reason.AMBIGUOUS,
                        "several stored rows have " + given.describe()
                                + ", and an earlier line that could not be read may have meant one of them",
                        "Correct that line, and run the whole input again.");
            }
        }
        if (last != null && passedOver > MOST_PASSED_OVER && target.hasRowid()) {
            resume.remove(given.values(), from);
            resume.add(given.values(), last.rowid());
        }
        return found;
    }

    /** Two files with one key are often overlapping statements, whose common rows are then stored twice. */
    private void warnOfSharedKey(Row row, String file, KeyFinder key, Tuple given) {
        KeyIndex keys = firstFile.get(key);
        if (keys == null) {
            return;
        }
        if (files.lastIndexOf(file) < 0) {
            files.add(file);
        }
        long number = files.lastIndexOf(file);
        long first = keys.findFirst(given.values()).orElse(number);
        keys.add(given.values(), first);
        if (first != number) {
            firstFile.clear();
            notices.warn(
                    Warning.KEY_IN_TWO_FILES,
                    row.describePlace() + ": " + files.get((int) first) + " also has " + given.describe()
                            + ", and --duplicates each takes them for two rows. If the files overlap, use --whole-row, or import them one at a time");
        }
    }
}
