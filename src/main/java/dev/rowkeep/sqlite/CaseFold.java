package dev.rowkeep.sqlite;

/** Registers {@code casefold}. */
public final class CaseFold {
    private CaseFold() {}

    public static void register(Database database) {
        TextFunctions.register(database);
    }
}
