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

CREATE TABLE dynrd_estimates (
    run_id                               INTEGER NOT NULL REFERENCES dynrd_runs (id) ON DELETE CASCADE,
    method                               TEXT NOT NULL,
    gamma                                REAL,
    subgroup                             TEXT,
    estimate                             REAL NOT NULL,
    std_error                            REAL NOT NULL,
    ci_lower                             REAL,
    ci_upper                             REAL,
    interval                             TEXT NOT NULL,
    level                                REAL NOT NULL,
    p_value                              REAL,
    bandwidth                            REAL NOT NULL,
    kernel                               TEXT NOT NULL,
    vcov                                 TEXT NOT NULL,
    outcome_jump                         REAL NOT NULL,
    treatment_jump                       REAL NOT NULL,
    v_yy                                 REAL NOT NULL,
    v_aa                                 REAL NOT NULL,
    v_ya                                 REAL NOT NULL,
    units                                INTEGER NOT NULL,
    rows                                 INTEGER NOT NULL,
    units_in_window                      INTEGER NOT NULL,
    rows_in_window                       INTEGER NOT NULL,
    robust_estimate                      REAL,
    robust_std_error                     REAL,
    excluded_lower                       REAL,
    excluded_upper                       REAL,
    outcome_per_cutoff_unit              REAL,
    outcome_per_cutoff_unit_std_error    REAL,
    treatments_per_cutoff_unit           REAL,
    treatments_per_cutoff_unit_std_error REAL,
    decision                             TEXT,
    advice                               TEXT
) STRICT;

CREATE TABLE dynrd_diagnostics (
    run_id    INTEGER NOT NULL REFERENCES dynrd_runs (id) ON DELETE CASCADE,
    name      TEXT NOT NULL,
    method    TEXT NOT NULL,
    gamma     REAL,
    status    TEXT NOT NULL,
    statistic REAL,
    p_value   REAL,
    message   TEXT NOT NULL
) STRICT;

-- The table that holds the rows of each file given to estimate --db.
CREATE TABLE dynrd_kept_files (
    table_name TEXT PRIMARY KEY COLLATE NOCASE,
    input_hash TEXT NOT NULL,
    reading    TEXT NOT NULL  -- the reading options that were given
) STRICT;

-- A cache of cleaned trajectories and their future sums. Its rows may be deleted at any time.
CREATE TABLE dynrd_cache (
    id      INTEGER PRIMARY KEY,
    key     TEXT NOT NULL UNIQUE,  -- the build, the file's hash and the options that shape the panel
    summary BLOB NOT NULL,
    blobs   INTEGER NOT NULL
) STRICT;

CREATE TABLE dynrd_cache_blocks (
    cache_id INTEGER NOT NULL REFERENCES dynrd_cache (id) ON DELETE CASCADE,
    block    INTEGER NOT NULL,
    gamma    REAL,  -- NULL for the rows themselves
    content  BLOB NOT NULL
) STRICT;

CREATE INDEX dynrd_cache_blocks_by_cache ON dynrd_cache_blocks (cache_id, gamma);
