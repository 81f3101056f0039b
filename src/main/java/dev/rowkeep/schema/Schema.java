package dev.rowkeep.schema;

import static java.util.stream.Collectors.groupingBy;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.Comparator;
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
    /** What follows a virtual table's name and an underscore in the names of its internal tables, by module. */
    private static final Map<String, String> INTERNAL_SUFFIXES = Map.of(
            "vec0", "info|chunks|rowids|auxiliary|(vector_chunks|metadatachunks|metadatatext)\\d+",
            "vss0", "index|data",
            "spellfix1", "vocab",
            "geopoly", "node|parent|rowid");

    private static final String SPATIALITE_TABLES =
            "(views_|virts_)?geometry_columns.*|spatial_ref_sys.*|spatialite_history|sql_statements_log|data_licenses";

    /** Whose rows a table holds. */
    public enum Role {
        /** An ordinary or virtual table with a user's data. */
        USER,
        /** By its name an extension's own, though SQLite takes it for an ordinary table. */
        EXTENSION,
        /** A view, a shadow table, or a table that SQLite, Android or Room keeps for itself. */
        NO_USER_DATA
    }

    /** What is known of a table without compiling it. */
    public record Entry(String name, Table.Type type, boolean hasRowid, boolean strict, String sql) {
        /** Whether it is an ordinary table with a B-tree of its own. */
        public boolean isOrdinaryTable() {
            return type == Table.Type.TABLE || type == Table.Type.SHADOW;
        }

        /** Whether it is one of SQLite's own, such as sqlite_sequence. */
        public boolean isInternal() {
            return Sql.fold(name).startsWith("sqlite_");
        }

        public String quoted() {
            return "main." + Sql.quote(name);
        }

        public Optional<VirtualTable> findVirtual() {
            return type == Table.Type.VIRTUAL ? Optional.of(VirtualTable.parse(name, sql)) : Optional.empty();
        }

        /** See {@link VirtualTable#findContentOption()}. */
        public Optional<String> findContentOption() {
            return findVirtual().flatMap(VirtualTable::findContentOption);
        }
    }

    private final Database database;
    private final List<Entry> entries;
    private final boolean forUpsert;
    private final Map<String, Table> tables = new HashMap<>();
    private @Nullable List<ForeignKey> foreignKeys;

    // These are by a table's folded name. A search for each of a thousand tables would take seconds.
    private final Map<String, Entry> entriesByName = new HashMap<>();
    private @Nullable Map<String, List<ForeignKey>> referencesByParent;
    private @Nullable Map<String, List<TableReader.Dependent>> dependentsByTable;

    private Schema(Database database, List<Entry> entries, boolean forUpsert) {
        this.forUpsert = forUpsert;
        this.database = database;
        this.entries = entries;
        entries.forEach(entry -> entriesByName.put(Sql.fold(entry.name()), entry));
    }

    public static Schema read(Database database) {
        return new Schema(database, readEntries(database), false);
    }

    /**
     * The schema for finding and writing rows. A key under a collation that only the app has finds rows by their bytes.
     * That is safe: a row that it finds is the right one, and the insert of one that it misses is refused.
     */
    public static Schema readForUpsert(Database database) {
        database.standInForMissingCollations();
        return new Schema(database, readEntries(database), true);
    }

    private static List<Entry> readEntries(Database database) {
        List<Entry> entries = database.list(
                """
                SELECT s.name, t.type, t.type <> 'view' AND NOT t.wr, t.strict, s.sql
                FROM pragma_table_list t CROSS JOIN main.sqlite_master s ON s.name = t.name
                WHERE t.schema = 'main' AND s.type IN ('table', 'view') ORDER BY s.rowid""",
                row -> new Entry(
                        row.text(0),
                        Table.Type.valueOf(row.text(1).toUpperCase(Locale.ROOT)),
                        row.isTrue(2),
                        row.isTrue(3),
                        row.text(4)));
        return entries.stream().map(entry -> withTrueType(entry, entries)).toList();
    }

    /** SQLite calls a table a shadow table by its name alone, even where the virtual table has no use for one. */
    private static Entry withTrueType(Entry entry, List<Entry> entries) {
        if (entry.type() != Table.Type.SHADOW) {
            return entry;
        }
        int end = entry.name().lastIndexOf('_');
        boolean isShadow = Names.find(entries, Entry::name, entry.name().substring(0, end))
                .flatMap(Entry::findVirtual)
                .map(owner -> owner.hasShadowTable(entry.name().substring(end + 1), entry.sql()))
                .orElse(true);
        return isShadow
                ? entry
                : new Entry(entry.name(), Table.Type.TABLE, entry.hasRowid(), entry.strict(), entry.sql());
    }

    public Role roleOf(Entry entry) {
        if (entry.type() == Table.Type.VIEW
                || entry.type() == Table.Type.SHADOW
                || entry.isInternal()
                || AndroidMetadata.isMetadataTable(entry.name())) {
            return Role.NO_USER_DATA;
        }
        boolean isSpatialite = findEntry("geometry_columns").isPresent()
                && findEntry("spatial_ref_sys").isPresent()
                && Sql.fold(entry.name()).matches(SPATIALITE_TABLES);
        return isSpatialite || findOwner(entry).isPresent() ? Role.EXTENSION : Role.USER;
    }

    /**
     * The virtual table that keeps its data in this table. Unless SQLite calls it a shadow table, that is a guess from
     * the name. For a missing module whose tables are not known here, any suffix after the virtual table's name counts.
     */
    public Optional<Entry> findOwner(Entry entry) {
        String name = Sql.fold(entry.name());
        return entries.stream()
                .filter(owner -> owner.type() == Table.Type.VIRTUAL && name.startsWith(Sql.fold(owner.name()) + "_"))
                .filter(owner -> {
                    String suffixes = INTERNAL_SUFFIXES.get(
                            owner.findVirtual().orElseThrow().module());
                    return entry.type() == Table.Type.SHADOW
                            || (suffixes == null
                                    ? !hasModule(owner)
                                    : name.substring(owner.name().length() + 1).matches(suffixes));
                })
                .max(Comparator.comparingInt(owner -> owner.name().length()));
    }

    /** Whether this connection has the module of a virtual table, without which it cannot be read. */
    public boolean hasModule(Entry virtual) {
        String module = virtual.findVirtual().orElseThrow().module();
        return database.hasRow("SELECT 1 FROM pragma_module_list WHERE name = ? COLLATE NOCASE", Value.of(module));
    }

    /** Whether SQLite can open a virtual table here, which takes its module and any tokenizer. */
    public boolean canOpen(Entry virtual) {
        return database.canPrepare("SELECT * FROM " + virtual.quoted());
    }

    /** Every table and view in the order of creation, SQLite's own among them. */
    public List<Entry> entries() {
        return entries;
    }

    /** The tables that have one of these roles, in the order of creation. */
    public List<Entry> entries(Role... roles) {
        return entries.stream()
                .filter(entry -> List.of(roles).contains(roleOf(entry)))
                .toList();
    }

    public Table table(Entry entry) {
        if (dependentsByTable == null) {
            dependentsByTable = TableReader.readDependents(database);
        }
        List<TableReader.Dependent> dependents = dependentsByTable.getOrDefault(Sql.fold(entry.name()), List.of());
        return tables.computeIfAbsent(
                entry.name(), name -> new TableReader(database, entry).read(dependents, forUpsert));
    }

    /** The table or view that SQLite means by a name, as one in a foreign key or in another file. */
    public Optional<Entry> findEntry(String name) {
        return Optional.ofNullable(entriesByName.get(Sql.fold(name)));
    }

    /** Finds a table or view by a name that a user typed, in any letter case. */
    public Optional<Table> findTable(String name) {
        return Names.find(entries, Entry::name, name).map(this::table);
    }

    /** Whether a typed name means this table. "Ä" means the table ä only if there is no table Ä. */
    public boolean isNameOf(String typed, String table) {
        return Names.find(entries, Entry::name, typed)
                .filter(entry -> Sql.sameName(entry.name(), table))
                .isPresent();
    }

    /** The table that the user named, or a failure that suggests near names. */
    public Table table(String name) {
        return table(entry(name));
    }

    /** Like {@link #table(String)}, but it does not read the table's details. */
    public Entry entry(String name) {
        return Names.find(entries, Entry::name, name)
                .orElseThrow(() -> Failure.usage(
                        database.name() + " has no table " + name,
                        Suggestions.advise(
                                name, entries.stream().map(Entry::name).toList(), "tables")));
    }

    /** The statements that mend each full-text index of a table whose rows have got other rowids. */
    public List<String> fullTextRebuildsFor(Table table) {
        return entries.stream()
                .flatMap(entry -> entry.findVirtual().stream())
                .filter(index -> Sql.sameName(index.findContentOption().orElse(""), table.name()))
                .map(VirtualTable::rebuildSql)
                .toList();
    }

    /** The foreign keys of all tables. */
    public List<ForeignKey> foreignKeys() {
        if (foreignKeys == null) {
            foreignKeys = entries.stream()
                    .filter(entry -> entry.isOrdinaryTable()
                            && entry.sql().toUpperCase(Locale.ROOT).contains("REFERENCES"))
                    .flatMap(entry -> new TableReader(database, entry).foreignKeys().stream())
                    .toList();
        }
        return foreignKeys;
    }

    public List<ForeignKey> referencesTo(Table parent) {
        if (referencesByParent == null) {
            referencesByParent = foreignKeys().stream().collect(groupingBy(key -> Sql.fold(key.parent())));
        }
        return List.copyOf(referencesByParent.getOrDefault(Sql.fold(parent.name()), List.of()));
    }

    /** The references to the table, but for those to its primary key, which an upsert never changes. */
    public List<ForeignKey> referencesToOtherKeys(Table parent) {
        List<String> primaryKey = parent.findPrimaryKey().map(Key::labels).orElse(List.of());
        return referencesTo(parent).stream()
                .filter(key -> !primaryKey.containsAll(key.parentColumns()))
                .toList();
    }
}
