-- The finished replications of dynrd coverage, from which an interrupted run resumes.

CREATE TABLE dynrd_experiments (
    id        INTEGER PRIMARY KEY,
    settings  TEXT NOT NULL UNIQUE  -- JSON: the version, seed, model, and one variant's options and intervals
) STRICT;

CREATE TABLE dynrd_replications (
    experiment   INTEGER NOT NULL REFERENCES dynrd_experiments (id) ON DELETE CASCADE,
    units        INTEGER NOT NULL,
    replication  INTEGER NOT NULL,  -- from 1
    seed         INTEGER NOT NULL,  -- gives this sample in dynrd simulate
    trials       TEXT NOT NULL,     -- JSON: an estimate or a failure for each method, gamma and interval
    PRIMARY KEY (experiment, units, replication)
) STRICT;
