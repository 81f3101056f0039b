package dev.rowkeep.failure;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The kinds of warning, from which docs/warnings.md is generated. Scripts know them by their codes, so a released
 * constant is never renamed.
 */
public enum Warning {
    // How a file was read
    HEADER_GUESSED("It is not certain which line, if any, is the header"),
    HEADER_REPAIRED("The header has a stray quote, or another separator than the rows"),
    HEADER_WIDTH("The header has more or fewer cells than the rows"),
    UNITS_ROW("The first row has words above numbers, and is read as data"),
    TOTALS_ROW("The last row looks like totals that do not add up, and is read as data"),
    FOOTER_ROW("The last rows look like a footer, and are read as data"),
    FORMULA_GUARD("A cell loses the apostrophe that guards a formula"),
    FORMULA_NOT_CALCULATED("A workbook's formulas may never have been calculated"),
    INPUT_GREW("A file grew while it was read"),
    REST_NOT_COUNTED("The input could not be read beyond the conflict that stopped the run"),
    REPLY_INCOMPLETE("A JSON reply has an error, or `null` in place of its list"),

    // Columns
    GENERATED_COLUMN("Values for a generated column are left out"),
    MAP_SOURCE_ABSENT("No row has the field that `--map` renames"),
    COLUMN_RENAMED("The input has a new column and lacks another, so one may have been renamed"),
    FIELD_ABSENT("No row has a field that an expression reads"),
    FIELD_IS_TEXT("An expression reads amounts or dates as text"),
    INTEGER_DIVISION(
            "`--compute` divides whole numbers, and so loses the fraction of a value for a column of decimals"),
    OPTION_UNUSED("An option has no effect"),
    UNKNOWN_TYPE("SQLite does not know the type that `--type` names"),

    // Values
    LEADING_ZEROS("A code loses its leading zeros"),
    NOT_A_NUMBER("Text is stored in a column of numbers"),
    NUMBER_ROUNDED("A number has more digits than a REAL holds"),
    NUMBER_CUT_SHORT("A spreadsheet may have cut a long number short"),
    TEXT_BECOMES_NUMBER("The column's affinity turns text into a number"),
    DECIMAL_MARK_GUESSED("A point is read as the decimal mark, though it may group thousands"),
    INVALID_DATE("A date is stored that the calendar lacks, or that SQLite cannot read"),
    TWO_DIGIT_YEAR("The century of a year is guessed"),
    UNLIKELY_TIME("A number is an unlikely time in the column's unit"),
    NUMBER_AMONG_DATES("A number is stored in a column of dates"),
    NOT_CONVERTED("A stored value equals its cell, and `--as` leaves it as it is"),
    TEXT_AMONG_BLOBS("Text is stored in a column of blobs"),
    INVALID_TEXT("Text is not valid UTF-8"),
    VALUE_ALTERED("A trigger, a virtual table or a provider stored another value than the one given"),

    // Keys and rows
    DUPLICATE_KEY("Several input rows have one key"),
    LOOK_ALIKE_KEY("A new key looks like a stored one"),
    TIME_ZONE_GUESSED("A key without a time zone is taken for UTC, and matches one with a zone"),
    KEY_IN_TWO_FILES("Under `--duplicates each`, two files have a row with the same key"),
    UNIQUE_VALUES_CHANGED("Most matched rows get another value in a unique column, so they may be other things"),
    KEY_SPACES("A key has spaces around it"),
    KEY_SPELLING_KEPT("A primary key keeps its stored spelling"),
    MANY_MISSING("The input lacks much of the table"),
    REFERENCE_CHANGED("Deleting missing rows changed a foreign key in a row that the input names"),
    EXISTING_ORPHANS("The database had rows without a parent before the run"),
    FULL_TEXT_STALE("A full-text index may no longer match its table"),

    // Undo files and patches
    UNDO_INCOMPLETE("The undo file does not cover all that the run did"),
    UNDO_STEP_UNMARKED("The undo file does not say whether its last step was committed"),
    UNDO_STEP_SKIPPED("A step of an undo file was never committed, and is passed over"),
    PATCH_INCOMPLETE("A patch cannot express a difference"),
    PATCH_ACTS_AGAIN("A trigger or a foreign key's action will act again when the patch is applied"),

