package dev.rowkeep.sqlite.connect;

import com.ibm.icu.lang.UCharacter;
import dev.rowkeep.sqlite.Database;
import java.util.Arrays;
import org.sqlite.Collation;

/**
 * The collation {@code unicase}, under which Anki indexes its decks, tags and note types. It compares the code points of
 * the texts after Unicode's full case folding. Another app may mean something else by that name, so only Anki's files get it.
 */
final class AnkiCollation extends Collation {
    private static final String NAME = "unicase";
    private static final String IS_ANKI = "SELECT count(*) = 5 FROM main.sqlite_master WHERE type = 'table'"
            + " AND name IN ('col', 'notes', 'cards', 'revlog', 'graves')";

    private AnkiCollation() {}

    /** Leaves alone a collation of that name that an extension has brought. */
    static void installIfNeeded(Database database) {
        if (database.integer(IS_ANKI) == 1 && !database.canPrepare("SELECT 'a' < 'b' COLLATE " + NAME)) {
            database.callDriver(connection -> Collation.create(connection, NAME, new AnkiCollation()));
        }
    }

    @Override
    protected int xCompare(String first, String second) {
        return Arrays.compare(fold(first), fold(second));
    }

    private static int[] fold(String text) {
        return UCharacter.foldCase(text, true).codePoints().toArray();
    }
}
