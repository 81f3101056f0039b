package dev.rowkeep.schema;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.sqlite.Database;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a database as they were when it was read. Each table's details are read on first use, so one view
 * that SQLite cannot compile does not hide the rest.
 */
public final class Schema {
    /** What is known of a table without compiling it. */
    public record Entry(String name, Table.Type type, boolean hasRowid, boolean strict, String sql) {
        /** Whether it is an ordinary table with a B-tree of its own. */
        public boolean isStored() {
            return type == Table.Type.TABLE || type == Table.Type.SHADOW;
        }
    }

    private final Database database;
    private final List<Entry> entries;
    private final Map<String, Table> tables = new HashMap<>();
    private @Nullable List<ForeignKey> foreignKeys;

    private Schema(Database database, List<Entry> entries) {
        this.database = database;
        this.entries = entries;
    }

    public static Schema read(Database database) {
        List<Entry> entries = database.list(
                """
                SELECT s.name, upper(t.type), t.type <> 'view' AND NOT t.wr, t.strict, s.sql
                FROM pragma_table_list t CROSS JOIN main.sqlite_master s ON s.name = t.name
                WHERE t.schema = 'main' AND s.type IN ('table', 'view') ORDER BY s.rowid""",
                row -> new Entry(
                        row.text(0), Table.Type.valueOf(row.text(1)), row.isTrue(2), row.isTrue(3), row.text(4)));
        return new Schema(database, List.copyOf(entries));
    }

    /** Every table and view in the order of creation, SQLite's own among them. */
    public List<Entry> entries() {
        return entries;
    }

    public Table table(Entry entry) {
        return tables.computeIfAbsent(entry.name(), name -> new TableReader(database, entry).read());
    }

    /** Finds a table or view in any letter case. */
    public Optional<Table> findTable(String name) {
        return Names.find(entries, Entry::name, name).map(this::table);
    }

    /** The table that the user named, or a failure that suggests near names. */
    public Table table(String name) {
        return table(entry(name));
    }

    /** The same without compiling it. */
    public Entry entry(String name) {
        return Names.find(entries, Entry::name, name)
                .orElseThrow(() -> Failure.usage(
                        database.name() + " has no table " + name,
                        Suggestions.advise(
                                name, entries.stream().map(Entry::name).toList(), "tables")));
    }

    /** The foreign keys of all tables. */
    public List<ForeignKey> foreignKeys() {
        if (foreignKeys == null) {
            foreignKeys = entries.stream()
                    .filter(entry -> entry.isStored()
                            && entry.sql().toUpperCase(Locale.ROOT).contains("REFERENCES"))
                    .flatMap(entry -> new TableReader(database, entry).foreignKeys().stream())
                    .toList();
        }
        return foreignKeys;
    }

    public List<ForeignKey> referencesTo(Table parent) {
        return foreignKeys().stream().filter(key -> key.refersTo(parent.name())).toList();
    }
}
