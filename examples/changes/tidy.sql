DELETE FROM album WHERE title = 'Draft';
INSERT INTO artist (name) VALUES ('Vale');
