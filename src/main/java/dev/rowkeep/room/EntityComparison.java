package dev.rowkeep.room;

import dev.rowkeep.room.Difference.Kind;
import dev.rowkeep.room.RoomSchema.Entity;
import dev.rowkeep.room.RoomSchema.Field;
import dev.rowkeep.room.RoomSchema.ForeignKey;
import dev.rowkeep.room.RoomSchema.Index;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Clause;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares one entity with its table by the rules of Room's TableInfo and FtsTableInfo. */
final class EntityComparison {
    /** Room makes up names with this prefix, and takes all of them for equal. */
    private static final String GENERATED_INDEX_PREFIX = "index_";

    /** A member of a set that Room compares. Two are the same to Room if their identities are equal. */
    private record Member(String name, Object identity, String description) {}

    private final Database database;
    private final Entity entity;
    private final StoredTable table;
    private final List<Difference> differences = new ArrayList<>();

    EntityComparison(Database database, Entity entity) {
        this.database = database;
        this.entity = entity;
        this.table = new StoredTable(database, entity.name());
        List<Field> columns = table.columns();
        if (columns.isEmpty()) {
            add(Kind.TABLE, null, entity.sql(), null);
            return;
        }
        compareColumns(columns);
        if (entity.fullText()) {
            differences.addAll(compare(
                    Kind.FTS_OPTION,
                    StoredTable.ftsOptions(entity.sql()),
                    StoredTable.ftsOptions(table.sql()),
                    EntityComparison::option));
            entity.syncTriggers().forEach(this::requireTrigger);
        } else {
            differences.addAll(
                    compare(Kind.FOREIGN_KEY, entity.foreignKeys(), table.foreignKeys(), EntityComparison::foreignKey));
            differences.addAll(compare(Kind.INDEX, entity.indexes(), table.indexes(), EntityComparison::index));
        }
        differences.sort(Difference.ORDER);
    }

    List<Difference> differences() {
        return differences;
    }

    /** Whether the table passes validation once Room has run its CREATE ... IF NOT EXISTS statements, as at version 0. */
    boolean isValidAfterCreation() {
        Set<Kind> creatable = EnumSet.of(Kind.TABLE, Kind.INDEX, Kind.TRIGGER);
        if (!differences.stream().allMatch(difference -> creatable.contains(difference.kind()))) {
            return false;
        }
        boolean isNew = differences.stream().anyMatch(difference -> difference.kind() == Kind.TABLE);
        if (isNew && isNameTaken(database, entity.name())) {
            return false;
        }
        List<Index> created = entity.indexes().stream()
                .filter(index -> !isNameTaken(database, index.name()))
                .toList();
        List<Index> indexes =
                Stream.concat(table.indexes().stream(), created.stream()).toList();
        return entity.fullText()
                || ((isNew || created.stream().noneMatch(this::hasDuplicates))
                        && compare(Kind.INDEX, entity.indexes(), indexes, EntityComparison::index)
                                .isEmpty());
    }

    /** Tables, views and indexes share their names. */
    static boolean isNameTaken(Database database, String name) {
        return database.hasRow(
                "SELECT 1 FROM main.sqlite_master WHERE type <> 'trigger' AND name = ? COLLATE NOCASE", Value.of(name));
    }

    private boolean hasDuplicates(Index index) {
        String complete = Sql.join(index.columns(), column -> Sql.quote(column) + " NOTNULL", " AND ");
        return index.unique()
                && database.hasRow("SELECT 1 FROM main." + Sql.quote(entity.name()) + " WHERE " + complete
                        + " GROUP BY " + Sql.quoteAll(index.columns()) + " HAVING count(*) > 1");
    }

    private void compareColumns(List<Field> columns) {
        Map<String, Field> extra = new HashMap<>();
        columns.forEach(column -> extra.put(column.name(), column));
        for (Field expected : entity.fields()) {
            Field found = extra.remove(expected.name());
            if (found == null) {
                add(Kind.COLUMN, expected.name(), expected.type(), null);
            } else if (!entity.fullText()) {
                compareColumn(expected, found);
            }
        }
        extra.forEach((name, column) -> add(Kind.COLUMN, name, null, column.type()));
    }

