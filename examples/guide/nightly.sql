CREATE TABLE maker(code TEXT PRIMARY KEY, name TEXT);
CREATE TABLE part(sku TEXT PRIMARY KEY, maker TEXT NOT NULL REFERENCES maker, stock INTEGER);
INSERT INTO maker VALUES ('AX', 'Axle'), ('OLD', 'Oldham');
INSERT INTO part VALUES ('BRK-010', 'AX', 42), ('BRK-020', 'AX', 120), ('CHN-011', 'OLD', 18), ('LGT-200', 'OLD', 9);
