-- This table has no key yet; the manual gives it one with keys-add.
CREATE TABLE genre (code TEXT, name TEXT);
INSERT INTO genre VALUES ('amb', 'Ambient'), ('rnb', 'Rhythm and blues');
