-- Which files each table was loaded from, and the rows that were set aside.

CREATE TABLE dynrd_loads (
    id          INTEGER PRIMARY KEY,
    table_name  TEXT NOT NULL COLLATE NOCASE,
    position    INTEGER NOT NULL,  -- the file's place among the table's files, from 0; a corrected file keeps it
    path        TEXT,              -- relative to the database's folder; NULL for standard input
    sheet       TEXT,
    sha256      TEXT NOT NULL,     -- of the unpacked content
    format      TEXT NOT NULL,     -- 'copy' for a file that repeats an earlier one and has no rows of its own
    options     TEXT NOT NULL,     -- the reading options that were given, one key=value a line
    columns     TEXT NOT NULL,     -- JSON: what each of the file's columns holds
    rows_loaded INTEGER NOT NULL,
    loaded_at   TEXT NOT NULL,     -- UTC, ISO 8601
    UNIQUE (table_name, position)
) STRICT;

CREATE TABLE dynrd_rejects (
    table_name  TEXT NOT NULL COLLATE NOCASE,
    file        TEXT NOT NULL,
    line        INTEGER NOT NULL,
    reason      TEXT NOT NULL,
    content     TEXT,              -- the row as it was written
    load_id     INTEGER            -- in dynrd_loads; NULL for a file that estimate read
) STRICT;
