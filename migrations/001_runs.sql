-- The ledger of runs, and what each one found.

CREATE TABLE dynrd_runs (
    id          INTEGER PRIMARY KEY,
    name        TEXT,           -- an estimate's name in its study
    started_at  TEXT NOT NULL,  -- UTC, ISO 8601
    status      TEXT NOT NULL CHECK (status IN ('done', 'failed')),
    error       TEXT,
    version     TEXT NOT NULL,  -- of DynRd
    input       TEXT NOT NULL,  -- the file, table or query
    input_hash  TEXT,           -- SHA-256 of the file, or of the rows read from a table or query
    options     TEXT NOT NULL,  -- JSON, as dynrd_estimate takes it
    timings     TEXT NOT NULL,  -- JSON: seconds by stage
    rows_read   INTEGER,
    result      TEXT            -- JSON, as the command prints it
) STRICT;
