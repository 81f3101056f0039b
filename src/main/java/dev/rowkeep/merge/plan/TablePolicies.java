package dev.rowkeep.merge.plan;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.RowPolicy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The options that say what happens to the rows of some tables. Names are as typed.
 *
 * @param ifExists pairs of a table, or "" for all tables, and an action.
 * @param ifNewer each a COLUMN or a TABLE.COLUMN, like those of keep
 * @param keepsValues whether no NULL erases a stored value
 * @param lists each a TABLE.POSITION
 * @param orphans pairs of CHILD.COLUMN and the value for a row whose parent the source lacks
 */
public record TablePolicies(
        List<Map.Entry<String, RowPolicy.IfExists>> ifExists,
        List<String> ifNewer,
        List<String> keep,
        boolean keepsValues,
        List<String> lists,
        List<Map.Entry<String, Value>> orphans) {
    /** In place of a value for {@code --orphans}, says that such rows are left out. */
    public static final Value SKIP = Value.of("skip");

    /**
     * What the options say of one table.
     *
     * @param namesTable whether {@code --if-exists} names this very table
     */
    public record ForTable(
            RowPolicy.IfExists ifExists,
            boolean namesTable,
            @Nullable Column ifNewer,
            List<Column> keep,
            boolean keepsValues,
            @Nullable Column position,
            Map<Column, Value> orphans) {
        public boolean overwrites() {
            return ifExists == RowPolicy.IfExists.UPDATE || ifExists == RowPolicy.IfExists.REPLACE;
        }
    }

    /** The columns are those that both files have. */
    ForTable of(Table table, List<Column> columns, Schema schema) {
        Optional<RowPolicy.IfExists> own = ownAction(table, schema);
        Function<String, Stream<Column>> qualified = typed -> QualifiedColumn.find(typed, schema).stream()
                .filter(found -> found.table().name().equals(table.name()))
                .flatMap(found -> Names.find(columns, Column::name, found.column()).stream());
        Function<String, Stream<Column>> plain = typed -> Names.find(columns, Column::name, typed).stream();
        Map<Column, Value> replacements = new HashMap<>();
        orphans.forEach(
                pair -> qualified.apply(pair.getKey()).forEach(column -> replacements.put(column, pair.getValue())));
        Column version = only("--if-newer", table, ifNewer.stream().flatMap(qualified));
        return new ForTable(
                own.or(() -> actions(String::isEmpty).reduce((first, second) -> second))
                        .orElse(RowPolicy.IfExists.UPDATE),
                own.isPresent(),
                version != null
                        ? version
                        : only("--if-newer", table, ifNewer.stream().flatMap(plain)),
                keptNames(List.of(schema)).stream()
                        .flatMap(typed -> Stream.concat(qualified.apply(typed), plain.apply(typed)))
                        .toList(),
                keepsValues,
                only("--list", table, lists.stream().flatMap(qualified)),
                replacements);
    }

    /** The names of {@code --keep}, whose values may be lists. */
    List<String> keptNames(List<Schema> schemas) {
        return keep.isEmpty()
                ? keep
                : Names.split(
                        keep,
                        schemas.stream().flatMap(QualifiedColumn::spellings).toList());
    }

    private Optional<RowPolicy.IfExists> ownAction(Table table, Schema schema) {
        return actions(name -> !name.isEmpty() && schema.isNameOf(name, table.name()))
                .distinct()
                .reduce((first, second) -> {
                    throw Failure.usage("--if-exists gives two actions for " + table.name(), "Remove one of them.");
                });
    }

    private Stream<RowPolicy.IfExists> actions(Predicate<String> table) {
        return ifExists.stream().filter(pair -> table.test(pair.getKey())).map(Map.Entry::getValue);
    }

    private static @Nullable Column only(String option, Table table, Stream<Column> named) {
        List<Column> columns = named.distinct().toList();
        if (columns.size() > 1) {
            throw Failure.usage(
                    option + " names more than one column of " + table.name() + ": "
                            + String.join(", ", Column.names(columns)),
                    "Choose one, as in "
                            + ShellCommand.option(
                                    option, table.name() + "." + columns.get(0).name()) + ".");
        }
        return columns.isEmpty() ? null : columns.get(0);
    }
}
