package dev.rowkeep.merge.plan;

import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The words of a table's or a column's name, and what they suggest about its values.
 *
 * @param words in lower case, so that {@code artist_id} and {@code artistId} have the same
 */
public record NameWords(List<String> words) {
    /** How surely a column is named after a table, from the least. */
    enum Likeness {
        NONE,
        /** As nid and notes, or ship_via and shippers. */
        INITIAL,
        /** As photo and TripPhoto, or from_visit and moz_historyvisits. */
        LAST_WORD,
        /** As original_language_id and language, or artist_id and app_artist. */
        ENDING,
        /** As artist_id and artists. */
        SAME;

        boolean isAtLeast(Likeness other) {
            return compareTo(other) >= 0;
        }
    }

    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})");
    private static final Set<String> ID_WORDS = Set.of("id", "rowid", "fk", "ref", "key");
    private static final Pattern SHORT_ID = Pattern.compile("(?!paid|void|grid|bid|raid|acid|guid|uuid)[a-z]{1,2}id");
    private static final Pattern MEASURE = Pattern.compile(
            "(is|has|can|num|n|total|max|min|units) .*|(.* )?(count|cnt|total|sum"
                    + "|size|bytes|length|width|height|weight|duration|time|timestamp|at|created|added|date|year|month|week|day|days|hour|minute|minutes|seconds|age|qty"
                    + "|quantity|stock|amount|price|cost|score|points|rating|percent|level|priority|number|no|page|pages|flags?|type|version)");
    private static final Pattern POSITION = Pattern.compile(
            "(.* )?(position|pos|index|idx|ordinal|ord|ordering|seq|sequence|rank|step|sort)|(.*(sort|display|list|play|item|track) ?)?order");
    private static final Pattern OWN_TABLE =
            Pattern.compile("(parent|prev|previous|next|root|(in )?reply to|reports to)( ?id)?");
    private static final Pattern EDIT_TIME = Pattern.compile(
            "(.* )?(mod|mtime|(last)?modified|(last)?updated|edited|last (update|edit|visit|visited|played|access|used))( (at|on|time|date|secs|ms))?");

    public static NameWords of(String name) {
        return new NameWords(WORD_BREAK
                .splitAsStream(name)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList());
    }

    public static NameWords of(Column column) {
        return of(column.name());
    }

    /** Whether the name is "id", or has it as a word at one end: parent_id, parentId, PARENT_ID, but not paid. */
    public boolean isId() {
        return matches("(.* )?(id|rowid|fk)|id .*|parentid");
    }

    /** Also true of nid, created_by and ship_via. */
    boolean mayBeId() {
        return isId() || matches(SHORT_ID) || matches(".* (by|to|via|ref)|ref|owner");
    }

    /** Whether it is an id that says of what, as owner_id does and fk does not. */
    boolean namesItsSubject() {
        return !subject().isEmpty() && !matches(SHORT_ID);
    }

    /** Whether it names a count, a flag, a position or another number that is no id. */
    boolean isMeasure() {
        return !isId() && (matches(MEASURE) || isPosition() || isEditTime());
    }

    boolean isPosition() {
        return matches(POSITION);
    }

    boolean suggestsOwnTable() {
        return matches(OWN_TABLE);
    }

    /** Whether it names the time of a row's last change. */
    boolean isEditTime() {
        return matches(EDIT_TIME);
    }

    /** Whether the name of a setting is one such as "version" or "schemaVersion". */
    public static boolean namesVersion(Value setting) {
        return setting instanceof Value.Text name
                && of(name.value()).matches("((schema|db|database|data|model|.*compatible) ?)?version");
    }

    /** Whether the words, with a space between them, match the expression. */
    public boolean matches(String expression) {
        return String.join(" ", words).matches(expression);
    }

    /** How surely a column of this name is named after the table. */
    Likeness likenessTo(NameWords table) {
        List<String> subject = subject();
        String name = String.join("", subject);
        String tableName = String.join("", table.words);
        if (name.isEmpty() || tableName.isEmpty()) {
            return Likeness.NONE;
        }
        if (plurals(name).anyMatch(tableName::equals)
                || plurals(name.replaceFirst("id$", "")).anyMatch(tableName::equals)) {
            return Likeness.SAME;
        }
        boolean hasIdWord = subject.size() < words.size();
        if (hasIdWord
                && (endings(subject).flatMap(NameWords::plurals).anyMatch(tableName::equals)
                        || endings(table.words).anyMatch(ending -> plurals(name).anyMatch(ending::equals)))) {
            return Likeness.ENDING;
        }
        if (matches(SHORT_ID) || (matches(".* (by|to|via)") && subject.size() == 2)) {
            return tableName.startsWith(subject.size() == 1 ? name.substring(0, 1) : subject.get(0))
                    ? Likeness.INITIAL
                    : Likeness.NONE;
        }
        // A plural, as in unread_items, is a count. A word of three letters ends too many others.
        String last = subject.get(subject.size() - 1);
        boolean endsAgree = plurals(last)
                .anyMatch(last.length() > 3 ? tableName::endsWith : table.words.get(table.words.size() - 1)::equals);
        return endsAgree && !last.matches(".*[^su]s") && !isMeasure() ? Likeness.LAST_WORD : Likeness.NONE;
    }

    /** Whether a column of numbers is named after a table of this name. */
    boolean isNamedBy(Column column) {
        return column.affinity() != Affinity.TEXT && of(column).likenessTo(this).isAtLeast(Likeness.LAST_WORD);
    }

    /** Whether a table of this name adds to the other's name, as visit_source does to visits or to app_visits. */
    boolean continues(NameWords table) {
        return IntStream.range(1, words.size())
                .mapToObj(end -> String.join("", words.subList(0, end)))
                .flatMap(NameWords::plurals)
                .anyMatch(start -> endings(table.words).anyMatch(start::equals));
    }

    private boolean matches(Pattern pattern) {
        return pattern.matcher(String.join(" ", words)).matches();
    }

    private List<String> subject() {
        return words.stream().filter(word -> !ID_WORDS.contains(word)).toList();
    }

    /** What a table of such things may be called. */
    private static Stream<String> plurals(String noun) {
        String irregular =
                noun.endsWith("y") ? noun.substring(0, noun.length() - 1) + "ies" : noun.replace("person", "people");
        return Stream.of(noun, noun + "s", noun + "es", irregular, noun + "entity", noun + "table");
    }

    private static Stream<String> endings(List<String> words) {
        return IntStream.range(0, words.size()).mapToObj(i -> String.join("", words.subList(i, words.size())));
    }
}
