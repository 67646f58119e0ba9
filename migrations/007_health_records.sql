-- The tables of health extracts. A database that has loaded one has most of them already.
--
-- Each kind of record is defined by its table dynrd_superseded_<kind>, where the rows wait that a later one repeats or
-- replaces. Loading an extract makes <kind> itself with the same columns, so other databases keep that name free.

-- The tables <kind> that a load has made. If one of them is missing, the user has dropped it.
CREATE TABLE dynrd_record_tables (
    name TEXT PRIMARY KEY
) STRICT;

INSERT INTO dynrd_record_tables (name)
SELECT column1
FROM (VALUES ('readings'), ('treatments'))
WHERE EXISTS (SELECT 1 FROM dynrd_files WHERE table_name = 'readings, treatments');

CREATE TABLE IF NOT EXISTS dynrd_superseded_readings (
    patient      TEXT NOT NULL,
    time         TEXT NOT NULL,    -- as the local clock read, ISO 8601
    code         TEXT NOT NULL,
    value        REAL,             -- the limit, if censored
    measure_unit TEXT,
    censored     TEXT,             -- <, <=, > or >=
    label        TEXT,
    other_codes  TEXT,             -- separated by spaces
    utc_offset   INTEGER,          -- minutes
    record       TEXT,             -- what identifies it in the source
    updated      INTEGER,          -- the source's version: milliseconds since 1970
    source       INTEGER NOT NULL, -- the file: dynrd_loads.position
    position     INTEGER NOT NULL  -- the line, or the count of resources so far
);

CREATE TABLE IF NOT EXISTS dynrd_superseded_treatments (
    patient      TEXT NOT NULL,
    time         TEXT NOT NULL,
    code         TEXT NOT NULL,
    end_time     TEXT,
    dose         REAL,             -- units of insulin, from a device
    medication   TEXT,             -- the FHIR Medication that gives the code
    label        TEXT,
    other_codes  TEXT,
    utc_offset   INTEGER,
    record       TEXT,
    updated      INTEGER,
    source       INTEGER NOT NULL,
    position     INTEGER NOT NULL
);

-- Versions of a record that take back the earlier ones, such as a FHIR resource that was entered in error.
CREATE TABLE IF NOT EXISTS dynrd_withdrawn (
    patient  TEXT NOT NULL,
    record   TEXT NOT NULL,
    updated  INTEGER,
    source   INTEGER NOT NULL,
    position INTEGER NOT NULL
);

-- The FHIR Medications that treatments refer to for their codes.
CREATE TABLE IF NOT EXISTS dynrd_medications (
    medication  TEXT NOT NULL,
    code        TEXT NOT NULL,
    label       TEXT,
    other_codes TEXT,
    source      INTEGER NOT NULL
);

CREATE INDEX IF NOT EXISTS dynrd_medications_by_id ON dynrd_medications (medication, source);
