package dev.rowkeep.upsert;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Row;
import dev.rowkeep.sqlite.NormalizedKey;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.upsert.row.SeenRows;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.LookAlikeKeys;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Warns of a new row whose key only looks like that of a stored row, since the table then seems to have it twice. */
final class LookAlikeWarning {
    private static final int MOST_WARNINGS = 10;

    /** In a larger file, a few new ASCII keys are not worth reading all the stored ones. */
    private static final long MOST_FILE_BYTES = 32L << 20;

    private static final int MOST_UNCHECKED_ROWS = 1000;

    private record NewKey(Row row, KeyFinder finder, Tuple key) {}

    private final WrittenTable target;
    private final RowMatcher matcher;
    private final SeenRows seen;
    private final LookAlikeKeys.Form form;
    private final Notices notices;
    private final Map<KeyFinder, LookAlikeKeys> stored = new HashMap<>();
    private final List<NewKey> unchecked = new ArrayList<>();
    private boolean isWatching;
    private boolean isChecking;
    private int warnings;

    LookAlikeWarning(WrittenTable target, RowMatcher matcher, SeenRows seen, Notices notices) {
        // Reading all keys of a view or a virtual table may be slow.
        isWatching = target.isOrdinaryTable();
        this.target = target;
        this.matcher = matcher;
        this.seen = seen;
        this.notices = notices;
        // The loose form matters only beside rows that the input does not name.
        form = isWatching
                        && target.database()
                                .hasRow("SELECT 1 FROM " + target.table().quoted())
                ? LookAlikeKeys.Form.LOOSE
                : LookAlikeKeys.Form.NORMAL;
    }

    void check(Row row, Outcome outcome) {
        if (!isWatching
                || !(outcome instanceof Outcome.Inserted inserted)
                || !hasText(inserted.row().key())) {
            return;
        }
        Tuple key = inserted.row().key();
        KeyFinder finder = matcher.firstKey(row);
        if (finder == null || !finder.columns().equals(key.columns())) {
            return;
        }
        NewKey added = new NewKey(row, finder, key);
        checkDates(added);
        if (isChecking) {
            check(added, key.values());
            return;
        }
        unchecked.add(added);
        isChecking = !NormalizedKey.isAscii(key.values())
                || unchecked.size() == MOST_UNCHECKED_ROWS
                || (unchecked.size() == 1 && target.fileBytes() <= MOST_FILE_BYTES);
        if (isChecking) {
            unchecked.forEach(earlier -> check(earlier, key.values()));
            unchecked.clear();
        }
    }

    /** In a column that is declared to hold dates, the row would have matched. */
    private void checkDates(NewKey added) {
        KeyFinder finder = added.finder();
        for (Row spelled :
                finder.dates().hasDateColumn() ? List.<Row>of() : finder.dates().respell(added.row())) {
            for (StoredRow twin : finder.find(spelled, finder.columns())) {
                warn(
                        added,
                        "the stored " + Tuple.of(finder.columns(), twin::value).describe()
                                + " is the same moment. Only a column that is declared DATE or DATETIME matches such keys");
            }
        }
    }

    /** The latest key is already stored, but was not when the earlier ones were inserted. */
    private void check(NewKey added, List<Value> latest) {
        LookAlikeKeys keys = stored.computeIfAbsent(added.finder(), finder -> new LookAlikeKeys(target, finder, form));
        List<Value> given = added.key().values();
        List<StoredRow> twins = keys.findLookAlikes(given);
        keys.add(given);
        for (StoredRow twin : twins) {
            Tuple other = Tuple.of(added.key().columns(), twin::value);
            if (other.values().equals(latest)) {
                continue;
            }
            if (!isNormal(given) || !isNormal(other.values())) {
                warn(
                        added,
                        "a stored key looks the same. They differ in accents, spaces or invisible characters. To match such keys, add --normalize");
                return;
            }
            // An input that names both 007 and 7 shows that they are two things.
            if (!seen.contains(twin.address())) {
                warn(
                        added,
                        "the stored " + other.describe()
                                + " differs only in outer spaces, leading zeros or an apostrophe. If they are one thing, spell them alike");
                return;
            }
        }
    }

    private void warn(NewKey added, String although) {
        if (warnings++ < MOST_WARNINGS) {
            notices.warn(
                    Warning.LOOK_ALIKE_KEY,
                    added.row().describePlace() + ": " + added.key().describe() + " is a new row, although "
                            + although);
        } else if (isWatching) {
            isWatching = false;
            notices.warn(
                    Warning.LOOK_ALIKE_KEY,
                    "more keys look like stored ones. `rowkeep keys-check` lists those that differ in accents or spaces");
        }
    }

    private static boolean isNormal(List<Value> key) {
        return LookAlikeKeys.Form.NORMAL.of(key).equals(key);
    }

    private static boolean hasText(Tuple key) {
        for (Value value : key.values()) {
            if (value instanceof Value.Text) {
                return true;
            }
        }
        return false;
    }
}
