CREATE TABLE book(id INTEGER PRIMARY KEY, title TEXT, sort TEXT, rating INTEGER);
INSERT INTO book VALUES (1, 'The Tide', 'Tide, The', NULL);
-- Only the app has the function title_sort.
CREATE TRIGGER resort AFTER UPDATE ON book BEGIN
  UPDATE book SET sort = title_sort(new.title) WHERE id = new.id;
END;
