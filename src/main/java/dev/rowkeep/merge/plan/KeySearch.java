package dev.rowkeep.merge.plan;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks for the columns that identify a table's rows, where the schema leaves that to the app. */
final class KeySearch {
    /** How sure it is that two rows with the same values in a key are one row. */
    enum Certainty {
        /** The values merely do not repeat. */
        POSSIBLE,
        LIKELY,
        /** A second row with the same values would be a fault, as with a GUID. */
        SURE
    }

    /** Columns whose values are unique in each file. A sure key stays one though the app has let a few repeat. */
    record Found(List<Column> columns, Certainty certainty, String evidence) {}

    private static final String GUID = "(.* )?(guid|uuid)";
    private static final Pattern UUID_TEXT = Pattern.compile("\\p{XDigit}{8}(-?\\p{XDigit}{4}){3}-?\\p{XDigit}{12}");
    private static final String OTHER_URL = ".*(image|icon|thumb|avatar|photo|referr|payment|next|top level|frame).*";

    /** A table with fewer rows may have one for each parent by chance. */
    private static final int FEWEST_ONE_TO_ONE = 5;

    /** A row with fewer columns may agree with another in half of them by chance. */
    private static final int FEWEST_COLUMNS = 4;

    private final TablePlan plan;
    private final Column id;
    private final TableValues stored;
    private final TableValues source;
    private final List<Column> references;
    private final boolean hasChildren;

    /** The references are the columns that are, or seem to be, ids of another table. */
    KeySearch(TablePlan plan, TableValues stored, TableValues source, List<Column> references, boolean hasChildren) {
        this.plan = plan;
        this.id = requireNonNull(plan.localId());
        this.stored = stored;
        this.source = source;
        this.references = references;
        this.hasChildren = hasChildren;
    }

    /** The best key that is at least so certain. */
    Optional<Found> find(Certainty least) {
        List<Found> candidates = plan.keys().isEmpty() ? candidates() : candidatesBesideGuid();
        return candidates.stream()
                .map(this::withCommonOrigin)
                .filter(found -> found.certainty().compareTo(least) >= 0)
                .sorted(Comparator.comparing(found -> found.certainty() == Certainty.POSSIBLE))
                .filter(found -> holdsIn(source, found) && holdsIn(stored, found))
                .findFirst();
    }

    /** Whether each file has one row, under one id and much alike. An app keeps its settings in such a row. */
    boolean isSingleRow() {
        return plan.keys().isEmpty()
                && !hasChildren
                && references.isEmpty()
                && (plan.compared().size() >= FEWEST_COLUMNS
                        || plan.findVersionColumn().isPresent())
                && source.count() == 1
                && stored.count() == 1
                && stored.sample(id).equals(source.sample(id))
                && (areAlike(0) || plan.findVersionColumn().isPresent());
    }

    /** Two events may share a time, while a repeated GUID or URL is a slip of the app. */
    private boolean holdsIn(TableValues values, Found key) {
        boolean isLenient =
                key.certainty() == Certainty.SURE && key.columns().stream().noneMatch(this::isEventTime);
        return isLenient ? values.isNearlyUnique(key.columns()) : values.isUnique(key.columns());
    }

    /** The candidates in the order of preference. They may yet repeat. */
    private List<Found> candidates() {
        List<Found> all = new ArrayList<>();
        List<Column> group =
                references.stream().filter(this::groupsRows).limit(1).toList();
        Optional<Column> single = references.stream()
                .filter(column -> isFilled(column) && !repeats(column))
                .findFirst();
        columns(this::isGuid).forEach(column -> all.add(new Found(List.of(column), Certainty.SURE, "a GUID")));
        if (plan.idsAreData()) {
            all.add(byId());
            return all;
        }
        columns(column -> NameWords.of(column).matches(".*identifier")
                        && isText(column)
                        && (isFilled(column) || !group.isEmpty()))
                .forEach(column -> all.add(new Found(with(group, column), Certainty.SURE, "an identifier")));
        List<Column> urls = columns(this::isUrl)
                .sorted(Comparator.comparing(column -> !NameWords.of(column).matches(".*ur[li]")))
                .toList();
        if (single.isPresent() && !urls.isEmpty() && !hasChildren && source.count() >= FEWEST_ONE_TO_ONE) {
            all.add(new Found(List.of(single.get()), Certainty.SURE, "one row for each parent"));
        }
        urls.forEach(column -> all.add(new Found(
                List.of(column),
                hasChildren || indexes().anyMatch(List.of(column)::equals) ? Certainty.SURE : Certainty.POSSIBLE,
                "a URL")));
        indexes()
                .filter(index -> index.stream().anyMatch(references::contains)
                        && index.stream()
                                .anyMatch(column -> isEventTime(column)
                                        || isUrl(column)
                                        || (NameWords.of(column).matches(".* url") && isText(column))))
                .forEach(index -> all.add(new Found(index, Certainty.SURE, "an index of the app")));
        columns(column -> isEventTime(column) && indexes().anyMatch(List.of(column)::equals) && !group.isEmpty())
                .forEach(column -> all.add(new Found(with(group, column), Certainty.SURE, "a parent and a time")));
        urls.forEach(column -> all.add(new Found(with(group, column), Certainty.POSSIBLE, "a URL")));
        columns(column -> NameWords.of(column).matches("e ?mail") && isFilled(column))
                .forEach(column -> all.add(new Found(List.of(column), Certainty.POSSIBLE, "an address")));
        columns(this::isName).forEach(column -> all.add(new Found(with(group, column), Certainty.POSSIBLE, "a name")));
        columns(column -> NameWords.of(column).isId() && source.count() >= FEWEST_ONE_TO_ONE && holdsUuids(column))
                .forEach(column -> all.add(new Found(List.of(column), Certainty.POSSIBLE, "one row for each UUID")));
        // A key of all the columns would find the same rows as no key.
        all.removeIf(found -> found.columns().containsAll(plan.compared()) && !hasChildren);
        return all;
    }

