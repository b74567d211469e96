-- What the server keeps by itself. Its triggers run with their owner's rights, so a station needs no right to update anything.
-- Yield is not among these: it is worked out from the runs when it is asked for, so their order of arrival cannot matter.

-- Such a function must not find a caller's temporary table in place of ours.
SELECT set_config('search_path', quote_ident(current_schema()) || ', pg_temp', true);

-- Whether the runs here are simulated. The first to arrive decides, and the key makes two that race take turns.
CREATE TABLE run_kind (
    one       boolean PRIMARY KEY DEFAULT true CHECK (one),
    simulated bigint NOT NULL
);

CREATE FUNCTION keep_run_kind() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
    INSERT INTO run_kind (simulated) SELECT simulated FROM arrived LIMIT 1 ON CONFLICT DO NOTHING;
    IF EXISTS (SELECT FROM arrived, run_kind WHERE arrived.simulated <> run_kind.simulated) THEN
        RAISE 'simulated and real runs are never stored together' USING ERRCODE = 'object_not_in_prerequisite_state';
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER of_one_kind AFTER INSERT ON runs REFERENCING NEW TABLE AS arrived EXECUTE FUNCTION keep_run_kind();

-- The order in which runs became visible, which the API's cursor follows. Keys will not do: a transaction may take its keys early and
-- commit late. Positions are given during the commit, under a lock that lasts only to its end and so never waits on a station.
CREATE TABLE feed (
    position bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run      bigint NOT NULL UNIQUE
);

CREATE FUNCTION keep_feed() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM pg_advisory_xact_lock('feed'::regclass::oid::bigint);
    INSERT INTO feed (run) VALUES (new.run);
    RETURN NULL;
END $$;

CREATE CONSTRAINT TRIGGER fed AFTER INSERT ON endings INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION keep_feed();

-- Each station as it last reported itself, by an insert into check_ins.
CREATE TABLE stations (
    name                text COLLATE "C" PRIMARY KEY,
    software            text COLLATE "C" NOT NULL,
    seen                timestamptz NOT NULL,
    clock_ahead_seconds double precision NOT NULL,
    waiting             bigint NOT NULL,
    set_aside           bigint NOT NULL
);

CREATE VIEW check_ins AS SELECT name, software, clock_ahead_seconds, waiting, set_aside FROM stations;

CREATE FUNCTION keep_stations() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
    INSERT INTO stations VALUES (new.name, new.software, now(), new.clock_ahead_seconds, new.waiting, new.set_aside)
    ON CONFLICT (name) DO UPDATE SET (software, seen, clock_ahead_seconds, waiting, set_aside) =
        (excluded.software, excluded.seen, excluded.clock_ahead_seconds, excluded.waiting, excluded.set_aside);
    RETURN new;
END $$;

CREATE TRIGGER checked_in INSTEAD OF INSERT ON check_ins FOR EACH ROW EXECUTE FUNCTION keep_stations();
