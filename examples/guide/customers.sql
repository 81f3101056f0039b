CREATE TABLE customer(id INTEGER PRIMARY KEY, name TEXT, zip TEXT, phone TEXT);
INSERT INTO customer VALUES (1, 'Ash', '00420', NULL), (2, 'Birch', '55100', '0100'), (3, 'Cedar', '70000', NULL);
