-- The order in which runs ended here. Sockets end in another order than they began, so a reader's cursor follows this.
CREATE TABLE feed (
    position INTEGER PRIMARY KEY,
    run      INTEGER NOT NULL UNIQUE REFERENCES runs
) STRICT;

CREATE TRIGGER endings_fed AFTER INSERT ON endings BEGIN INSERT INTO feed (run) VALUES (new.run); END;

-- Not a record: the lot that the operator has set, kept so that a restart in mid-shift does not drop it.
CREATE TABLE current_lots (
    station TEXT NOT NULL,
    product TEXT NOT NULL,
    lot     TEXT,
    PRIMARY KEY (station, product)
) STRICT;
