package dev.rowkeep.merge.apps;

import java.util.List;
import java.util.Map;

/** Shaped like Firefox's places: each device makes its own GUIDs, and bookmarks are a tree of ordered folders. */
final class Places extends App {
    @Override
    String schema() {
        return """
                CREATE TABLE moz_origins(id INTEGER PRIMARY KEY, prefix TEXT, host TEXT, frecency INT, UNIQUE (prefix, host));
                CREATE TABLE moz_places(id INTEGER PRIMARY KEY, url LONGVARCHAR, title LONGVARCHAR, visit_count INT DEFAULT 0,
                  hidden INT DEFAULT 0, frecency INT DEFAULT -1, last_visit_date INT, guid TEXT UNIQUE, origin_id INT REFERENCES moz_origins(id));
                CREATE TABLE moz_historyvisits(id INTEGER PRIMARY KEY, from_visit INT, place_id INT, visit_date INT, visit_type INT, triggeringPlaceId INT);
                CREATE INDEX visits_by_place ON moz_historyvisits(place_id, visit_date);
                CREATE TABLE moz_bookmarks(id INTEGER PRIMARY KEY, type INT, fk INT, parent INT, position INT, title LONGVARCHAR,
                  keyword_id INT, lastModified INT, guid TEXT UNIQUE);
                CREATE INDEX bookmarks_by_folder ON moz_bookmarks(parent, position);
                CREATE TABLE moz_inputhistory(place_id INT, input LONGVARCHAR, use_count INT, PRIMARY KEY (place_id, input));
                CREATE TABLE moz_anno_attributes(id INTEGER PRIMARY KEY, name TEXT UNIQUE);
                CREATE TABLE moz_annos(id INTEGER PRIMARY KEY, place_id INT, anno_attribute_id INT, content TEXT, UNIQUE (place_id, anno_attribute_id));
                INSERT INTO moz_bookmarks(type, parent, position, title, guid) VALUES (2, 0, 0, 'root', 'root'), (2, 1, 0, 'menu', 'menu'), (2, 1, 1, 'bar', 'bar')""";
    }

    @Override
    void use(String device) {
        bookmark("NULL", "menu", "folder of " + device);
        for (int i = 0; i < 90; i++) {
            String host = (pick(3) == 0 ? device : "site") + pick(6) + ".example";
            String url = "https://" + host + "/" + pick(12);
            String place = "(SELECT id FROM moz_places WHERE url = '" + url + "')";
            sql(
                    """
                    INSERT OR IGNORE INTO moz_origins(prefix, host, frecency) VALUES ('https://', '{0}', 100);
                    INSERT INTO moz_places(url, title, guid, origin_id) SELECT '{1}', 'Page', '{2}', id FROM moz_origins WHERE host = '{0}' AND {3} ISNULL;
                    UPDATE moz_places SET visit_count = visit_count + 1, frecency = frecency + 100, last_visit_date = {4}000 WHERE url = '{1}';
                    INSERT INTO moz_historyvisits(from_visit, place_id, visit_date, visit_type) VALUES ({5}, {3}, {4}000, {6})""",
                    host,
                    url,
                    guid(),
                    place,
                    now(),
                    i > 0 && pick(3) > 0 ? "(SELECT max(id) FROM moz_historyvisits)" : "0",
                    1 + pick(6));
            if (i % 9 == 0) {
                bookmark(place, List.of("menu", "bar", "folder of " + device).get(pick(3)), device + i);
                sql("""
                        INSERT OR IGNORE INTO moz_inputhistory VALUES ({0}, '{1}', 1);
                        INSERT OR IGNORE INTO moz_anno_attributes(name) VALUES ('{1}');
                        INSERT OR IGNORE INTO moz_annos SELECT NULL, {0}, id, 'saved' FROM moz_anno_attributes WHERE name = '{1}'""", place, device + i % 2);
            }
        }
        // An expired visit leaves the next one's from_visit behind.
        sql("""
                INSERT INTO moz_historyvisits(from_visit, place_id, visit_date) SELECT 0, min(id), 1 FROM moz_places;
                INSERT INTO moz_historyvisits(from_visit, place_id, visit_date) SELECT id, (SELECT place_id FROM moz_historyvisits WHERE id = v.id - 1), {0}000 FROM moz_historyvisits v WHERE visit_date = 1;
                DELETE FROM moz_historyvisits WHERE visit_date = 1""", now());
    }

    private void bookmark(String place, String folder, String title) {
        sql("""
                INSERT INTO moz_bookmarks(type, fk, parent, position, title, lastModified, guid)
                SELECT 1 + ({0} ISNULL), {0}, id, (SELECT count(*) FROM moz_bookmarks WHERE parent = f.id), '{2}', {3}000, '{4}'
                FROM moz_bookmarks f WHERE title = '{1}'""", place, folder, title, now(), guid());
    }

    @Override
    Map<String, String> contents() {
        return Map.of(
                "moz_origins", "SELECT prefix, host FROM moz_origins",
                "moz_places",
                        "SELECT url, guid, host, last_visit_date FROM moz_places LEFT JOIN moz_origins o ON o.id = origin_id",
                "moz_historyvisits", """
                        SELECT url, v.visit_date, v.visit_type, f.visit_date FROM moz_historyvisits v
                        LEFT JOIN moz_places p ON p.id = v.place_id LEFT JOIN moz_historyvisits f ON f.id = v.from_visit""",
                "moz_bookmarks", """
                        SELECT b.guid, b.title, url, f.title, b.position FROM moz_bookmarks b
                        LEFT JOIN moz_places p ON p.id = b.fk LEFT JOIN moz_bookmarks f ON f.id = b.parent""",
                "moz_inputhistory", "SELECT url, input FROM moz_inputhistory LEFT JOIN moz_places p ON p.id = place_id",
                "moz_anno_attributes", "SELECT name FROM moz_anno_attributes",
                "moz_annos", """
                        SELECT url, name, content FROM moz_annos LEFT JOIN moz_places p ON p.id = place_id
                        LEFT JOIN moz_anno_attributes a ON a.id = anno_attribute_id""");
    }

    @Override
    List<String> answers() {
        return List.of(
                "--reference moz_bookmarks.fk=moz_places",
                "--if-newer moz_places.last_visit_date",
                "--keep moz_places.guid");
    }
}
