-- Not a record: one row that tells this database's backups from those of any other.
CREATE TABLE origin (id TEXT NOT NULL) STRICT;

INSERT INTO origin VALUES (lower(hex(randomblob(16))));

-- Not a record: the lot that the operator has set, kept so that a restart in mid-shift does not drop it.
CREATE TABLE current_lots (
    station TEXT NOT NULL,
    product TEXT NOT NULL,
    lot     TEXT,
    PRIMARY KEY (station, product)
) STRICT;
