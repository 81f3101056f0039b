CREATE TABLE member(id INTEGER PRIMARY KEY, card TEXT UNIQUE, email TEXT UNIQUE, age INTEGER CHECK (age >= 16));
INSERT INTO member VALUES (1, 'C1', 'ada@example.org', 36), (2, 'C2', 'bo@example.org', 41);
