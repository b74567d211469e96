-- Everything that the factory's server should have, in the order of its commits. Triggers fill it, so no writer can forget it, and it
-- is kept after delivery, so that a new or restored server can be given all of it.
CREATE TABLE outbox (
    position INTEGER PRIMARY KEY,       -- without gaps, since no row is ever deleted
    kind     TEXT NOT NULL,             -- the record's table
    key      INTEGER NOT NULL,
    queued   INTEGER NOT NULL DEFAULT (CAST((julianday('now') - 2440587.5) * 86400000 AS INTEGER))
) STRICT;

CREATE UNIQUE INDEX outbox_by_record ON outbox (key, kind);

-- The order in which runs ended here. Sockets end in another order than they began, so a reader's cursor follows this.
CREATE VIEW feed AS SELECT position, key AS run FROM outbox WHERE kind = 'runs';

CREATE TRIGGER endings_queued AFTER INSERT ON endings BEGIN INSERT INTO outbox (kind, key) VALUES ('runs', new.run); END;
CREATE TRIGGER repairs_queued AFTER INSERT ON repairs BEGIN INSERT INTO outbox (kind, key) VALUES ('repairs', new.key); END;
CREATE TRIGGER events_queued AFTER INSERT ON events BEGIN INSERT INTO outbox (kind, key) VALUES ('events', new.key); END;
CREATE TRIGGER audit_queued AFTER INSERT ON audit BEGIN INSERT INTO outbox (kind, key) VALUES ('audit', new.key); END;

-- A trace is usually added just after the verdict, when its run may have left already. An earlier one goes with its run.
CREATE TRIGGER traces_queued AFTER INSERT ON traces WHEN EXISTS (SELECT 1 FROM endings WHERE run = new.run)
BEGIN INSERT INTO outbox (kind, key) VALUES ('traces', new.run); END;

-- Not a record: how far the server has answered for the outbox. It has one row.
CREATE TABLE delivered (position INTEGER NOT NULL) STRICT;

INSERT INTO delivered VALUES (0);

-- Not a record: the entries up to there that the server rejected.
CREATE TABLE set_aside (
    position INTEGER PRIMARY KEY REFERENCES outbox,
    cause    TEXT NOT NULL
) STRICT;
