package dev.rowkeep.merge.plan;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Integer columns that no foreign key covers, but whose names say that they hold ids. */
public final class UndeclaredReferences {
    private record Suspect(String table, String column, String parent) {
        String option() {
            return "--reference " + Suggestions.shellWord(table + "." + column + "=" + parent);
        }
    }

    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})");
    private static final Set<String> ID_WORDS = Set.of("id", "rowid", "fk", "ref", "key");

    /** As in original_language_id and language, or artist_id and app_artist. */
    private static final int SAME_ENDING = 1;

    private static final int SAME_NAME = 2;

    private final List<Suspect> suspects = new ArrayList<>();
    private final List<String> others = new ArrayList<>();

    /** Looks at a table's columns that are not known to be references, nor known not to be. */
    void examine(TablePlan plan, Set<Column> decided, Collection<SharedTable> tables, Database source) {
        for (Column column : plan.columns()) {
            boolean isOwnId = plan.table().primaryKey().equals(List.of(column));
            if (decided.contains(column)
                    || (isOwnId && (plan.localId() == null || closeness(column, plan.table()) == SAME_NAME))) {
                continue;
            }
            Optional<SharedTable> parent = tables.stream()
                    .filter(table -> table.primaryKey().size() == 1
                            && closeness(column, table) >= (isOwnId ? SAME_NAME : SAME_ENDING))
                    .max(Comparator.comparingInt(table -> closeness(column, table)));
            if (parent.isPresent() && (hasIntegers(plan, column, source) || hasIdsInOtherForm(plan, column, source))) {
                suspects.add(
                        new Suspect(plan.name(), column.name(), parent.get().name()));
            } else if (!isOwnId && isNamedLikeAnId(column) && hasIntegers(plan, column, source)) {
                others.add(plan.name() + "." + column.name());
            }
        }
    }

    /** The tables that the columns are named after. */
    List<String> parents() {
        return suspects.stream().map(Suspect::parent).toList();
    }

    /** Fails if a column is named after a table whose ids changed, and warns of the columns that name no table. */
    public void check(Predicate<String> idsChanged, Notices notices) {
        List<Suspect> unsafe = suspects.stream()
                .filter(suspect -> idsChanged.test(suspect.parent()))
                .toList();
        if (!unsafe.isEmpty()) {
            Suspect first = unsafe.get(0);
            throw Failure.usage(
                    first.table() + "." + first.column() + " seems to refer to " + first.parent()
                            + ", whose ids would change, but no foreign key says so"
                            + (unsafe.size() > 1 ? ". The same holds for " + (unsafe.size() - 1) + " more" : ""),
                    "Nothing was written. Add the following, with =none at the end for a column that is no reference:\n"
                            + unsafe.stream().map(Suspect::option).collect(joining("\n")));
        }
        if (!others.isEmpty()) {
            notices.warn(
                    Warning.UNDECLARED_REFERENCE,
                    String.join(", ", others)
                            + (others.size() == 1 ? " is named like an id, and is" : " are named like ids, and are")
                            + " copied without translation. Say which table is meant with --reference "
                            + Suggestions.shellWord(others.get(0) + "=TABLE") + ", or =none");
        }
    }

    private static boolean hasIntegers(TablePlan plan, Column column, Database source) {
        return column.affinity() != Affinity.TEXT && plan.table().sourceHas(source, column, "typeof(%1$s) = 'integer'");
    }

    /** A file that was made from CSV or from a data frame may hold its ids as '7' or 7.0. */
    private static boolean hasIdsInOtherForm(TablePlan plan, Column column, Database source) {
        return isNamedLikeAnId(column)
                && plan.table().sourceHas(source, column, "%1$s IS NOT NULL")
                && !plan.table().sourceHas(source, column, "CAST(%1$s AS INTEGER) <> %1$s COLLATE BINARY");
    }

    /** Whether the name is "id", or ends in it as a word: parent_id, parentId, PARENT_ID, but not paid. */
    public static boolean isNamedLikeAnId(Column column) {
        List<String> words = words(column.name());
        return !words.isEmpty()
                && (List.of("id", "rowid", "fk").contains(words.get(words.size() - 1))
                        || words.get(0).equals("id")
                        || column.name().equalsIgnoreCase("parentid"));
    }

    /** How surely a column is named after a table; 0 if not at all. */
    private static int closeness(Column column, SharedTable table) {
        List<String> words = words(column.name());
        List<String> subject =
                words.stream().filter(word -> !ID_WORDS.contains(word)).toList();
        List<String> tableWords = words(table.name());
        String name = String.join("", subject);
        String tableName = String.join("", tableWords);
        if (name.isEmpty()) {
            return 0;
        }
        if (isSameNoun(name, tableName) || isSameNoun(name.replaceFirst("id$", ""), tableName)) {
            return SAME_NAME;
        }
        boolean endsAgree = subject.size() < words.size()
                && (endings(subject).anyMatch(ending -> isSameNoun(ending, tableName))
                        || endings(tableWords).anyMatch(ending -> isSameNoun(name, ending))
                        || table.primaryKey().stream().anyMatch(key -> Sql.sameName(key.name(), column.name())));
        return endsAgree ? SAME_ENDING : 0;
    }

    private static boolean isSameNoun(String singular, String noun) {
        return List.of(
                        singular,
                        singular + "s",
                        singular + "es",
                        singular.replaceFirst("y$", "ies"),
                        singular.replaceFirst("person$", "people"),
                        singular + "entity",
                        singular + "table")
                .contains(noun);
    }

    private static Stream<String> endings(List<String> words) {
        return IntStream.range(0, words.size()).mapToObj(i -> String.join("", words.subList(i, words.size())));
    }

    private static List<String> words(String name) {
        return WORD_BREAK
                .splitAsStream(name)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }
}
