package dev.rowkeep.alter.recover;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.schema.SchemaObject;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import dev.rowkeep.sqlite.android.AndroidMode;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.file.DatabaseFile;
import dev.rowkeep.sqlite.file.ScratchFolder;
import dev.rowkeep.sqlite.file.SideFile;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Copies a damaged database, reads the copy's schema, and has a new database built from it, which appears once it is whole. */
public final class Recovery {
    /** In the order in which a new database must be given them. */
    private static final List<String> SETTINGS =
            List.of("encoding", "page_size", "auto_vacuum", "user_version", "application_id", "journal_mode");

    private static final List<String> SCHEMA_COLUMNS = List.of("type", "name", "tbl_name", "rootpage", "sql");

    private final Connector connector;
    private final String damagedName;
    private final String newName;
    private final Map<String, Value> settings = new LinkedHashMap<>();

    /** The readable rows of sqlite_master, by rowid. */
    private final Map<Value, Value[]> schemaRows =
            new TreeMap<>(Comparator.comparingLong(rowid -> ((Value.Int) rowid).value()));

    private LostPageCheck lostPages = new LostPageCheck(UTF_8);

    public Recovery(Connector connector, String damagedName, String newName) {
        this.connector = connector;
        this.damagedName = damagedName;
        this.newName = newName;
    }

    public RecoveryReport run(Path damaged, Path target) {
        requireFree(target);
        try (DamagedCopy copy = new DamagedCopy(damaged, damagedName);
                ScratchFolder folder = ScratchFolder.beside(target)) {
            boolean schemaIsWhole = readSchema(copy);
            if (!schemaIsWhole) {
                enterSchemaAgain(copy);
            }
            Path draft = folder.resolve("new.db");
            RecoveryReport report = build(copy, draft, schemaIsWhole);
            Files.move(draft, target);
            return report;
        } catch (IOException error) {
            throw Failure.database(
                            FileErrors.cannotWrite(newName, error),
                            "Check that its folder exists, may be written to, and has free space.")
                    .causedBy(error);
        }
    }

    /** SQLite would apply a leftover -wal or -journal file to the new database. */
    private void requireFree(Path target) {
        if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            throw Failure.usage(newName + " exists", "Name a new file. A recovery replaces nothing.");
        }
        for (SideFile side : SideFile.values()) {
            if (side.existsBeside(target)) {
                throw Failure.usage(newName + side.suffix() + " is left from another database", "Choose another name.");
            }
        }
    }

    /** Returns whether all of it could be read. */
    private boolean readSchema(DamagedCopy copy) {
        try (Database database = connector.openDamaged(copy.file(), damagedName)) {
            for (String pragma : SETTINGS) {
                database.findFirst("PRAGMA " + pragma, row -> row.value(0))
                        .ifPresent(value -> settings.put(pragma, value));
            }
            lostPages = new LostPageCheck(Charset.forName(database.text("PRAGMA encoding")));
            DamagedTable master = DamagedTable.withRowid(database, "sqlite_master", "rowid", SCHEMA_COLUMNS);
            boolean whole = new TableSalvage(
                            master, lostPages, (key, row) -> schemaRows.putIfAbsent(key.get(0), row) == null)
                    .run()
                    .isEmpty();
            if (!whole && schemaRows.isEmpty()) {
                throw DatabaseFile.beyondRecovery(damagedName, "its schema is lost");
            }
            return whole;
        } catch (SqliteFailure failure) {
            throw failure.isDamage()
                    ? DatabaseFile.beyondRecovery(damagedName, "its first page is damaged")
                            .causedBy(failure)
                    : failure;
        }
    }

    private void enterSchemaAgain(DamagedCopy copy) {
        copy.clearSchema();
        try (Database database = connector.openDamaged(copy.file(), damagedName);
                Transaction transaction = Transaction.begin(database, Transaction.Lock.IMMEDIATE)) {
            schemaRows
                    .values()
                    .forEach(row -> database.execute("INSERT INTO sqlite_master VALUES (?, ?, ?, ?, ?)", row));
            transaction.commit();
        }
    }

    private RecoveryReport build(DamagedCopy copy, Path draft, boolean schemaIsWhole) {
        List<SchemaObject> objects = schemaRows.values().stream()
                .filter(row -> !row[4].isNull())
                .map(row -> Stream.of(row)
                        .map(value -> value instanceof Value.Text text ? text.value() : "")
                        .toList())
                .map(row -> new SchemaObject(row.get(0), row.get(1), row.get(2), row.get(4)))
                .toList();
        try (Database damaged = connector.openDamaged(copy.file(), damagedName);
                Database target = connectorLike(damaged).open(draft, Access.CREATE, newName)) {
            target.execute("PRAGMA foreign_keys = OFF");
            settings.forEach((pragma, value) -> target.execute("PRAGMA " + pragma + " = " + value.literal()));
            target.readEncoding();
            damaged.execute("BEGIN"); // Spares each of the many searches the taking of a lock.
            try (Transaction transaction = Transaction.begin(target, Transaction.Lock.IMMEDIATE)) {
                RecoveryReport report = new NewDatabase(damaged, target, objects, lostPages).build(schemaIsWhole);
                transaction.commit();
                return report;
            }
        }
    }

    /** An Android database's indexes must be built in its locale, which the new file cannot tell yet. */
    private Connector connectorLike(Database damaged) {
        AndroidMode mode = connector.android();
        try {
            if (mode.use() == AndroidMode.Use.AUTO) {
                mode = AndroidMetadata.findLocale(damaged)
                        .map(locale -> new AndroidMode(AndroidMode.Use.ON, locale))
                        .orElse(mode);
            }
        } catch (SqliteFailure unreadable) {
            mode = new AndroidMode(AndroidMode.Use.ON, "");
        }
        return new Connector(
                connector.timeout(),
                connector.pragmas(),
                connector.extensions(),
                mode,
                connector.onLongWait(),
                connector.notices());
    }
}
