package dev.rowkeep.merge.apps;

import java.util.List;
import java.util.Map;

/** Shaped like AntennaPod: no key of any kind, references named like their tables, and one whose table varies. */
final class Podcasts extends App {
    @Override
    String schema() {
        return """
                CREATE TABLE Feeds(id INTEGER PRIMARY KEY AUTOINCREMENT, title TEXT, download_url TEXT, link TEXT, image_url TEXT,
                  last_update TEXT, feed_identifier TEXT, auto_download INT DEFAULT 1, feed_skip_intro INT DEFAULT 2);
                CREATE TABLE FeedItems(id INTEGER PRIMARY KEY AUTOINCREMENT, title TEXT, pubDate INT, read INT, media INT, feed INT, item_identifier TEXT);
                CREATE TABLE FeedMedia(id INTEGER PRIMARY KEY AUTOINCREMENT, duration INT, download_url TEXT, position INT, feeditem INT, last_played_time INT);
                CREATE TABLE SimpleChapters(id INTEGER PRIMARY KEY AUTOINCREMENT, title TEXT, start INT, feeditem INT);
                CREATE TABLE Queue(id INTEGER PRIMARY KEY, feeditem INT, feed INT);
                CREATE TABLE DownloadLog(id INTEGER PRIMARY KEY AUTOINCREMENT, feedfile INT, feedfile_type INT, successful INT, completion_date INT)""";
    }

    @Override
    void use(String device) {
        for (String show : List.of(device, "news", "music")) {
            String feed = "(SELECT id FROM Feeds WHERE title = '" + show + "')";
            sql("""
                    INSERT INTO Feeds(title, download_url, link, image_url)
                    SELECT '{0}', 'https://{0}.example/rss', 'https://{0}.example', 'https://{0}.example/a.png' WHERE {1} ISNULL;
                    UPDATE Feeds SET last_update = 'etag {2}' WHERE title = '{0}';
                    INSERT INTO DownloadLog VALUES (NULL, {1}, 0, 1, {2})""", show, feed, now());
            for (int episode = 0; episode < (device.equals("old") ? 6 : 9); episode++) {
                sql("""
                        INSERT INTO FeedItems SELECT NULL, 'Episode {2}', 1690000000000 + {2}, 0, NULL, {1}, '{2}'
                        WHERE NOT EXISTS (SELECT 1 FROM FeedItems WHERE feed = {1} AND item_identifier = '{2}');
                        INSERT INTO FeedMedia SELECT NULL, 1800000, 'https://{0}.example/{2}.mp3', 0, id, 0 FROM FeedItems WHERE media ISNULL;
                        INSERT INTO SimpleChapters SELECT NULL, 'Intro', 0, id FROM FeedItems WHERE media ISNULL;
                        UPDATE FeedItems SET media = (SELECT max(id) FROM FeedMedia) WHERE media ISNULL""", show, feed, episode);
                if (pick(3) == 0) {
                    sql("""
                            UPDATE FeedMedia SET position = {3}, last_played_time = {2} WHERE download_url = '{0}';
                            INSERT INTO DownloadLog SELECT NULL, id, 2, 1, {2} FROM FeedMedia WHERE download_url = '{0}';
                            INSERT INTO Queue SELECT (SELECT count(*) FROM Queue), feeditem, {1} FROM FeedMedia
                            WHERE download_url = '{0}' AND feeditem NOT IN (SELECT feeditem FROM Queue)""", "https://" + show + ".example/" + episode + ".mp3", feed, now(), pick(900_000));
                }
            }
        }
        if (device.equals("phone")) {
            sql(
                    "UPDATE FeedItems SET read = 1 WHERE item_identifier = '2' AND feed IN (SELECT id FROM Feeds WHERE title <> 'tablet')");
        }
    }

    @Override
    Map<String, String> contents() {
        return Map.of(
                "Feeds", "SELECT title, download_url, feed_skip_intro FROM Feeds",
                "FeedItems", """
                        SELECT f.title, i.title, read, m.download_url FROM FeedItems i
                        LEFT JOIN Feeds f ON f.id = feed LEFT JOIN FeedMedia m ON m.id = media""",
                "FeedMedia",
                        "SELECT download_url, position, title, media = m.id FROM FeedMedia m LEFT JOIN FeedItems i ON i.id = feeditem",
                "SimpleChapters", "SELECT title, download_url FROM SimpleChapters LEFT JOIN FeedMedia USING (feeditem)",
                "Queue", """
                        SELECT q.id, m.download_url, f.title FROM Queue q
                        LEFT JOIN FeedMedia m USING (feeditem) LEFT JOIN Feeds f ON f.id = feed""",
                "DownloadLog", """
                        SELECT completion_date, iif(feedfile_type, m.download_url, f.title) FROM DownloadLog
                        LEFT JOIN Feeds f ON f.id = feedfile LEFT JOIN FeedMedia m ON m.id = feedfile""");
    }

    @Override
    List<String> answers() {
        return List.of(
                "--if-newer FeedMedia.last_played_time",
                "--reference DownloadLog.feedfile=Feeds:feedfile_type=0",
                "--reference DownloadLog.feedfile=FeedMedia:feedfile_type=2");
    }
}
