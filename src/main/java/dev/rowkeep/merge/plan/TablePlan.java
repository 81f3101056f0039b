package dev.rowkeep.merge.plan;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.RowPolicy;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How one table is merged. All columns are the database's.
 *
 * @param written false for a parent that is only matched, so that references to it can be translated
 * @param columns the columns that the source gives
 * @param localId a primary key whose values mean something only in their own file
 * @param chosenKey the columns of {@code --key}, if any
 * @param keys the keys that may find a stored row, in the order in which they are tried
 * @param compared the columns that must be equal in a row that no key identifies
 * @param stamped the columns that the database's triggers set, which are not compared
 * @param idsAreData whether the local ids are times or random numbers, which new rows keep
 * @param keyIsChosen whether {@code --key} names the table, if only to say that it has none
 * @param list null unless {@code --list} names the table, or it has a key of a parent and a position
 */
public record TablePlan(
        SharedTable table,
        boolean written,
        List<Column> columns,
        @Nullable Column localId,
        List<Column> chosenKey,
        List<List<Column>> keys,
        List<Column> compared,
        List<Column> stamped,
        List<Reference> references,
        boolean idsAreData,
        boolean keyIsChosen,
        TablePolicies.ForTable policies,
        @Nullable OrderedList list) {
    private static final Pattern NUMBER_TYPE = Pattern.compile("(?i)(|ANY|NUMERIC|NUMBER|DECIMAL) *(\\(.*)?");

    /** The names of the stamped columns and of those just added are given, since neither is compared. */
    static TablePlan of(
            SharedTable table,
            boolean written,
            List<Reference> references,
            MergeOptions options,
            Schema schema,
            List<String> stamps,
            List<String> added,
            Database source) {
        List<Column> columns = table.stored().writableColumns().stream()
                .filter(column -> table.findSourceSql(column).isPresent())
                .toList();
        List<String> typedKey = options.keyOf(schema, table.stored());
        boolean hasNone = typedKey.size() == 1
                && typedKey.get(0).equalsIgnoreCase(References.NONE)
                && table.findColumn(References.NONE).isEmpty();
        List<String> key = hasNone ? List.of() : typedKey;
        List<Column> primary = table.primaryKey();
        boolean isReference = references.stream().anyMatch(reference -> reference.overlaps(primary));
        // No index tells the engine that an R-Tree's id is a key.
        List<Column> chosen =
                key.isEmpty() && isReference && table.stored().findPrimaryKey().isEmpty()
                        ? primary
                        : chosenKey(table, key, columns);
        Column localId = primary.size() == 1
                        && !isReference
                        && !chosen.containsAll(primary)
                        && holdsIntegers(table, primary.get(0), source)
                ? primary.get(0)
                : null;
        List<List<Column>> keys = !chosen.isEmpty()
                ? List.of(chosen)
                : table.stored().identifyingKeys().stream()
                        .map(Key::columns)
                        .filter(own ->
                                columns.containsAll(own) && own.stream().noneMatch(column -> column.equals(localId)))
                        .toList();
        List<Column> stamped = columns.stream()
                .filter(column -> stamps.stream().anyMatch(name -> Sql.sameName(name, column.name())))
                .filter(column -> !primary.contains(column) && keys.stream().noneMatch(own -> own.contains(column)))
                .toList();
        List<Column> compared = columns.stream()
                .filter(column ->
                        !column.equals(localId) && !stamped.contains(column) && !added.contains(column.name()))
                .toList();
        TableValues values = new TableValues(source, table.source());
        boolean idsAreData = localId != null
                && !hasNone
                && table.source().findColumn(localId.name()).isPresent()
                && values.idsAreData(localId);
        return new TablePlan(
                        table,
                        written,
                        columns,
                        localId,
                        chosen,
                        keys,
                        compared,
                        stamped,
                        references,
                        idsAreData,
                        !typedKey.isEmpty(),
                        options.policies().of(table.stored(), columns, schema),
                        null)
                .withList(values);
    }

    /** Under {@code --list}, a position says nothing of which row is meant. */
    private TablePlan withList(TableValues source) {
        Column position = policies.position();
        if (position == null || position.equals(localId)) {
            return new TablePlan(
                    table,
                    written,
                    columns,
                    localId,
                    chosenKey,
                    keys,
                    compared,
                    stamped,
                    references,
                    idsAreData,
                    keyIsChosen,
                    policies,
                    OrderedList.findByKey(this, source).orElse(null));
        }
        return new TablePlan(
                table,
                written,
                columns,
                localId,
                chosenKey.contains(position) ? List.of() : chosenKey,
                keys.stream().filter(key -> !key.contains(position)).toList(),
                compared.stream().filter(column -> !column.equals(position)).toList(),
                stamped,
                references,
                idsAreData,
                keyIsChosen,
                policies,
                OrderedList.named(this, position, source));
    }

    public String name() {
        return table.name();
    }

    public Table stored() {
        return table.stored();
    }

    /** Whether the table has a local id that is a column, and not merely its rowid. */
    public boolean declaresLocalId() {
        return localId != null && !table.source().isRowidName(localId.name());
    }

    /** Whether the primary key is an integer that {@code --key} says is the same in both files. */
    boolean hasFixedIds() {
        return chosenKey.size() == 1 && chosenKey.equals(table.primaryKey()) && !isReference(chosenKey.get(0));
    }

    /** Whether an id of the source never comes to mean another row in the database. */
    public boolean hasLastingIds() {
        return idsAreData || hasFixedIds();
    }

    /** The list whose entries {@code --list} appends. */
    public Optional<OrderedList> findAppendedList() {
        return Optional.ofNullable(list).filter(OrderedList::appends);
    }

    /** Whether the table's only key has a position, in whose place {@code --list} compares the entries. */
    public boolean isMatchedByEntry() {
        return keys.isEmpty() && findAppendedList().filter(OrderedList::isKey).isPresent();
    }

    /** The columns that find a row which no key identifies. Two rows of different times are not the same row. */
    public List<Column> identifying() {
        List<Column> found = findAppendedList()
                .filter(OrderedList::isKey)
                .map(OrderedList::identity)
                .orElse(compared);
        return idsAreData
                ? Stream.concat(found.stream(), Stream.ofNullable(localId)).toList()
                : found;
    }

    boolean isReference(Column column) {
        return references.stream().anyMatch(reference -> reference.columns().contains(column));
    }

    /** The columns of each index that has no expression. */
    Stream<List<Column>> indexedColumns() {
        return stored().indexes().stream()
                .filter(index -> index.terms().stream().allMatch(term -> term.column() != null))
                .map(index -> index.terms().stream()
                        .map(term -> requireNonNull(term.column()))
                        .toList());
    }

    /** The column that is named like the time of a row's last change. */
    public Optional<Column> findEditTime() {
        return compared.stream()
                .filter(column -> NameWords.of(column).isEditTime())
                .findFirst();
    }

    /** The column that is named like the version of the app's schema. */
    public Optional<Column> findVersionColumn() {
        boolean holdsSettings =
                NameWords.of(name()).matches("(.* )?(meta|metadata|schema|version|settings?|config)( info)?");
        return compared.stream()
                .filter(column -> NameWords.of(column)
                        .matches(holdsSettings ? "ver|(.* )?version" : "ver|(schema|db|database) ?version"))
                .findFirst();
    }

    /** The key of a table that is shaped like one of names and values. */
    public Optional<Column> findSettingName() {
        return keys.stream()
                .filter(key -> key.size() == 1 && compared.size() <= 4)
                .map(key -> key.get(0))
                .findFirst();
    }

    Question.Answer keyOption(List<Column> key) {
        return new Question.Answer("--key", name() + "=" + ShellCommand.columnList(Column.names(key)), "");
    }

    /** How the engine is to upsert the table's rows. */
    public RowPolicy policy() {
        Optional<Column> version = Optional.ofNullable(policies.ifNewer());
        // A stamp stays the trigger's to set. Only the one that --if-newer reads goes along with a change.
        List<Column> touched = version.filter(stamped::contains).stream().toList();
        List<Column> kept = Stream.concat(keptColumns().stream(), stamped.stream())
                .filter(column -> !touched.contains(column))
                .toList();
        return new RowPolicy(
                quoted(chosenKey),
                /* wholeRow= */ false,
                policies.ifExists(),
                RowPolicy.IfMissing.INSERT,
                new RowPolicy.UpdateRules(
                        quoted(kept),
                        quoted(touched),
                        Column.names(version.stream().toList())),
                /* append= */ true,
                RowPolicy.Duplicates.FAIL,
                /* normalize= */ false,
                /* exactValues= */ true);
    }

    /** Those of {@code --keep}. A row that {@code --key} finds also keeps a primary key such as a UUID, as it would an id. */
    public List<Column> keptColumns() {
        List<Column> primary = table.primaryKey();
        boolean isOwn = localId == null
                && primary.size() == 1
                && references.stream().noneMatch(reference -> reference.overlaps(primary));
        boolean keepsPrimary = isOwn && !chosenKey.isEmpty() && !chosenKey.containsAll(primary);
        return Stream.concat(policies.keep().stream(), keepsPrimary ? primary.stream() : Stream.empty())
                .toList();
    }

    private static List<String> quoted(List<Column> columns) {
        return columns.stream().map(Column::quoted).toList();
    }

    private static List<Column> chosenKey(SharedTable table, List<String> names, List<Column> given) {
        List<Column> key = names.stream()
                .map(name ->
                        table.findColumn(name).orElseGet(() -> table.stored().column(name)))
                .distinct()
                .toList();
        for (Column column : key) {
            if (!given.contains(column)) {
                throw Failure.usage(
                        "--key names " + table.name() + "." + column.name()
                                + (column.isGenerated() ? ", a generated column" : ", which the source lacks"),
                        "Name stored columns that both files have.");
            }
        }
        return key;
    }

    /** A key that is declared NUMERIC, or not at all, counts if the source has only integers in it. */
    private static boolean holdsIntegers(SharedTable table, Column column, Database source) {
        return table.stored().rowid() == Table.Rowid.ALIAS
                || ((column.affinity() == Affinity.INTEGER
                                || NUMBER_TYPE.matcher(column.declaredType()).matches())
                        && !table.sourceHas(source, column, "typeof(%1$s) NOT IN ('integer', 'null')"));
    }
}
