-- What was done to a unit between its runs. A note lets a unit that has used up its retests be tested again.
CREATE TABLE repairs (
    key            INTEGER PRIMARY KEY,
    id             TEXT NOT NULL UNIQUE,
    time           INTEGER NOT NULL,
    offset_minutes INTEGER NOT NULL,
    station        TEXT NOT NULL,
    serial         TEXT NOT NULL,
    author         TEXT NOT NULL,
    text           TEXT NOT NULL
) STRICT;

CREATE INDEX repairs_by_unit ON repairs (serial, time);

CREATE TRIGGER repairs_unchanged BEFORE UPDATE ON repairs BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER repairs_undeleted BEFORE DELETE ON repairs BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
