package dev.rowkeep.inspect;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import dev.rowkeep.sqlite.file.FileState;
import dev.rowkeep.sqlite.file.SideFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The settings and tables of a database.
 *
 * @param size the bytes of the main file
 * @param sideFiles the bytes of each side file
 * @param settings pragmas that describe the file, by name
 */
public record Overview(
        String name,
        long size,
        Map<SideFile, Long> sideFiles,
        Map<String, Value> settings,
        Optional<String> androidLocale,
        Optional<String> roomHash,
        List<TableSummary> tables) {

    private static final List<String> SETTINGS =
            List.of("page_size page_count freelist_count journal_mode auto_vacuum encoding user_version application_id"
                    .split(" "));

    /**
     * One table or view.
     *
     * @param rows empty if it cannot be read, or is a view that takes too long to count
     * @param key its primary key, or else its first unique one
     * @param size the bytes of its pages and its indexes' pages
     */
    public record TableSummary(
            String name,
            Table.Type type,
            OptionalLong rows,
            Optional<Key> key,
            OptionalLong size,
            Optional<SqliteFailure> problem) {}

    public static Overview read(Database database) {
        return Transaction.snapshot(database, () -> gather(database));
    }

    private static Overview gather(Database database) {
        Map<String, Value> settings = new LinkedHashMap<>();
        SETTINGS.forEach(name -> settings.put(name, Pragma.named(name).read(database)));
        Schema schema = Schema.read(database);
        return new Overview(
                database.name(),
                FileState.of(database.file()).size(),
                database.sideFiles(),
                settings,
                AndroidMetadata.findLocale(database),
                AndroidMetadata.findRoomHash(database),
                schema.entries().stream()
                        .filter(entry -> !entry.isInternal())
                        .map(entry -> summarise(database, schema, entry))
                        .toList());
    }

    public Value setting(String pragma) {
        return requireNonNull(settings.get(pragma));
    }

    /** An app in WAL mode may have all its tables in the -wal file. Android makes android_metadata before it turns that on. */
    public boolean mayLackItsWal() {
        return setting("journal_mode").equals(Value.of("wal"))
                && sideFiles.getOrDefault(SideFile.WAL, 0L) == 0
                && tables.stream().allMatch(table -> AndroidMetadata.isMetadataTable(table.name()));
    }

    /** Fails if a table could not be read because the file is damaged. */
    public void requireUndamaged() {
        tables.stream()
                .flatMap(table -> table.problem().stream())
                .filter(SqliteFailure::isDamage)
                .findFirst()
                .ifPresent(damage -> {
                    throw damage;
                });
    }

    private static TableSummary summarise(Database database, Schema schema, Schema.Entry entry) {
        Optional<Key> key = Optional.empty();
        OptionalLong size = OptionalLong.empty();
        try {
            Table table = schema.table(entry);
            key = table.identifyingKeys().stream().findFirst();
            size = TableProfile.measure(database, table);
            return new TableSummary(
                    entry.name(), entry.type(), TableProfile.countRows(database, table), key, size, Optional.empty());
        } catch (SqliteFailure failure) {
            if (!failure.isLimitedToStatement() && !failure.isDamage()) {
                throw failure;
            }
            return new TableSummary(entry.name(), entry.type(), OptionalLong.empty(), key, size, Optional.of(failure));
        }
    }
}
