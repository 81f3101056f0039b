package dev.rowkeep.merge.apps;

import java.util.List;
import java.util.Map;

/** Shaped like Anki: ids are times, references have names of three letters, and one row holds the settings. */
final class Flashcards extends App {
    @Override
    String schema() {
        return """
                CREATE TABLE col(id INTEGER PRIMARY KEY, crt INT, mod INT, scm INT, ver INT, dty INT, usn INT, conf TEXT);
                CREATE TABLE notetypes(id INTEGER PRIMARY KEY, name TEXT UNIQUE, mtime_secs INT);
                CREATE TABLE fields(ntid INT, ord INT, name TEXT, config BLOB, PRIMARY KEY (ntid, ord), UNIQUE (name, ntid)) WITHOUT ROWID;
                CREATE TABLE decks(id INTEGER PRIMARY KEY, name TEXT UNIQUE, mtime_secs INT);
                CREATE TABLE notes(id INTEGER PRIMARY KEY, guid TEXT, mid INT, mod INT, usn INT, flds TEXT, sfld INT, csum INT);
                CREATE TABLE cards(id INTEGER PRIMARY KEY, nid INT, did INT, ord INT, mod INT, queue INT, due INT, ivl INT, reps INT, odid INT);
                CREATE INDEX cards_by_note ON cards(nid);
                CREATE TABLE revlog(id INTEGER PRIMARY KEY, cid INT, usn INT, ease INT, ivl INT, time INT, type INT);
                CREATE TABLE graves(oid INT, type INT, usn INT, PRIMARY KEY (oid, type)) WITHOUT ROWID;
                INSERT INTO col VALUES (1, 1690000000, 0, 1690000000123, 18, 0, 0, '');
                INSERT INTO decks VALUES (1, 'Default', 0)""";
    }

    @Override
    void use(String device) {
        for (String type : List.of("Basic", "Cloze", "Of " + device)) {
            sql("""
                    INSERT OR IGNORE INTO notetypes VALUES ({0}, '{1}', 0);
                    INSERT OR IGNORE INTO fields SELECT id, column1, column2, x'00' FROM notetypes, (VALUES (0, 'Front'), (1, 'Back'))""", now(), type);
        }
        sql("INSERT OR IGNORE INTO decks VALUES ({0}, 'Verbs', 0), ({1}, 'Of {2}', 0)", now(), now(), device);
        for (int i = 0; i < 30; i++) {
            sql(
                    """
                    INSERT INTO notes SELECT {0}, '{1}', id, {0} / 1000, -1, '{2}', '{2}', {0} % 4000000000 FROM notetypes WHERE name = '{3}';
                    INSERT INTO cards SELECT {0} + column1, {0}, id, column1, {0} / 1000, 0, {5}, 0, 0, 0 FROM decks, (VALUES (0), (1)) WHERE name = '{4}'""",
                    now(),
                    guid(),
                    device + i,
                    List.of("Basic", "Cloze", "Of " + device).get(pick(3)),
                    List.of("Default", "Verbs", "Of " + device).get(pick(3)),
                    i);
        }
        for (int i = 0; i < 80; i++) {
            String note = (pick(2) == 0 ? "old" : device) + pick(29);
            sql("""
                    INSERT INTO revlog SELECT {0}, c.id, -1, 3, 1, 5000, 1 FROM cards c JOIN notes n ON n.id = nid WHERE sfld = '{1}' AND ord = {2};
                    UPDATE cards SET mod = {0} / 1000, queue = 2, ivl = {3}, due = {3} + 9 WHERE id = (SELECT cid FROM revlog WHERE id = {0})""", now(), note, pick(2), pick(40));
        }
        // A deleted card leaves its reviews behind.
        sql("""
                INSERT INTO revlog SELECT {0}, max(id), -1, 1, 1, 5000, 0 FROM cards;
                INSERT INTO graves SELECT max(id), 0, -1 FROM cards;
                DELETE FROM cards WHERE id = (SELECT max(id) FROM cards);
                UPDATE notes SET flds = 'edited on {1}', mod = {0} / 1000 WHERE sfld IN ('old3', 'old{2}');
                UPDATE col SET mod = {0}""", now(), device, 4 + pick(20));
    }

    @Override
    Map<String, String> contents() {
        return Map.of(
                "col", "SELECT * FROM col",
                "notetypes", "SELECT name FROM notetypes",
                "fields", "SELECT t.name, ord, f.name FROM fields f LEFT JOIN notetypes t ON t.id = ntid",
                "decks", "SELECT name FROM decks",
                "notes", "SELECT n.id, guid, t.name, mod, flds FROM notes n LEFT JOIN notetypes t ON t.id = mid",
                "cards", "SELECT c.id, nid, d.name, ord, mod, due, ivl FROM cards c LEFT JOIN decks d ON d.id = did",
                "revlog", "SELECT * FROM revlog",
                "graves", "SELECT * FROM graves");
    }

    @Override
    List<String> answers() {
        return List.of("--if-newer cards.mod", "--if-newer notes.mod", "--if-newer col.mod");
    }
}
