package dev.rowkeep.merge;

import dev.rowkeep.merge.plan.OrderedList;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;

/** The last position of each stored list of a table, in a temporary table. */
final class ListEnds {
    private final OrderedList list;
    private final Statement advance;

    /** Call this before the table is written. */
    ListEnds(Database database, Table table, OrderedList list) {
        this.list = list;
        int width = list.parent().size();
        String keys = Sql.join(width, i -> ", k" + i, "");
        String parent = Sql.join(width, i -> ", " + list.parent().get(i).quoted(), "");
        String ends = database.createTemporaryTable("ends", "(last, one" + keys + ", UNIQUE (one" + keys + "))");
        database.execute(
                "INSERT INTO " + ends + " SELECT max(" + list.position().quoted() + "), 1" + parent + " FROM "
                        + table.quoted() + " WHERE " + list.position().quoted() + " NOTNULL GROUP BY 2" + parent);
        advance = database.statement("UPDATE " + ends + " SET last = last + 1 WHERE one = 1"
                + Sql.join(width, i -> " AND k" + i + " IS ?", "") + " RETURNING last");
    }

    /** Moves the row to the end of its list. In a list that had no stored entry, it keeps its own position. */
    void append(SourceRow row) {
        advance.list(
                        end -> end.value(0),
                        list.parent().stream().map(row::translated).toArray(Value[]::new))
                .forEach(position -> row.set(list.position(), position));
    }
}
