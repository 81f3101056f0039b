package dev.rowkeep.merge.apps;

import java.util.List;
import java.util.Map;

/** Shaped like Chrome's history: no foreign key, no unique key, and side tables whose id is that of another. */
final class History extends App {
    private static final long SINCE_1601 = 11_644_473_600_000L;

    @Override
    String schema() {
        return """
                CREATE TABLE meta(key TEXT PRIMARY KEY, value LONGVARCHAR);
                CREATE TABLE urls(id INTEGER PRIMARY KEY AUTOINCREMENT, url LONGVARCHAR, title LONGVARCHAR, visit_count INT DEFAULT 0, last_visit_time INT);
                CREATE INDEX urls_by_url ON urls(url);
                CREATE TABLE visits(id INTEGER PRIMARY KEY AUTOINCREMENT, url INT, visit_time INT, from_visit INT, transition INT,
                  segment_id INT, visit_duration INT, opener_visit INT, originator_visit_id INT DEFAULT 0);
                CREATE INDEX visits_by_time ON visits(visit_time);
                CREATE TABLE visit_source(id INTEGER PRIMARY KEY, source INT);
                CREATE TABLE context_annotations(visit_id INTEGER PRIMARY KEY, page_end_reason INT, tab_id INT, parent_task_id INT, response_code INT);
                CREATE TABLE keyword_search_terms(keyword_id INT, url_id INT, term LONGVARCHAR);
                CREATE TABLE segments(id INTEGER PRIMARY KEY, name VARCHAR, url_id INT);
                CREATE INDEX segments_by_name ON segments(name);
                CREATE TABLE segment_usage(id INTEGER PRIMARY KEY, segment_id INT, time_slot INT, visit_count INT);
                CREATE INDEX usage_by_time ON segment_usage(time_slot, segment_id);
                CREATE TABLE downloads(id INTEGER PRIMARY KEY, guid VARCHAR, target_path TEXT, state INT, opened INT, tab_url VARCHAR);
                CREATE TABLE downloads_url_chains(id INT, chain_index INT, url LONGVARCHAR, PRIMARY KEY (id, chain_index));
                INSERT INTO meta VALUES ('version', '70'), ('mmap_status', '-1')""";
    }

    @Override
    void use(String device) {
        for (int i = 0; i < 90; i++) {
            String site = "https://" + (pick(3) == 0 ? device : "site") + pick(6) + ".example/";
            String url = site + pick(12);
            String previous = i > 0 && pick(2) > 0 ? "(SELECT max(id) FROM visits)" : "0";
            sql(
                    """
                    INSERT INTO urls(url, title) SELECT '{0}', 'Page' WHERE {1} ISNULL;
                    UPDATE urls SET visit_count = visit_count + 1, last_visit_time = {2}000 WHERE url = '{0}';
                    INSERT INTO segments(name, url_id) SELECT '{3}', {1} WHERE {4} ISNULL;
                    INSERT INTO segment_usage SELECT NULL, {4}, {5}, 0 WHERE NOT EXISTS (SELECT 1 FROM segment_usage WHERE (segment_id, time_slot) = ({4}, {5}));
                    UPDATE segment_usage SET visit_count = visit_count + 1 WHERE (segment_id, time_slot) = ({4}, {5});
                    INSERT INTO visits(url, visit_time, from_visit, transition, segment_id, visit_duration, opener_visit)
                    VALUES ({1}, {2}000, {6}, 805306368, {4}, {7}, iif({7} % 5, 0, {6}));
                    INSERT INTO context_annotations SELECT max(id), {7} % 7, 1900000000 + {7} % 9, -1, 200 FROM visits""",
                    url,
                    "(SELECT id FROM urls WHERE url = '" + url + "')",
                    now() + SINCE_1601,
                    site,
                    "(SELECT id FROM segments WHERE name = '" + site + "')",
                    (now() / 864_000_000 * 864_000_000 + SINCE_1601) * 1000,
                    previous,
                    pick(9_000_000));
            if (i % 15 == 7) {
                sql("""
                        INSERT INTO visit_source SELECT max(id), 0 FROM visits;
                        INSERT INTO keyword_search_terms SELECT 2, id, '{1}' FROM urls WHERE url = '{0}';
                        INSERT INTO downloads VALUES (NULL, '{2}', '{1}.pdf', 1, 0, '{0}');
                        INSERT INTO downloads_url_chains SELECT id, column1, '{0}?{1}' || column1 FROM downloads, (VALUES (0), (1)) WHERE guid = '{2}'""", url, device + i, guid());
            }
        }
        if (device.equals("phone")) {
            sql("UPDATE downloads SET opened = 1 WHERE target_path = 'old7.pdf'");
        }
    }

    @Override
    Map<String, String> contents() {
        return Map.of(
                "meta", "SELECT * FROM meta",
                "urls", "SELECT url, last_visit_time FROM urls",
                "visits", """
                        SELECT u.url, v.visit_time, f.visit_time, o.visit_time, s.name FROM visits v LEFT JOIN urls u ON u.id = v.url
                        LEFT JOIN visits f ON f.id = v.from_visit LEFT JOIN visits o ON o.id = v.opener_visit
                        LEFT JOIN segments s ON s.id = v.segment_id""",
                "visit_source", "SELECT visit_time, source FROM visit_source LEFT JOIN visits USING (id)",
                "context_annotations",
                        "SELECT visit_time, page_end_reason, tab_id FROM context_annotations LEFT JOIN visits ON id = visit_id",
                "keyword_search_terms",
                        "SELECT keyword_id, url, term FROM keyword_search_terms LEFT JOIN urls ON id = url_id",
                "segments", "SELECT name, url LIKE name || '%' FROM segments LEFT JOIN urls u ON u.id = url_id",
                "segment_usage", "SELECT name, time_slot FROM segment_usage LEFT JOIN segments s ON s.id = segment_id",
                "downloads", "SELECT guid, target_path, opened FROM downloads",
                "downloads_url_chains",
                        "SELECT guid, chain_index, url FROM downloads_url_chains LEFT JOIN downloads USING (id)");
    }

    @Override
    List<String> answers() {
        return List.of("--reference keyword_search_terms.keyword_id=none", "--if-newer urls.last_visit_time");
    }
}