    // Merging
    UNDECLARED_REFERENCE("A column may hold ids of another table, and is copied as it is"),
    KEY_RENUMBERED("An integer primary key is taken for an id, and renumbered"),
    TWINS_PAIRED("Rows that differ only in their id are paired in order"),
    ID_REUSED("A row of the base may have been deleted, and its id given to a new row"),
    TABLE_LEFT_OUT("A table of the source is not merged or exported"),
    NOTHING_TO_MERGE("The source has no table to merge"),
    SCHEMA_NOT_COPIED("`--create` leaves out views and triggers, or `--base` a change to the schema"),
    TRIGGER_COUNT("A trigger adds to a count that the source's row already includes"),
    VERSION_DIFFERS("The two files have different schema versions"),
    VERSION_OVERWRITTEN("A schema version that an app keeps in a table gets the source's value"),
    ROWS_DOUBLED("New rows seem to be edited copies of stored ones"),
    POSITIONS_REPEATED("New entries of a list have the positions of stored ones"),
    NEWER_OVERWRITTEN("A stored row is overwritten by one that was edited earlier"),
    VALUE_ERASED("A NULL of the source erases a value in a unique key"),

    // Scripts and schemas
    SCRIPT_IGNORED("A file among the migrations is not named like one"),
    SCRIPT_TRANSACTION("A script has a BEGIN without a COMMIT, or a ROLLBACK"),
    SCRIPT_VERSION("A script sets another `user_version` than its name says"),
    LOST_IN_REBUILD("A table was dropped and made anew without one of its indexes or triggers"),
    COUNTER_LOWERED("A rebuilt table's AUTOINCREMENT counter went back"),
    DROP_CASCADED("DROP TABLE changed other tables through their foreign keys"),
    FAILED_AFTER_COMMIT("A statement that must run after the commit failed"),
    VACUUM_RENUMBERS("VACUUM may renumber rowids"),
    ROOM_SCHEMA_CHANGED("The schema of a Room database changes"),
    ROOM_VERSION_MOVED("The `user_version` of a Room database changes, and its identity hash does not"),
    ROOM_SQL_DIFFERS("The SQL in a Room schema does not build what the rest of it describes"),
    ASSET_HAS_WAL("The database has a `-wal` file, which an asset would lack"),

    // Database files
    DATABASE_CHANGED("A database changed while it was read without a lock"),
    CHECK_INCOMPLETE("A check could not read a table"),
    FILE_LEFT_BEHIND("An empty database or a side file could not be removed"),
    COLLATION_ORDER("An index may be in another order than the device expects"),
    SORT_TOO_LARGE("A sort under Android's collations needs more memory than there is"),
    CHANGES_MISSED("A watch may leave out changes"),
    WATCH_INTERRUPTED("A watch could not read the database, and goes on"),

    // Devices
    FORCED("A check of a push was overridden"),
    EXISTING_FAULT("The pushed file has a fault that the device's file has too"),
    PULL_RECORD("The record of a pull cannot be written or read"),
    SELINUX_LABEL("The pushed file's SELinux label could not be restored"),
    APP_NOT_STARTED("The app could not be started"),
    PROVIDER_PATH_UNKNOWN("The provider may not know the path"),
    PROVIDER_VALUES_LOST("The device does not print a provider's values exactly");

    private final String meaning;

    Warning(String meaning) {
        this.meaning = meaning;
    }

    /** The kind that the user has named to {@code --allow}. */
    public static Warning ofCode(String typed) {
        List<String> codes = Arrays.stream(values()).map(Warning::code).toList();
        int index = codes.indexOf(typed.strip().toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw Failure.usage(
                    "there is no kind of warning with the code " + typed,
                    Suggestions.near(typed, codes).isEmpty()
                            ? "A run with --strict names the codes of its warnings. docs/warnings.md lists them all."
                            : Suggestions.advise(typed, codes, "codes"));
        }
        return values()[index];
    }

    /** The name in JSON reports and for {@code --allow}, such as {@code leading-zeros}. */
    public String code() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String meaning() {
        return meaning;
    }
}
