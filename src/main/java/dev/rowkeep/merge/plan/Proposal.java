package dev.rowkeep.merge.plan;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** What {@code --plan} finds out: how each table would be merged, and the options that it needs. */
public final class Proposal {
    /** A table, what happens to its rows if the settled questions are answered so, and its questions. */
    public record Section(String table, String description, Collection<Question> questions) {}

    private final Database database;
    private final Notices notices;
    private final Map<String, String> descriptions = new LinkedHashMap<>();

    /** By table and subject. Of several sources, the first that settles a question decides it. */
    private final Map<String, Map<String, Question>> questions = new HashMap<>();

    private final MergeOptions given;
    private MergeOptions options;
    private boolean hasExtraColumns;

    /** The tables that {@code --create} makes on the way are rolled back. */
    public Proposal(Database database, List<Database> sources, MergeOptions options, Notices notices) {
        this.database = database;
        this.notices = notices.once();
        this.given = options;
        this.options = options.with(List.of());
        options.checkNames(Schema.read(database), sources);
        // Which keys a table can have depends on its references, and how it is merged depends on both.
        Transaction uncommitted = Transaction.begin(database, Transaction.Lock.DEFERRED);
        try (uncommitted) {
            sources.forEach(source -> examine(source, this::askReferences));
            sources.forEach(source -> examine(source, this::askKey));
            sources.forEach(source -> examine(source, this::describe));
        }
    }

    /** The options that the user gave, and that belong in the file. */
    public List<Question.Answer> givenOptions() {
        List<Question.Answer> typed = new ArrayList<>();
        BiConsumer<String, String> add = (option, value) -> typed.add(new Question.Answer(option, value, ""));
        TablePolicies policies = given.policies();
        given.tables().forEach(name -> add.accept("--table", name));
        given.keys().forEach(pair -> add.accept("--key", pair.getKey() + "=" + pair.getValue()));
        given.references().forEach(pair -> add.accept("--reference", pair.getKey() + "=" + pair.getValue()));
        policies.orphans()
                .forEach(pair -> add.accept(
                        "--orphans",
                        pair.getKey() + "="
                                + Sql.fold(pair.getValue().literal()).replace("'", "")));
        policies.lists().forEach(name -> add.accept("--list", name));
        policies.ifExists()
                .forEach(pair -> add.accept(
                        "--if-exists",
                        (pair.getKey().isEmpty() ? "" : pair.getKey() + "=")
                                + Sql.fold(pair.getValue().name())));
        policies.ifNewer().forEach(name -> add.accept("--if-newer", name));
        policies.keep().forEach(name -> add.accept("--keep", name));
        if (policies.keepsValues()) {
            add.accept("--empty", "keep");
        }
        if (given.extraColumns() != ColumnRules.Extra.FAIL) {
            add.accept("--extra-columns", Sql.fold(given.extraColumns().name()));
        }
        if (given.create()) {
            add.accept("--create", "");
        }
        return typed;
    }

    public List<Section> sections() {
        List<Section> sections = new ArrayList<>();
        descriptions.forEach((table, text) -> sections.add(
                new Section(table, text, questions.getOrDefault(table, Map.of()).values())));
        return sections;
    }

    /** Whether a source has columns that the database lacks, and no option says what to do with them. */
    public boolean asksAboutColumns() {
        return hasExtraColumns && given.extraColumns() == ColumnRules.Extra.FAIL;
    }

    private void examine(Database source, BiConsumer<MergePlan, TablePlan> step) {
        MergePlan plan = new MergePlan(database, source, options, notices);
        hasExtraColumns |= !plan.extraColumns().isEmpty();
        plan.groups().stream()
                .flatMap(List::stream)
                .filter(TablePlan::written)
                .forEach(table -> step.accept(plan, table));
        options = given.with(questions.values().stream()
                .flatMap(table -> table.values().stream())
                .filter(Question::isSettled)
                .map(Question::likeliest)
                .toList());
    }

    private void add(Question question) {
        questions
                .computeIfAbsent(question.table(), table -> new LinkedHashMap<>())
                .merge(
                        question.subject(),
                        question,
                        (old, other) -> old.isSettled() || !other.isSettled() ? old : other);
    }

    private void askReferences(MergePlan plan, TablePlan table) {
        for (Reference reference : table.references()) {
            Column column = reference.columns().get(0);
            // The option would take the place of a compound key that has the column.
            boolean isAlone = table.references().stream()
                            .filter(other -> other.overlaps(reference.columns()))
                            .count()
                    == 1;
            if (isAlone
                    && reference.columns().size() == 1
                    && reference.hasParentTable()
                    && !plan.isTyped(table, column)) {
                SharedTable parent = plan.table(reference.parent()).table();
                String target = parent.primaryKey().equals(reference.parentColumns())
                        ? parent.asParent()
                        : parent.name() + "." + reference.parentColumns().get(0).name();
                add(Question.of(table, "--reference", nameOf(table, column) + "=" + target, "a foreign key", true));
            }
        }
        plan.suspects(table).forEach(suspect -> add(suspect.question()));
    }

    private void askKey(MergePlan plan, TablePlan table) {
        if (table.localId() == null || table.keyIsChosen() || table.stored().type() != Table.Type.TABLE) {
            return;
        }
        KeySearch search = plan.searchKey(table, plan.storedValues(table, "1"));
        Optional<KeySearch.Found> found = search.isSingleRow()
                ? Optional.of(new KeySearch.Found(
                        table.table().primaryKey(), KeySearch.Certainty.SURE, "one row of settings"))
                : search.find(KeySearch.Certainty.POSSIBLE);
        found.ifPresent(key -> {
            Question.Answer answer = table.keyOption(key.columns()).because(key.evidence());
            boolean isSettled = key.certainty() != KeySearch.Certainty.POSSIBLE;
            add(new Question(table.name(), "--key", List.of(answer), isSettled));
            for (List<Column> own : isSettled ? table.keys() : List.<List<Column>>of()) {
                add(Question.of(table, "--keep", nameOf(table, own.get(0)), "each file made its own", true));
            }
        });
    }

