package dev.rowkeep.merge.apps;

import java.util.List;
import java.util.Map;

/** Shaped like NewPipe: foreign keys but for one, playlists without a key, and entries keyed by their position. */
final class Videos extends App {
    @Override
    String schema() {
        return """
                CREATE TABLE subscriptions(uid INTEGER PRIMARY KEY AUTOINCREMENT, service_id INT, url TEXT, name TEXT, UNIQUE (service_id, url));
                CREATE TABLE streams(uid INTEGER PRIMARY KEY AUTOINCREMENT, service_id INT, url TEXT, title TEXT, duration INT, UNIQUE (service_id, url));
                CREATE TABLE stream_history(stream_id INT REFERENCES streams(uid) ON DELETE CASCADE, access_date INT, repeat_count INT,
                  PRIMARY KEY (stream_id, access_date));
                CREATE TABLE stream_state(stream_id INTEGER PRIMARY KEY REFERENCES streams(uid), progress_time INT);
                CREATE TABLE playlists(uid INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT, is_thumbnail_permanent INT, thumbnail_stream_id INT, display_index INT);
                CREATE TABLE playlist_stream_join(playlist_id INT REFERENCES playlists(uid) DEFERRABLE INITIALLY DEFERRED,
                  stream_id INT REFERENCES streams(uid) DEFERRABLE INITIALLY DEFERRED, join_index INT, PRIMARY KEY (playlist_id, join_index));
                CREATE TABLE search_history(creation_date INT, service_id INT, search TEXT, id INTEGER PRIMARY KEY AUTOINCREMENT);
                CREATE TABLE feed_group(uid INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT, icon_id INT, sort_order INT);
                CREATE TABLE feed_group_subscription_join(group_id INT REFERENCES feed_group(uid), subscription_id INT REFERENCES subscriptions(uid),
                  PRIMARY KEY (group_id, subscription_id))""";
    }

    @Override
    void use(String device) {
        for (String list : List.of("Mix", "Empty " + device, "Of " + device)) {
            sql(
                    "INSERT INTO playlists SELECT NULL, '{0}', 0, -1, -1 WHERE '{0}' NOT IN (SELECT name FROM playlists)",
                    list);
        }
        sql("INSERT INTO feed_group VALUES (NULL, 'Of {0}', {1}, -1)", device, 1 + pick(9));
        for (int i = 0; i < 40; i++) {
            int video = pick(30);
            boolean isOwn = i % 3 == 0;
            String url = "https://tube.example/" + (isOwn ? device : "") + video;
            sql("""
                    INSERT OR IGNORE INTO streams VALUES (NULL, {1} % 7 / 5, '{0}', 'Video', 60 + {1});
                    INSERT INTO stream_history SELECT uid, {2}, 1 FROM streams WHERE url = '{0}'""", url, video, now());
            if (isOwn) {
                sql("""
                        REPLACE INTO stream_state SELECT uid, {2} FROM streams WHERE url = '{0}';
                        INSERT INTO playlist_stream_join SELECT p.uid, s.uid, (SELECT count(*) FROM playlist_stream_join WHERE playlist_id = p.uid)
                        FROM playlists p, streams s WHERE url = '{0}' AND name = '{1}';
                        UPDATE playlists SET thumbnail_stream_id = (SELECT uid FROM streams WHERE url = '{0}') WHERE name = '{1}'""", url, i % 2 == 0 ? "Mix" : "Of " + device, pick(90_000));
            }
            if (i % 8 == 0) {
                sql("""
                        INSERT INTO search_history VALUES ({1}, 0, 'cats', NULL);
                        INSERT OR IGNORE INTO subscriptions VALUES (NULL, 0, 'https://tube.example/c/{0}', 'Channel');
                        INSERT OR IGNORE INTO feed_group_subscription_join SELECT (SELECT max(uid) FROM feed_group), uid FROM subscriptions WHERE url LIKE '%/{0}'""", pick(12), now());
            }
        }
    }

    @Override
    Map<String, String> contents() {
        return Map.of(
                "subscriptions", "SELECT service_id, url, name FROM subscriptions",
                "streams", "SELECT service_id, url, duration FROM streams",
                "stream_history", "SELECT url, access_date FROM stream_history LEFT JOIN streams ON uid = stream_id",
                "stream_state", "SELECT url, progress_time FROM stream_state LEFT JOIN streams ON uid = stream_id",
                "playlists",
                        "SELECT name, coalesce(url, thumbnail_stream_id) FROM playlists LEFT JOIN streams s ON s.uid = thumbnail_stream_id",
                "playlist_stream_join", """
                        SELECT name, join_index, url FROM playlist_stream_join
                        LEFT JOIN playlists p ON p.uid = playlist_id LEFT JOIN streams s ON s.uid = stream_id""",
                "search_history", "SELECT creation_date, search FROM search_history",
                "feed_group", "SELECT name, icon_id FROM feed_group",
                "feed_group_subscription_join", """
                        SELECT g.name, url FROM feed_group_subscription_join
                        LEFT JOIN feed_group g ON g.uid = group_id LEFT JOIN subscriptions s ON s.uid = subscription_id""");
    }

    @Override
    List<String> answers() {
        return List.of();
    }
}