    private void compareColumn(Field expected, Field found) {
        Affinity affinity = Affinity.of(found.type());
        if (found.type().isEmpty()
                || affinity == Affinity.NUMERIC
                || !affinity.declaration().equals(expected.type())) {
            add(Kind.AFFINITY, expected.name(), expected.type(), found.type());
        }
        if (expected.notNull() != found.notNull()) {
            add(Kind.NOT_NULL, expected.name(), expected.notNull(), found.notNull());
        }
        if (expected.keyPosition() != found.keyPosition()) {
            add(Kind.PRIMARY_KEY, expected.name(), expected.keyPosition(), found.keyPosition());
        }
        String wanted = expected.defaultSql();
        if (wanted != null
                && !wanted.equals(found.defaultSql())
                && !withoutParentheses(wanted).equals(found.defaultSql())) {
            add(Kind.DEFAULT, expected.name(), wanted, found.defaultSql());
        }
    }

    /** Takes off a pair that encloses the whole text. Like Room, it also counts parentheses inside strings. */
    private static String withoutParentheses(String sql) {
        int depth = 0;
        for (int i = 0; i < sql.length(); i++) {
            depth += sql.charAt(i) == '(' ? 1 : sql.charAt(i) == ')' ? -1 : 0;
            if (depth <= 0) {
                return i > 0 && i == sql.length() - 1 ? sql.substring(1, i).strip() : sql;
            }
        }
        return sql;
    }

    private void requireTrigger(String sql) {
        Clause create = Clause.of(sql);
        int position = create.has(2, "IF", "NOT", "EXISTS") ? 5 : 2;
        String name = position < create.tokens().size()
                ? create.tokens().get(position).unquoted()
                : sql;
        if (!Trigger.exists(database, name)) {
            add(Kind.TRIGGER, name, sql, null);
        }
    }

    /** Compares two sets. A missing member and an extra one of the same name make one difference. */
    private <T> List<Difference> compare(Kind kind, List<T> expected, List<T> found, Function<T, Member> member) {
        List<Member> extra = without(found, expected, member);
        List<Difference> result = new ArrayList<>();
        for (Member missing : without(expected, found, member)) {
            Optional<Member> changed = extra.stream()
                    .filter(other -> other.name().equals(missing.name()))
                    .findFirst();
            changed.ifPresent(extra::remove);
            result.add(new Difference(
                    entity.name(),
                    kind,
                    missing.name(),
                    missing.description(),
                    changed.map(Member::description).orElse(null)));
        }
        extra.forEach(
                other -> result.add(new Difference(entity.name(), kind, other.name(), null, other.description())));
        return result;
    }

    private static <T> List<Member> without(List<T> items, List<T> others, Function<T, Member> member) {
        List<Object> known = others.stream().map(member).map(Member::identity).toList();
        return new ArrayList<>(items.stream()
                .map(member)
                .distinct()
                .filter(item -> !known.contains(item.identity()))
                .toList());
    }

    private static Member option(String text) {
        return new Member(text.substring(0, text.indexOf('=')), text, text);
    }

    private static Member foreignKey(ForeignKey key) {
        String columns = key.parentColumns().isEmpty() ? "" : " (" + String.join(", ", key.parentColumns()) + ")";
        return new Member(
                String.join(",", key.columns()),
                key,
                "REFERENCES " + key.parent() + columns + " ON UPDATE " + key.onUpdate() + " ON DELETE "
                        + key.onDelete());
    }

    private static Member index(Index index) {
        String name = index.name().startsWith(GENERATED_INDEX_PREFIX) ? GENERATED_INDEX_PREFIX : index.name();
        String terms = Sql.join(
                index.columns().size(),
                i -> index.columns().get(i) + (index.orders().get(i).equals("ASC") ? "" : " DESC"),
                ", ");
        return new Member(
                index.name(),
                List.of(name, index.unique(), index.columns(), index.orders()),
                (index.unique() ? "UNIQUE (" : "(") + terms + ")");
    }

    private void add(Kind kind, @Nullable String name, @Nullable Object expected, @Nullable Object found) {
        differences.add(new Difference(entity.name(), kind, name, expected, found));
    }
}
