package dev.rowkeep.device.copy;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import dev.rowkeep.sqlite.connect.Connector;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * What a push must know about a database.
 *
 * @param roomHash empty if Room does not manage it
 */
record Examination(long userVersion, String roomHash, Set<NewerSyntax> syntax) {
    static Examination of(WholeCopy copy, Connector connector) {
        try (Database database = copy.open(connector)) {
            return new Examination(
                    database.integer("PRAGMA user_version"),
                    AndroidMetadata.findRoomHash(database).orElse(""),
                    NewerSyntax.findIn(database));
        }
    }

    /** Why the app might not open this database in place of the one that it has. */
    List<String> differencesFrom(Examination device) {
        List<String> differences = new ArrayList<>();
        if (userVersion != device.userVersion) {
            differences.add("user_version is " + userVersion + " in the file and " + device.userVersion
                    + " on the device, so the app would migrate the data or refuse it");
        }
        if (!roomHash.equals(device.roomHash)) {
            differences.add("the Room identity hash is " + shown(roomHash) + " in the file and "
                    + shown(device.roomHash) + " on the device, so the app would refuse the data");
        }
        return differences;
    }

    private static String shown(String hash) {
        return hash.isEmpty() ? "missing" : hash;
    }
}
