package dev.rowkeep.merge;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.merge.plan.NameWords;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Tuple;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Warns where the source's row wins, and the stored one may have been the better. Each kind is said once for a table. */
final class OverwriteWarnings {
    private final TablePlan plan;
    private final boolean hasBase;
    private final Notices notices;
    private final Set<Column> unique = new HashSet<>();
    private final Set<Column> versions = new HashSet<>();
    private final @Nullable Column settingName;
    private @Nullable Column editTime;

    /** With a base, the user has chosen the winner, and neither {@code --if-newer} nor {@code --if-exists} is allowed. */
    OverwriteWarnings(TablePlan plan, boolean hasBase, Notices notices) {
        this.hasBase = hasBase;
        this.plan = plan;
        this.notices = notices;
        plan.stored().keys().forEach(key -> unique.addAll(key.columns()));
        plan.findVersionColumn().ifPresent(versions::add);
        settingName = plan.findSettingName().orElse(null);
        editTime =
                hasBase || plan.policies().ifNewer() != null || plan.policies().namesTable()
                        ? null
                        : plan.findEditTime().orElse(null);
    }

    void check(SourceRow row, List<Change> changes) {
        for (Change change : changes) {
            Column column = change.column();
            if (change.to().isNull() && unique.remove(column)) {
                notices.warn(
                        Warning.VALUE_ERASED,
                        "a NULL of the source erases " + describe(change)
                                + ", which is in a unique key. --empty keep leaves stored values");
            } else if ((settingName != null && NameWords.namesVersion(row.value(settingName)))
                    || versions.remove(column)) {
                notices.warn(
                        Warning.VERSION_OVERWRITTEN,
                        describe(change) + " becomes " + change.to().literal()
                                + ", and seems to be the version of the schema, which a merge leaves as it is. To keep it, add "
                                + (hasBase
                                        ? ShellCommand.option("--keep", plan.name() + "." + column.name())
                                        : ShellCommand.option("--if-exists", plan.name() + "=skip")));
            } else if (column.equals(editTime) && isEarlier(change.to(), change.from())) {
                editTime = null;
                notices.warn(
                        Warning.NEWER_OVERWRITTEN,
                        "rows of " + plan.name() + " are overwritten by older ones. To keep the later edit, add "
                                + ShellCommand.option("--if-newer", plan.name() + "." + column.name()));
            }
        }
    }

    private String describe(Change change) {
        return Tuple.describe(List.of(plan.name() + "." + change.column().name()), List.of(change.from()));
    }

    /** Texts count only if they are dates that start with the year. */
    private static boolean isEarlier(Value given, Value stored) {
        if (given instanceof Value.Text first && stored instanceof Value.Text second) {
            return first.value().matches("\\d{4}-.*") && first.value().compareTo(second.value()) < 0;
        }
        return given instanceof Value.Int first && stored instanceof Value.Int second && first.value() < second.value();
    }
}
