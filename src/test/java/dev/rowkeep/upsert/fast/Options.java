package dev.rowkeep.upsert.fast;

import java.util.List;
import java.util.Random;

/** Random options, in the words of the command line. */
record Options(
        List<String> key,
        String onConflict,
        String ifExists,
        String ifMissing,
        String duplicates,
        List<String> keep,
        boolean ifNewer,
        boolean deleteMissing) {
    static Options random(Random random, Design design) {
        List<List<String>> keys = List.of(List.of("code"), List.of("ean"), List.of("code", "id"));
        return new Options(
                design.keys().isEmpty() || random.nextBoolean() ? Dice.pick(random, keys) : List.of(),
                Dice.pick(random, List.of("rollback", "skip", "skip", "stop")),
                Dice.pick(random, List.of("update", "update", "update", "replace", "replace", "skip", "fail")),
                Dice.pick(random, List.of("insert", "insert", "insert", "skip", "fail")),
                Dice.pick(random, List.of("last", "last", "first", "fail")),
                Dice.pick(random, List.of(List.of(), List.of(), List.of("id"), List.of("note", "id"))),
                random.nextInt(5) == 0,
                random.nextInt(3) == 0);
    }

    static Options plain(List<String> key) {
        return new Options(key, "skip", "update", "insert", "last", List.of(), false, false);
    }

    String arguments() {
        return "--on-conflict " + onConflict + " --if-exists " + ifExists + " --if-missing " + ifMissing
                + " --duplicates " + duplicates
                + (key.isEmpty() ? "" : " --key " + String.join(",", key))
                + (keep.isEmpty() ? "" : " --keep " + String.join(",", keep))
                + (ifNewer ? " --if-newer qty" : "")
                + (deleteMissing ? " --delete-missing" : "");
    }
}