    /** Each device makes up its own GUID for a page that both have seen. */
    private List<Found> candidatesBesideGuid() {
        boolean onlyGuids = plan.keys().stream().allMatch(key -> key.size() == 1 && isGuid(key.get(0)));
        return columns(column ->
                        onlyGuids && hasChildren && NameWords.of(column).matches("ur[li]") && isUrl(column))
                .map(column -> new Found(List.of(column), Certainty.LIKELY, "a URL"))
                .toList();
    }

    /** Two devices may well write a row in the same second, but hardly one that is much alike too. */
    private Found byId() {
        List<Integer> common = commonRows().toList();
        boolean isSame = common.isEmpty()
                ? source.ids(id).stream().anyMatch(value -> value > Integer.MAX_VALUE)
                : 2 * common.stream().filter(this::areAlike).count() >= common.size();
        return new Found(List.of(id), isSame ? Certainty.LIKELY : Certainty.POSSIBLE, "times or random numbers");
    }

    /** Files that have the same name under the same id are copies of one, in which the name has stayed the same. */
    private Found withCommonOrigin(Found found) {
        Column last = found.columns().get(found.columns().size() - 1);
        boolean isShared = found.certainty() == Certainty.POSSIBLE
                && !last.equals(id)
                && (hasChildren || isUrl(last) || holdsUuids(last))
                && commonRows().anyMatch(row -> agree(last, row));
        return isShared
                ? new Found(found.columns(), Certainty.LIKELY, found.evidence() + " that both files have under one id")
                : found;
    }

    /** The rows of the source's sample whose id is stored too. */
    private Stream<Integer> commonRows() {
        List<Value> ids = source.sample(id);
        return IntStream.range(0, ids.size())
                .boxed()
                .filter(row -> stored.find(id, id, ids.get(row)).isPresent());
    }

    private boolean areAlike(int row) {
        List<Column> filled =
                columns(column -> !source.sample(column).get(row).isNull()).toList();
        return 2 * filled.stream().filter(column -> agree(column, row)).count() >= filled.size();
    }

    private boolean agree(Column column, int row) {
        return stored.find(column, id, source.sample(id).get(row))
                .equals(Optional.of(source.sample(column).get(row)));
    }

    private Stream<Column> columns(Predicate<Column> test) {
        return plan.compared().stream().filter(test);
    }

    private Stream<List<Column>> indexes() {
        return plan.indexedColumns().filter(plan.compared()::containsAll);
    }

    private boolean groupsRows(Column reference) {
        return isFilled(reference) && (repeats(reference) || source.count() == 1);
    }

    private boolean repeats(Column column) {
        return Stream.of(source, stored)
                .map(values -> values.sample(column))
                .anyMatch(sample -> Set.copyOf(sample).size() < sample.size());
    }

    private boolean isFilled(Column column) {
        return Collections.disjoint(
                source.sample(column), List.of(Value.NULL, Value.of(0), Value.of(-1), Value.of("")));
    }

    private boolean isText(Column column) {
        return mostAre(column, text -> true);
    }

    private boolean isGuid(Column column) {
        NameWords name = NameWords.of(column);
        return name.matches("guid|uuid")
                ? isText(column)
                : (name.matches("u?id")
                                || (name.matches(GUID)
                                        && name.likenessTo(NameWords.of(plan.name())) != NameWords.Likeness.NONE))
                        && holdsUuids(column);
    }

    private boolean holdsUuids(Column column) {
        return isFilled(column) && mostAre(column, UUID_TEXT.asMatchPredicate());
    }

    /** As name, or CategoryName in Categories. Many people have one last_name. */
    private boolean isName(Column column) {
        NameWords name = NameWords.of(column);
        boolean isOwn = name.matches("name|title|label|(company|user) ?name")
                || (name.matches(".* name")
                        && new NameWords(name.words().subList(0, name.words().size() - 1))
                                        .likenessTo(NameWords.of(plan.name()))
                                == NameWords.Likeness.SAME);
        return isOwn && isFilled(column);
    }

    private boolean isUrl(Column column) {
        return !NameWords.of(column).matches(OTHER_URL)
                && mostAre(column, text -> text.contains("://"))
                && isFilled(column);
    }

    private boolean isEventTime(Column column) {
        return !NameWords.of(column).isEditTime()
                && !references.contains(column)
                && source.sample(column).stream()
                        .allMatch(value -> value instanceof Value.Int number && TableValues.isTime(number.value()));
    }

    private boolean mostAre(Column column, Predicate<String> test) {
        List<Value> sample = source.sample(column);
        return 2
                        * sample.stream()
                                .filter(value -> value instanceof Value.Text text && test.test(text.value()))
                                .count()
                > sample.size();
    }

    private static List<Column> with(List<Column> group, Column column) {
        return Stream.concat(group.stream(), Stream.of(column)).toList();
    }
}
