CREATE TABLE species(id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
CREATE TABLE site(id INTEGER PRIMARY KEY, name TEXT NOT NULL, habitat TEXT);
CREATE TABLE sighting(
  id INTEGER PRIMARY KEY,
  species_id INTEGER NOT NULL REFERENCES species,
  site_id INTEGER NOT NULL, -- An id of site, though no foreign key says so.
  day TEXT NOT NULL,
  birds INTEGER,
  UNIQUE (species_id, site_id, day));

INSERT INTO species VALUES (1, 'Curlew'), (2, 'Heron');
INSERT INTO site VALUES (1, 'Salt marsh', 'coast'), (2, 'Mill pond', 'lake');
INSERT INTO sighting VALUES (1, 1, 1, '2026-05-03', 14), (2, 2, 2, '2026-05-09', 1);
