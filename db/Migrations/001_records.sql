-- Rows refer to each other by small local keys, to keep 30 million measurements compact. Only runs.id means anything outside
-- this file. Times are Unix milliseconds, with the station's offset from UTC beside them.

-- A sequence file with its images, stored once however many runs used it.
CREATE TABLE sequences (
    key         INTEGER PRIMARY KEY,
    fingerprint TEXT NOT NULL UNIQUE,   -- a hash of the other columns
    version     TEXT NOT NULL,
    sha256      TEXT NOT NULL,
    text        TEXT NOT NULL,
    files       TEXT NOT NULL,          -- JSON: name, sha256 and bytes of each
    plan        TEXT NOT NULL           -- JSON: every planned step, so that a killed run still lists them all
) STRICT;

-- A run is added when it begins and its ending when it ends, so no row ever changes.
CREATE TABLE runs (
    key            INTEGER PRIMARY KEY,
    id             TEXT NOT NULL UNIQUE,
    serial         TEXT,
    lot            TEXT,
    part           TEXT,
    product        TEXT NOT NULL,
    operation      TEXT NOT NULL,
    station        TEXT NOT NULL,
    socket         TEXT NOT NULL,
    operator       TEXT,
    simulated      INTEGER NOT NULL,
    started        INTEGER NOT NULL,
    offset_minutes INTEGER NOT NULL,
    software       TEXT NOT NULL,
    sequence       INTEGER NOT NULL REFERENCES sequences,
    reference      INTEGER NOT NULL DEFAULT 0,  -- 1 for a run of the station's reference unit
    notes          TEXT                         -- JSON
) STRICT;

CREATE INDEX runs_by_unit ON runs (serial, product, operation, started);
CREATE INDEX runs_by_time ON runs (started);
CREATE INDEX runs_by_lot ON runs (lot, started);
CREATE INDEX runs_by_socket ON runs (station, socket, started);

CREATE TABLE endings (
    run     INTEGER PRIMARY KEY REFERENCES runs,
    verdict TEXT NOT NULL,
    ended   TEXT NOT NULL,
    seconds REAL NOT NULL,
    message TEXT
) STRICT;

-- Not a record, only a list: the runs with no ending yet, and the lock file that each one's process holds while it lives.
CREATE TABLE open_runs (
    run   INTEGER PRIMARY KEY REFERENCES runs,
    owner TEXT NOT NULL
) STRICT;

-- One row for each attempt. A step that never ran has none.
CREATE TABLE steps (
    run      INTEGER NOT NULL REFERENCES runs,
    position INTEGER NOT NULL,
    attempt  INTEGER NOT NULL,
    name     TEXT NOT NULL,
    action   TEXT NOT NULL,             -- the sequence's "do"
    phase    TEXT NOT NULL,
    verdict  TEXT NOT NULL,
    seconds  REAL NOT NULL,
    message  TEXT,
    notes    TEXT,                      -- JSON
    figures  TEXT,                      -- JSON
    PRIMARY KEY (run, position, attempt)
) STRICT, WITHOUT ROWID;

-- A measurement's name, unit and limit, stored once. Empty text stands for none, since NULLs are never equal in a UNIQUE.
CREATE TABLE quantities (
    key    INTEGER PRIMARY KEY,
    name   TEXT NOT NULL,
    unit   TEXT NOT NULL,
    limits TEXT NOT NULL,               -- JSON
    UNIQUE (name, unit, limits)
) STRICT;

CREATE TABLE measurements (
    run      INTEGER NOT NULL,
    position INTEGER NOT NULL,
    attempt  INTEGER NOT NULL,
    ordinal  INTEGER NOT NULL,
    quantity INTEGER NOT NULL REFERENCES quantities,
    kind     INTEGER NOT NULL,          -- 0 missing, 1 number, 2 text, 3 true or false
    number   REAL,                      -- NULL for NaN; 1 or 0 for true or false
    text     TEXT,
    verdict  TEXT NOT NULL,
    PRIMARY KEY (run, position, attempt, ordinal),
    FOREIGN KEY (run, position, attempt) REFERENCES steps
) STRICT, WITHOUT ROWID;

