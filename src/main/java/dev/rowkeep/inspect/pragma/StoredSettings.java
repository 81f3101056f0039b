package dev.rowkeep.inspect.pragma;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.inspect.VacuumCheck;
import dev.rowkeep.inspect.pragma.PragmaRun.VacuumMode;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.WriteRun;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Changes settings that are stored in the file. Every value is tested before the first is written. */
final class StoredSettings {
    private static final Pragma PAGE_SIZE = Pragma.named("page_size");
    private static final Pragma AUTO_VACUUM = Pragma.named("auto_vacuum");
    private static final Pragma JOURNAL_MODE = Pragma.named("journal_mode");
    private static final Value WAL = Value.of("wal");
    private static final Value DELETE = Value.of("delete");
    private static final Value NO_AUTO_VACUUM = Value.of(0);

    private final Database database;
    private final VacuumMode vacuum;
    private final Notices notices;
    /** Fields of the file header, which can be set in a transaction. */
    private final Map<Pragma, Value> fields = new LinkedHashMap<>();
    /** Settings that only VACUUM applies. */
    private final Map<Pragma, Value> layout = new LinkedHashMap<>();

    private Value journalMode;

    StoredSettings(Database database, VacuumMode vacuum, Notices notices) {
        this.notices = notices;
        this.database = database;
        this.vacuum = vacuum;
        this.journalMode = JOURNAL_MODE.read(database);
    }

    void plan(Pragma pragma, Value value) {
        Value current = pragma.read(database);
        if (pragma.equals(JOURNAL_MODE)) {
            journalMode = lastingJournalMode(value);
        } else if (current.literal().equalsIgnoreCase(value.literal())) {
            fields.remove(pragma);
            layout.remove(pragma);
        } else if (pragma.is("encoding")) {
            throw Failure.usage(
                    "encoding is fixed when a database is created, and stays " + current.literal(),
                    "Export the rows with `rowkeep query` and import them into a new file.");
        } else if (pragma.equals(PAGE_SIZE)
                || (pragma.equals(AUTO_VACUUM) && (current.equals(NO_AUTO_VACUUM) || value.equals(NO_AUTO_VACUUM)))) {
            planLayout(pragma, value);
        } else {
            fields.put(pragma, value);
        }
    }

    /** Fails if {@link #apply} would, as far as that can be known without writing. */
    void validate() {
        if (vacuum == VacuumMode.KEEPING_ROWIDS) {
            VacuumCheck.refuse(database);
        }
        notices.refuseIfStrict();
        writeFields(false);
    }

    void apply() {
        if (vacuum != VacuumMode.NEVER) {
            rewrite();
        }
        JOURNAL_MODE.set(database, journalMode);
        writeFields(true);
    }

    private void planLayout(Pragma pragma, Value value) {
        if (pragma.equals(PAGE_SIZE)
                && IntStream.rangeClosed(9, 16).noneMatch(bits -> value.equals(Value.of(1L << bits)))) {
            throw Failure.usage("page_size cannot be " + value.literal(), "Give a power of two from 512 to 65536.");
        }
        if (vacuum == VacuumMode.NEVER) {
            throw Failure.usage(
                    pragma.name() + " changes only when the whole file is rewritten", "Add --vacuum to do that.");
        }
        layout.put(pragma, value);
    }

    private static Value lastingJournalMode(Value value) {
        String mode = value.literal().toLowerCase(Locale.ROOT);
        if (Set.of("'truncate'", "'persist'", "'memory'", "'off'").contains(mode)) {
            throw Failure.usage(
                    "journal_mode " + mode + " lasts only for a connection, so setting it here would have no effect",
                    "A file stores only wal or delete. --pragma sets other things for a connection, but not this.");
        }
        return Stream.of(WAL, DELETE)
                .filter(lasting -> lasting.literal().equals(mode))
                .findFirst()
                .orElseThrow(() -> Failure.usage("journal_mode cannot be " + mode, "Give wal or delete."));
    }

    private void writeFields(boolean commit) {
        if (fields.isEmpty()) {
            return;
        }
        try (WriteRun run = WriteRun.begin(database, !commit, notices)) {
            fields.forEach((pragma, value) -> pragma.set(database, value));
            run.commit();
        }
    }

    /** The page size cannot change in WAL mode. See https://sqlite.org/wal.html#overview. */
    private void rewrite() {
        Value before = JOURNAL_MODE.read(database);
        if (layout.containsKey(PAGE_SIZE)) {
            JOURNAL_MODE.set(database, DELETE);
        }
        try {
            layout.forEach((pragma, value) -> pragma.request(database, value));
            database.execute("VACUUM");
        } finally {
            JOURNAL_MODE.request(database, before);
        }
        layout.forEach((pragma, value) -> pragma.confirm(database, value));
    }
}