    private void describe(MergePlan plan, TablePlan table) {
        table.references().forEach(reference -> askOrphans(plan, table, reference));
        // What a column refers to does not matter while no ids change.
        plan.suspects(table)
                .filter(suspect -> !suspect.parents().isEmpty()
                        && suspect.parents().stream()
                                .allMatch(parent -> plan.table(parent).hasFixedIds()))
                .forEach(suspect -> questions
                        .getOrDefault(table.name(), new HashMap<>())
                        .remove(suspect.question().subject()));
        Optional<OrderedList> appended = askList(plan, table);
        askPolicy(plan, table);
        String ids = table.idsAreData()
                ? " Its ids are times or random numbers, and stay."
                : table.declaresLocalId() ? " New rows get the next ids." : table.hasFixedIds() ? " Its ids stay." : "";
        String keys = table.keys().stream()
                .map(key -> String.join(", ", Column.names(key)))
                .collect(joining(" or "));
        String matched = appended.filter(OrderedList::isKey)
                .map(list -> String.join(", ", Column.names(list.identity())))
                .orElse(keys.isEmpty() ? "all columns, so an edited row arrives as a new one" : keys);
        String compound = table.references().stream()
                .filter(reference -> reference.columns().size() > 1)
                .map(reference -> " (" + String.join(", ", Column.names(reference.columns()))
                        + ") follows its foreign key to " + reference.parent() + ".")
                .collect(joining());
        descriptions.putIfAbsent(table.name(), "matched by " + matched + "." + ids + compound);
    }

    /** Returns the list, if its entries are to be appended. */
    private Optional<OrderedList> askList(MergePlan plan, TablePlan table) {
        Optional<OrderedList> found =
                Optional.ofNullable(table.list()).or(() -> plan.findList(table, plan.storedValues(table, "1")));
        if (found.isEmpty() || found.get().appends() || table.policies().namesTable()) {
            return found.filter(OrderedList::appends);
        }
        OrderedList list = found.get();
        boolean isSettled =
                list.isKey() ? list.holdsIds(table) : table.indexedColumns().anyMatch(list.place()::equals);
        List<Question.Answer> answers = new ArrayList<>();
        answers.add(
                new Question.Answer("--list", nameOf(table, list.position()), "append the entries that a list lacks"));
        if (list.isKey()) {
            answers.add(new Question.Answer("--if-exists", table.name() + "=update", "or overwrite by position"));
        }
        add(new Question(table.name(), "--list", answers, isSettled));
        return found.filter(same -> isSettled);
    }

    private void askOrphans(MergePlan plan, TablePlan table, Reference reference) {
        Column column = reference.columns().get(0);
        if (reference.columns().size() > 1
                || !reference.hasParentTable()
                || table.policies().orphans().containsKey(column)) {
            return;
        }
        TablePlan parent = plan.table(reference.parent());
        boolean isDeclared = table.table().declaresReference(column);
        TableValues values = plan.sourceValues(table);
        long orphans = !isDeclared && parent.hasLastingIds()
                ? 0
                : values.count((reference.kind() == null ? "" : reference.kind().sql() + " AND ") + column.quoted()
                        + (isDeclared ? " NOTNULL" : " NOT IN (0, -1)") + " AND " + column.quoted() + " NOT IN (SELECT "
                        + reference.parentColumns().get(0).quoted() + " FROM "
                        + parent.table().source().quoted() + ")");
        if (orphans > 0) {
            Optional<String> none = Stream.of("0", "-1", "null")
                    .filter(value ->
                            (!isDeclared || value.equals("null")) && values.has(column.quoted() + " IS " + value))
                    .findFirst();
            String evidence = "the source lacks the parent of " + Counts.plural(orphans, "row");
            List<Question.Answer> answers = Stream.of(
                            none.orElse("skip"), isDeclared || !column.notNull() ? "null" : "0")
                    .distinct()
                    .map(value -> new Question.Answer("--orphans", nameOf(table, column) + "=" + value, evidence))
                    .toList();
            add(new Question(table.name(), "orphans of " + column.name(), answers, none.isPresent()));
        }
    }

    private void askPolicy(MergePlan plan, TablePlan table) {
        if (table.keys().isEmpty()
                || table.policies().namesTable()
                || !table.policies().overwrites()) {
            return;
        }
        TableValues rows = plan.sourceValues(table);
        boolean namesVersion = table.findSettingName()
                .filter(name -> rows.sample(name).stream().anyMatch(NameWords::namesVersion))
                .isPresent();
        if (namesVersion
                || (table.findVersionColumn().isPresent()
                        && table.findEditTime().isEmpty()
                        && rows.count() == 1)) {
            add(Question.of(table, "--if-exists", table.name() + "=skip", "it holds the schema's version", true));
        } else if (table.policies().ifNewer() == null) {
            table.findEditTime()
                    .ifPresent(column -> add(Question.of(
                            table,
                            "--if-newer",
                            nameOf(table, column),
                            "the later edit wins, not the source's",
                            false)));
        }
    }

    private static String nameOf(TablePlan table, Column column) {
        return table.name() + "." + column.name();
    }
}
