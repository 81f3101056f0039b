package dev.rowkeep.upsert.run;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.NormalizedKey;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.LookAlikeKeys;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Warns of a new row whose key only looks like that of a stored row, since the table then seems to have it twice. */
public final class LookAlikeWarning {
    private static final int MOST_WARNINGS = 10;

    /** In a larger file, a few new ASCII keys are not worth reading all the stored ones. */
    private static final long MOST_FILE_BYTES = 32L << 20;

    private static final int MOST_UNCHECKED_ROWS = 1000;

    private record NewKey(Row row, KeyFinder finder, Tuple key) {}

    private final WrittenTable target;
    private final RowMatcher matcher;
    private final Notices notices;
    private final Map<KeyFinder, LookAlikeKeys> stored = new HashMap<>();
    private final List<NewKey> unchecked = new ArrayList<>();
    private boolean isWatching;
    private boolean isChecking;
    private int warnings;

    /** A key of which no stored value has a look-alike, so that a new ASCII value needs no search. */
    private @Nullable List<Column> normalKey;

    public LookAlikeWarning(WrittenTable target, RowMatcher matcher, RowPolicy policy, Notices notices) {
        // Under --normalize no such row is inserted, and reading all keys of a view or a virtual table may be slow.
        isWatching = !policy.normalize() && target.isOrdinaryTable();
        this.target = target;
        this.matcher = matcher;
        this.notices = notices;
    }

    public void check(Row row, Outcome outcome) {
        if (!isWatching
                || !(outcome instanceof Outcome.Inserted inserted)
                || !hasText(inserted.row().key())) {
            return;
        }
        Tuple key = inserted.row().key();
        boolean isAscii = NormalizedKey.isAscii(key.values());
        if (isAscii && key.columns().equals(normalKey)) {
            return;
        }
        KeyFinder finder = matcher.firstKey(row);
        if (finder == null || !finder.columns().equals(key.columns())) {
            return;
        }
        unchecked.add(new NewKey(row, finder, key));
        isChecking = isChecking
                || !isAscii
                || unchecked.size() == MOST_UNCHECKED_ROWS
                || (unchecked.size() == 1 && target.fileBytes() <= MOST_FILE_BYTES);
        if (isChecking) {
            unchecked.forEach(added -> check(added, key.values()));
            unchecked.clear();
        }
    }

    /** The latest key is already stored, but was not when the earlier ones were inserted. */
    private void check(NewKey added, List<Value> latest) {
        LookAlikeKeys keys = stored.computeIfAbsent(added.finder(), finder -> new LookAlikeKeys(target, finder));
        List<Value> given = added.key().values();
        List<Value> normal = LookAlikeKeys.normalize(given);
        boolean hasTwin = (!normal.equals(given) && keys.isStored(normal))
                || keys.findOthers(normal).stream().anyMatch(other -> !other.equals(given) && !other.equals(latest));
        keys.add(given);
        normalKey = keys.areAllNormal() ? added.key().columns() : null;
        if (hasTwin && warnings++ < MOST_WARNINGS) {
            notices.warn(
                    Warning.LOOK_ALIKE_KEY,
                    added.row().describePlace() + ": " + added.key().describe()
                            + " is a new row, although a stored key looks the same. They differ in accents, spaces or invisible characters. To match such keys, add --normalize");
        } else if (hasTwin && isWatching) {
            isWatching = false;
            notices.warn(
                    Warning.LOOK_ALIKE_KEY, "more keys look like stored ones. `rowkeep keys-check` lists them all");
        }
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
