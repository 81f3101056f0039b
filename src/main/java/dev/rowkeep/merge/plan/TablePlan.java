package dev.rowkeep.merge.plan;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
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
        List<Reference> references) {
    private static final Pattern NUMBER_TYPE = Pattern.compile("(?i)(|ANY|NUMERIC|NUMBER|DECIMAL) *(\\(.*)?");

    /** The names of the stamped columns and of those just added are given, since neither is compared. */
    static TablePlan of(
            SharedTable table,
            boolean written,
            List<Reference> references,
            List<String> key,
            List<String> stamps,
            List<String> added,
            Database source) {
        List<Column> columns = table.stored().writableColumns().stream()
                .filter(column -> table.findSourceSql(column).isPresent())
                .toList();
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
        return new TablePlan(table, written, columns, localId, chosen, keys, compared, stamped, references);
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

    /** How the engine is to upsert the table's rows. */
    public RowPolicy policy(MergeOptions options) {
        Optional<Column> version = findVersionColumn(options);
        // A stamp stays the trigger's to set. Only the one that --if-newer reads goes along with a change.
        List<Column> touched = version.filter(stamped::contains).stream().toList();
        List<Column> kept = Stream.concat(keptColumns().stream(), stamped.stream())
                .filter(column -> !touched.contains(column))
                .toList();
        return new RowPolicy(
                quoted(chosenKey),
                options.ifExists(),
                RowPolicy.IfMissing.INSERT,
                new RowPolicy.UpdateRules(
                        quoted(kept), quoted(touched), version.map(Column::name).orElse(null)),
                /* append= */ true,
                RowPolicy.Duplicates.FAIL,
                /* normalize= */ false,
                /* exactValues= */ true);
    }

    /** A row that {@code --key} finds keeps a primary key such as a UUID, just as it would keep its id. */
    public List<Column> keptColumns() {
        List<Column> primary = table.primaryKey();
        boolean isOwn = localId == null
                && primary.size() == 1
                && references.stream().noneMatch(reference -> reference.overlaps(primary));
        return isOwn && !chosenKey.isEmpty() && !chosenKey.containsAll(primary) ? primary : List.of();
    }

    /** The column of {@code --if-newer}, if both versions of the table have it. */
    Optional<Column> findVersionColumn(MergeOptions options) {
        return Optional.ofNullable(options.ifNewer())
                .flatMap(stored()::findColumn)
                .filter(columns::contains);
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