-- What a unit said about itself (kind 'unit'), which parts were scanned into it ('component') and which instruments measured it
-- ('instrument'), stored once each.
CREATE TABLE facts (
    key   INTEGER PRIMARY KEY,
    kind  TEXT NOT NULL,
    name  TEXT NOT NULL,
    value TEXT NOT NULL,
    UNIQUE (kind, name, value)
) STRICT;

-- A run may learn a fact twice, such as its firmware before and after flashing. The later one stands.
CREATE TABLE run_facts (
    run     INTEGER NOT NULL REFERENCES runs,
    ordinal INTEGER NOT NULL,
    fact    INTEGER NOT NULL REFERENCES facts,
    PRIMARY KEY (run, ordinal)
) STRICT, WITHOUT ROWID;

CREATE INDEX run_facts_by_fact ON run_facts (fact);

-- Bytes that a run saved for its unit, such as the calibration before an erase.
CREATE TABLE kept (
    key   INTEGER PRIMARY KEY,
    run   INTEGER NOT NULL REFERENCES runs,
    name  TEXT NOT NULL,
    bytes BLOB NOT NULL
) STRICT;

CREATE INDEX kept_by_run ON kept (run, name);

-- The transfers of each run that did not pass, with flash payloads shortened.
CREATE TABLE traces (
    run  INTEGER NOT NULL UNIQUE REFERENCES runs,
    gzip BLOB NOT NULL
) STRICT;

CREATE TABLE events (
    key            INTEGER PRIMARY KEY,
    id             TEXT NOT NULL UNIQUE,
    time           INTEGER NOT NULL,
    offset_minutes INTEGER NOT NULL,
    station        TEXT NOT NULL,
    socket         TEXT NOT NULL,
    kind           TEXT NOT NULL,
    message        TEXT NOT NULL
) STRICT;

CREATE INDEX events_of_locks ON events (station, socket) WHERE kind IN ('locked', 'unlocked');

-- What the line rules ask before each unit. Equal entries of an index are in the order of their keys.
CREATE INDEX runs_in_turn ON runs (station, socket, reference);
CREATE INDEX runs_by_sequence ON runs (sequence);
CREATE INDEX events_by_socket ON events (station, socket, kind);

CREATE TRIGGER runs_of_one_kind BEFORE INSERT ON runs
WHEN new.simulated <> (SELECT simulated FROM runs LIMIT 1)
BEGIN SELECT RAISE(ABORT, 'simulated and real runs are never stored together'); END;

CREATE TRIGGER sequences_unchanged BEFORE UPDATE ON sequences BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER sequences_undeleted BEFORE DELETE ON sequences BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
CREATE TRIGGER runs_unchanged BEFORE UPDATE ON runs BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER runs_undeleted BEFORE DELETE ON runs BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
CREATE TRIGGER endings_unchanged BEFORE UPDATE ON endings BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER endings_undeleted BEFORE DELETE ON endings BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
CREATE TRIGGER steps_unchanged BEFORE UPDATE ON steps BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER steps_undeleted BEFORE DELETE ON steps BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
CREATE TRIGGER quantities_unchanged BEFORE UPDATE ON quantities BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER quantities_undeleted BEFORE DELETE ON quantities BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
CREATE TRIGGER measurements_unchanged BEFORE UPDATE ON measurements BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER measurements_undeleted BEFORE DELETE ON measurements BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
CREATE TRIGGER facts_unchanged BEFORE UPDATE ON facts BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER facts_undeleted BEFORE DELETE ON facts BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
CREATE TRIGGER run_facts_unchanged BEFORE UPDATE ON run_facts BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER run_facts_undeleted BEFORE DELETE ON run_facts BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
CREATE TRIGGER kept_unchanged BEFORE UPDATE ON kept BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER kept_undeleted BEFORE DELETE ON kept BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
CREATE TRIGGER traces_unchanged BEFORE UPDATE ON traces BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER traces_undeleted BEFORE DELETE ON traces BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
CREATE TRIGGER events_unchanged BEFORE UPDATE ON events BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER events_undeleted BEFORE DELETE ON events BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
