CREATE TABLE customer(email TEXT, name TEXT, city TEXT);
INSERT INTO customer VALUES
  ('ada@example.org', 'Ada', 'Leeds'),
  ('bo@example.org', 'Bo', 'York'),
  ('ada@example.org', 'Ada', 'Leeds'),
  ('cy@example.org', 'Cy', 'York'),
  ('bo@example.org', 'Bo', 'Bath');
