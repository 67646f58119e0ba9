-- One ledger for every file whose rows the database holds. Views give the two tables that it replaces.

CREATE TABLE dynrd_files (
    id             INTEGER PRIMARY KEY,
    kept           INTEGER NOT NULL CHECK (kept IN (0, 1)),  -- 1 for a file given to estimate --db
    table_name     TEXT NOT NULL COLLATE NOCASE,
    position       INTEGER NOT NULL,  -- its rank among the table's files, from 0; a corrected or moved file keeps it
    path           TEXT,              -- relative to the database's folder; NULL for standard input
    sha256         TEXT NOT NULL,     -- of the unpacked content
    sheet          TEXT,
    patient        TEXT,              -- whose a device export was said to be
    dictionaries   TEXT,              -- the hashes of the files that give an extract's file its codes
    options        TEXT NOT NULL,     -- the reading options that were given, one key=value a line
    reader_version INTEGER,           -- NULL if the file must be read again, whatever the version
    format         TEXT,              -- 'copy' for a table's file that repeats an earlier one and has no rows
    columns        TEXT NOT NULL,     -- JSON: what each of the file's columns holds
    rows_loaded    INTEGER,
    loaded_at      TEXT,              -- UTC, ISO 8601
    UNIQUE (kept, table_name, position)
) STRICT;

INSERT INTO dynrd_files (
    id, kept, table_name, position, path, sha256, sheet, options, reader_version, format, columns,
    rows_loaded, loaded_at)
SELECT id, 0, table_name, position, path, sha256, sheet, options, 1, format, columns, rows_loaded, loaded_at
FROM dynrd_loads;

-- An extract's files had these facts inside other columns. The patient is the last line of the options.
UPDATE dynrd_files
SET dictionaries = columns ->> 'dictionaries',
    reader_version = iif(columns ->> 'dropped' IS NULL, 1, NULL),
    patient = substr(options, nullif(instr(char(10) || options, char(10) || 'patient='), 0) + length('patient='))
WHERE table_name = 'readings, treatments';

-- The path, format, rows and time of these files were not recorded.
INSERT INTO dynrd_files (kept, table_name, position, sha256, options, reader_version, columns)
SELECT 1, table_name, 0, input_hash, reading, 1, '{}'
FROM dynrd_kept_files
ORDER BY rowid;

DROP TABLE dynrd_loads;
DROP TABLE dynrd_kept_files;

CREATE VIEW dynrd_loads AS
SELECT id, table_name, position, path, sheet, sha256, format, options, columns, rows_loaded, loaded_at
FROM dynrd_files
WHERE kept = 0;

CREATE VIEW dynrd_kept_files AS
SELECT table_name, sha256 AS input_hash, options AS reading
FROM dynrd_files
WHERE kept = 1;
