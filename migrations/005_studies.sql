-- The ledger of a study's runs, and what one run leaves for the next.

CREATE TABLE dynrd_study_runs (
    id           INTEGER PRIMARY KEY,
    study        TEXT NOT NULL,  -- the study file, relative to the database's folder
    study_hash   TEXT,           -- SHA-256 of that file; NULL if it could not be read
    version      TEXT NOT NULL,  -- of DynRd
    started_at   TEXT NOT NULL,  -- UTC, ISO 8601
    finished_at  TEXT,
    -- A run that was killed stays 'running' until the next one starts; dynrd runs can tell at once.
    status       TEXT NOT NULL CHECK (status IN ('running', 'done', 'failed', 'interrupted', 'killed')),
    stage        TEXT NOT NULL,  -- the last one begun: start, load, shape, estimate or report
    error        TEXT,
    files_loaded INTEGER NOT NULL DEFAULT 0,
    steps_run    INTEGER NOT NULL DEFAULT 0,  -- [[panel]] and [[sql]] steps
    report       TEXT                         -- the dated page, relative to the database's folder
) STRICT;

-- The rows of dynrd_runs that each run of a study made or reused.
CREATE TABLE dynrd_study_estimates (
    study_run_id INTEGER NOT NULL REFERENCES dynrd_study_runs (id) ON DELETE CASCADE,
    run_id       INTEGER NOT NULL REFERENCES dynrd_runs (id) ON DELETE CASCADE,
    reused       INTEGER NOT NULL CHECK (reused IN (0, 1)),
    PRIMARY KEY (study_run_id, run_id)
) STRICT;

CREATE INDEX dynrd_study_estimates_by_run ON dynrd_study_estimates (run_id);

-- What each step last did. It commits together with the step's own work.
CREATE TABLE dynrd_study_state (
    study   TEXT NOT NULL,
    step    TEXT NOT NULL,
    key     TEXT NOT NULL,  -- what the content was made from
    content TEXT NOT NULL,  -- JSON
    PRIMARY KEY (study, step)
) STRICT;
