package dev.rowkeep.write.statement;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Follows triggers and foreign key actions through the schema, to tell how far a write to one table can reach. */
public final class WriteEffects {
    private static final int FIRST_TOKEN_OF_EVENT = 3;

    private WriteEffects() {}

    /** Whether one of these writes to a row may lead to another write to the same table. In doubt it may. */
    public static boolean mayWriteTableAgain(WrittenTable target, Trigger.Event... events) {
        Table table = target.table();
        Queue<String> reached = new ArrayDeque<>(nextTables(target.schema(), table, List.of(events), true));
        Set<String> visited = new HashSet<>();
        while (!reached.isEmpty()) {
            String name = reached.remove();
            if (Sql.sameName(name, table.name()) || table.type() != Table.Type.TABLE) {
                return true;
            }
            try {
                if (visited.add(Sql.fold(name))) {
                    target.schema()
                            .findTable(name)
                            .ifPresent(next -> reached.addAll(
                                    nextTables(target.schema(), next, List.of(Trigger.Event.values()), false)));
                }
            } catch (Failure unreadable) {
                return true;
            }
        }
        return false;
    }

    /** The references to the table, but for those to its primary key, which an upsert never changes. */
    static List<ForeignKey> referencesToOtherKeys(Schema schema, Table table) {
        List<String> primaryKey = table.findPrimaryKey().map(Key::labels).orElse(List.of());
        return schema.referencesTo(table).stream()
                .filter(key -> !primaryKey.containsAll(key.parentColumns()))
                .toList();
    }

    private static List<String> nextTables(Schema schema, Table table, List<Trigger.Event> events, boolean isUpsert) {
        Stream<ForeignKey> updated = (isUpsert && !events.contains(Trigger.Event.DELETE)
                        ? referencesToOtherKeys(schema, table)
                        : schema.referencesTo(table))
                .stream()
                        .filter(key -> (events.contains(Trigger.Event.UPDATE)
                                        && key.onUpdate().changesChildren())
                                || (events.contains(Trigger.Event.DELETE)
                                        && key.onDelete().changesChildren()));
        return Stream.concat(
                        updated.map(ForeignKey::child),
                        table.triggers().stream()
                                .filter(trigger -> events.contains(trigger.event()))
                                .flatMap(WriteEffects::writtenTables))
                .toList();
    }

    /** The names after INTO, DELETE FROM and UPDATE [OR ...]. A word among them that names no table does no harm. */
    private static Stream<String> writtenTables(Trigger trigger) {
        List<Token> tokens = Token.split(trigger.sql());
        return IntStream.range(FIRST_TOKEN_OF_EVENT, tokens.size())
                .filter(i -> tokens.get(i - 1).is("INTO")
                        || tokens.get(i - 1).is("UPDATE")
                        || (tokens.get(i - 1).is("FROM") && tokens.get(i - 2).is("DELETE"))
                        || (tokens.get(i - 2).is("OR") && tokens.get(i - 3).is("UPDATE")))
                .mapToObj(i -> tokens.get(i).unquoted());
    }
}
