-- The station's tables under the same names and columns, so that one statement asks both. See db/Migrations for what they mean.
-- Keys are the server's own. All text is collated as "C", which sorts and folds case as SQLite does.
--
-- Older stations go on delivering, so a later migration only adds: tables, indexes, and columns that have a default.

-- These three hold each distinct row once. A B-tree cannot take long text, so they are unique by a SHA-256 of their columns.
CREATE TABLE sequences (
    key         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    digest      bytea NOT NULL UNIQUE,
    fingerprint text COLLATE "C" NOT NULL,
    version     text COLLATE "C" NOT NULL,
    sha256      text COLLATE "C" NOT NULL,
    text        text COLLATE "C" NOT NULL,
    files       text COLLATE "C" NOT NULL,
    plan        text COLLATE "C" NOT NULL
);

CREATE TABLE quantities (
    key    integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    digest bytea NOT NULL UNIQUE,
    name   text COLLATE "C" NOT NULL,
    unit   text COLLATE "C" NOT NULL,
    limits text COLLATE "C" NOT NULL
);

CREATE TABLE facts (
    key    bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    digest bytea NOT NULL UNIQUE,
    kind   text COLLATE "C" NOT NULL,
    name   text COLLATE "C" NOT NULL,
    value  text COLLATE "C" NOT NULL
);

CREATE INDEX facts_by_value ON facts USING hash (value);
CREATE INDEX facts_by_prefix ON facts (upper(value)) WHERE kind = 'component';

CREATE TABLE runs (
    key            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    started        bigint NOT NULL,
    offset_minutes bigint NOT NULL,
    sequence       bigint NOT NULL,
    simulated      bigint NOT NULL,
    reference      bigint NOT NULL DEFAULT 0,
    id             text COLLATE "C" NOT NULL UNIQUE,
    serial         text COLLATE "C",
    lot            text COLLATE "C",
    part           text COLLATE "C",
    product        text COLLATE "C" NOT NULL,
    operation      text COLLATE "C" NOT NULL,
    station        text COLLATE "C" NOT NULL,
    socket         text COLLATE "C" NOT NULL,
    operator       text COLLATE "C",
    software       text COLLATE "C" NOT NULL,
    notes          text COLLATE "C"
);

-- A question starts from one of these, and reaches every other table by the run's key.
CREATE INDEX runs_by_unit ON runs (serial, product, operation, started);
CREATE INDEX runs_by_time ON runs (started);
CREATE INDEX runs_by_lot ON runs (lot, started);
CREATE INDEX runs_by_product ON runs (product, started);
CREATE INDEX runs_by_station ON runs (station, started);

-- A run arrives whole, in one transaction. Foreign keys would cost a look-up for each of its rows, so there are none.
CREATE TABLE endings (
    run     bigint PRIMARY KEY,
    seconds double precision NOT NULL,
    verdict text COLLATE "C" NOT NULL,
    ended   text COLLATE "C" NOT NULL,
    message text COLLATE "C"
);

CREATE TABLE steps (
    run      bigint NOT NULL,
    position integer NOT NULL,
    attempt  integer NOT NULL,
    seconds  double precision NOT NULL,
    name     text COLLATE "C" NOT NULL,
    action   text COLLATE "C" NOT NULL,
    phase    text COLLATE "C" NOT NULL,
    verdict  text COLLATE "C" NOT NULL,
    message  text COLLATE "C",
    notes    text COLLATE "C",
    figures  text COLLATE "C",
    PRIMARY KEY (run, position, attempt)
);

-- Laid out for a billion rows. The widest columns come first, so none is padded. The one index only grows at its end, so an insert
-- costs the same however full it is. Sixteen parts can be vacuumed, dumped and restored side by side, and need no upkeep.
CREATE TABLE measurements (
    run      bigint NOT NULL,
    number   double precision,
    position integer NOT NULL,
    attempt  integer NOT NULL,
    ordinal  integer NOT NULL,
    quantity integer NOT NULL,
    kind     smallint NOT NULL,
    verdict  text COLLATE "C" NOT NULL,
    text     text COLLATE "C",
    PRIMARY KEY (run, position, attempt, ordinal)
) PARTITION BY HASH (run);

DO $$
BEGIN
    FOR part IN 0..15 LOOP
        EXECUTE format('CREATE TABLE measurements_%s PARTITION OF measurements FOR VALUES WITH (MODULUS 16, REMAINDER %s)', part, part);
    END LOOP;
END $$;

CREATE TABLE run_facts (
    run     bigint NOT NULL,
    fact    bigint NOT NULL,
    ordinal integer NOT NULL,
    PRIMARY KEY (run, ordinal)
);

CREATE INDEX run_facts_by_fact ON run_facts (fact);

CREATE TABLE kept (
    key   bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run   bigint NOT NULL,
    name  text COLLATE "C" NOT NULL,
    bytes bytea NOT NULL
);

CREATE INDEX kept_by_run ON kept (run);

CREATE TABLE traces (
    run  bigint PRIMARY KEY,
    gzip bytea NOT NULL
);

CREATE TABLE repairs (
    key            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    time           bigint NOT NULL,
    offset_minutes integer NOT NULL,
    id             text COLLATE "C" NOT NULL UNIQUE,
    station        text COLLATE "C" NOT NULL,
    serial         text COLLATE "C" NOT NULL,
    author         text COLLATE "C" NOT NULL,
    text           text COLLATE "C" NOT NULL
);

CREATE INDEX repairs_by_unit ON repairs (serial, time);

CREATE TABLE events (
    key            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    time           bigint NOT NULL,
    offset_minutes integer NOT NULL,
    id             text COLLATE "C" NOT NULL UNIQUE,
    station        text COLLATE "C" NOT NULL,
    socket         text COLLATE "C" NOT NULL,
    kind           text COLLATE "C" NOT NULL,
    message        text COLLATE "C" NOT NULL
);

CREATE INDEX events_by_station ON events (station, time);

CREATE TABLE audit (
    key            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    time           bigint NOT NULL,
    offset_minutes integer NOT NULL,
    id             text COLLATE "C" NOT NULL UNIQUE,
    station        text COLLATE "C" NOT NULL,
    actor          text COLLATE "C" NOT NULL,
    action         text COLLATE "C" NOT NULL,
    detail         text COLLATE "C" NOT NULL
);

CREATE INDEX audit_by_time ON audit (time);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE 'records are never changed or deleted';
END $$;

DO $$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY '{sequences,quantities,facts,runs,endings,steps,measurements,run_facts,kept,traces,repairs,events,audit}'::text[]
    LOOP
        EXECUTE format('CREATE TRIGGER unchanged BEFORE UPDATE OR DELETE OR TRUNCATE ON %I EXECUTE FUNCTION refuse_change()', name);
    END LOOP;
END $$;
