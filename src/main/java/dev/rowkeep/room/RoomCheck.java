package dev.rowkeep.room;

import dev.rowkeep.room.Difference.Kind;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What Room would do with a database in an app that has no migrations, and how the database differs from the schema.
 * A file can open and still differ, since Room does not always validate.
 */
public record RoomCheck(Verdict verdict, List<Difference> differences) {
    /** The ways through Room's RoomConnectionManager. */
    public enum Verdict {
        /** The version and the identity hash match, so Room validates nothing. */
        HASH_MATCHES,
        /** The database has no identity hash, and its tables pass Room's validation. */
        VALID,
        /** At version 0 Room creates what is missing, and validation then passes. */
        VALID_AFTER_CREATION,
        OTHER_VERSION,
        OTHER_HASH,
        INVALID,
        /** At version 0 Room's CREATE VIEW fails, since it lacks IF NOT EXISTS. */
        VIEW_EXISTS
    }

    public static RoomCheck run(Database database, RoomSchema schema) {
        return Transaction.snapshot(database, () -> compare(database, schema));
    }

    /** What Room would do once a migration has left the database like this. */
    public static RoomCheck afterMigration(Database database, RoomSchema schema) {
        return Transaction.snapshot(database, () -> compare(database, schema).validated());
    }

    public boolean opens() {
        return verdict == Verdict.HASH_MATCHES || verdict == Verdict.VALID || verdict == Verdict.VALID_AFTER_CREATION;
    }

    /** After a migration Room validates the tables and views, and then replaces the version, hash and sync triggers. */
    RoomCheck validated() {
        Set<Kind> replaced = EnumSet.of(Kind.VERSION, Kind.IDENTITY_HASH, Kind.TRIGGER);
        List<Difference> rest = differences.stream()
                .filter(difference -> !replaced.contains(difference.kind()))
                .toList();
        return new RoomCheck(rest.isEmpty() ? Verdict.VALID : Verdict.INVALID, rest);
    }

    static RoomCheck compare(Database database, RoomSchema schema) {
        List<EntityComparison> entities = schema.entities().stream()
                .map(entity -> new EntityComparison(database, entity))
                .toList();
        List<Difference> structure = Stream.concat(
                        entities.stream().flatMap(entity -> entity.differences().stream()),
                        schema.views().stream().flatMap(view -> compareView(database, view).stream()))
                .toList();
        long version = database.integer("PRAGMA main.user_version");
        boolean hasHashTable =
                database.hasRow("SELECT 1 FROM main.sqlite_master WHERE type = 'table' AND name = 'room_master_table'");
        String hash = AndroidMetadata.findRoomHash(database).orElse(null);
        boolean otherHash =
                version != 0 && hasHashTable && !schema.identityHash().equals(hash);

        Verdict verdict;
        if (version == 0) {
            verdict = afterCreation(database, schema, entities);
        } else if (version != schema.version()) {
            verdict = Verdict.OTHER_VERSION;
        } else if (hasHashTable) {
            verdict = otherHash ? Verdict.OTHER_HASH : Verdict.HASH_MATCHES;
        } else {
            // Room adds missing sync triggers itself after validation.
            verdict = structure.stream().allMatch(difference -> difference.kind() == Kind.TRIGGER)
                    ? Verdict.VALID
                    : Verdict.INVALID;
        }

        List<Difference> differences = new ArrayList<>();
        if (verdict == Verdict.OTHER_VERSION || verdict == Verdict.VIEW_EXISTS) {
            differences.add(new Difference(null, Kind.VERSION, null, (long) schema.version(), version));
        }
        if (otherHash) {
            differences.add(new Difference(null, Kind.IDENTITY_HASH, null, schema.identityHash(), hash));
        }
        differences.addAll(structure);
        return new RoomCheck(verdict, differences);
    }

    private static Verdict afterCreation(Database database, RoomSchema schema, List<EntityComparison> entities) {
        if (schema.views().stream().anyMatch(view -> EntityComparison.isNameTaken(database, view.name()))) {
            return Verdict.VIEW_EXISTS;
        }
        return entities.stream().allMatch(EntityComparison::isValidAfterCreation)
                ? Verdict.VALID_AFTER_CREATION
                : Verdict.INVALID;
    }

    private static Optional<Difference> compareView(Database database, RoomSchema.View view) {
        String found = database.findFirst(
                        "SELECT sql FROM main.sqlite_master WHERE type = 'view' AND name = ?",
                        row -> row.text(0),
                        Value.of(view.name()))
                .orElse(null);
        return view.sql().equals(found)
                ? Optional.empty()
                : Optional.of(new Difference(view.name(), Kind.VIEW, null, view.sql(), found));
    }
}
