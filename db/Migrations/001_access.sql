-- Who may use this station. Unlike records, these rows change; each change goes into the audit log in the same transaction.
CREATE TABLE users (
    name     TEXT PRIMARY KEY COLLATE NOCASE,
    role     TEXT NOT NULL,
    password TEXT,                      -- ASP.NET Core's salted hash. NULL for an operator with only a badge
    badge    TEXT UNIQUE,               -- SHA-256 of the badge's text
    disabled INTEGER NOT NULL
) STRICT;

-- A cookie holds only the id, so signing out or changing the user ends the session on every screen.
CREATE TABLE sessions (
    id      TEXT PRIMARY KEY,
    name    TEXT NOT NULL COLLATE NOCASE REFERENCES users,
    role    TEXT NOT NULL,              -- a badge gives an operator's rights, whoever wears it
    expires INTEGER NOT NULL
) STRICT;

-- Bearer tokens for the API. A token is shown once, and only its SHA-256 is kept.
CREATE TABLE tokens (
    name    TEXT PRIMARY KEY COLLATE NOCASE,
    role    TEXT NOT NULL,
    sha256  TEXT NOT NULL UNIQUE,
    created INTEGER NOT NULL,
    revoked INTEGER NOT NULL
) STRICT;

CREATE TABLE audit (
    key            INTEGER PRIMARY KEY,
    id             TEXT NOT NULL UNIQUE,
    time           INTEGER NOT NULL,
    offset_minutes INTEGER NOT NULL,
    station        TEXT NOT NULL,
    actor          TEXT NOT NULL,
    action         TEXT NOT NULL,
    detail         TEXT NOT NULL
) STRICT;

CREATE INDEX audit_by_time ON audit (time);

CREATE TRIGGER audit_unchanged BEFORE UPDATE ON audit BEGIN SELECT RAISE(ABORT, 'records are never changed'); END;
CREATE TRIGGER audit_undeleted BEFORE DELETE ON audit BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;
