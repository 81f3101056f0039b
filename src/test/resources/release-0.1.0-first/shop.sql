PRAGMA user_version = 7;
CREATE TABLE bin (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
CREATE TABLE item (
  id INTEGER PRIMARY KEY,
  sku TEXT NOT NULL UNIQUE,
  ean TEXT UNIQUE,
  qty INTEGER DEFAULT 0 CHECK (qty >= 0),
  bin_id INTEGER REFERENCES bin ON DELETE CASCADE,
  photo BLOB,
  twice AS (qty * 2));
CREATE INDEX item_by_bin ON item (bin_id) WHERE bin_id NOTNULL;
CREATE TRIGGER item_guard BEFORE INSERT ON item WHEN new.sku = 'banned' BEGIN SELECT raise(ABORT, 'no'); END;
CREATE TABLE tag (name TEXT PRIMARY KEY, uses INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE log (day TEXT, entry TEXT);
CREATE VIEW stocked AS SELECT sku FROM item WHERE qty > 0;
INSERT INTO bin VALUES (1, 'top'), (2, 'low');
INSERT INTO item VALUES (1, 'A', 'e1', 1, 1, x'00ff'), (2, 'B', 'e2', 2, 2, NULL), (3, 'C', NULL, 3, NULL, NULL);
INSERT INTO tag VALUES ('new', 1);
INSERT INTO log VALUES ('mon', 'open'), ('mon', 'close'), ('tue', 'open');
