-- What a study needs beside readings and treatments: patients, diagnoses, stays, and more about each record.
--
-- The tables readings and treatments gain their new columns when an extract is next loaded. Every `time` is as the
-- local clock read. Where `timed` is not 1, the source gave only the date, and the time is written as midnight.

ALTER TABLE dynrd_superseded_readings ADD COLUMN timed INTEGER;
ALTER TABLE dynrd_superseded_readings ADD COLUMN system TEXT /* of code, as the source spells it */;
ALTER TABLE dynrd_superseded_readings ADD COLUMN codings TEXT /* further system|code, separated by spaces */;
ALTER TABLE dynrd_superseded_readings ADD COLUMN stay TEXT /* dynrd_stays.stay */;

ALTER TABLE dynrd_superseded_treatments ADD COLUMN timed INTEGER;
ALTER TABLE dynrd_superseded_treatments ADD COLUMN system TEXT;
ALTER TABLE dynrd_superseded_treatments ADD COLUMN codings TEXT;
ALTER TABLE dynrd_superseded_treatments ADD COLUMN stay TEXT;
ALTER TABLE dynrd_superseded_treatments ADD COLUMN end_timed INTEGER /* unless 1, end_time is the last day covered */;
ALTER TABLE dynrd_superseded_treatments ADD COLUMN ongoing INTEGER /* 1 if it still ran when the extract was made */;
ALTER TABLE dynrd_superseded_treatments ADD COLUMN kind TEXT /* drug or procedure */;
ALTER TABLE dynrd_superseded_treatments ADD COLUMN stage TEXT /* cancelled, ordered, dispensed or given */;
ALTER TABLE dynrd_superseded_treatments ADD COLUMN order_id TEXT /* the order that it is, or carries out */;
ALTER TABLE dynrd_superseded_treatments ADD COLUMN order_alias TEXT /* its other id, or an order left standing */;
ALTER TABLE dynrd_superseded_treatments ADD COLUMN order_codings TEXT /* the codes of the order that it replaces */;

-- Doses of an order that were not given. An order that has only such doses is no treatment.
CREATE TABLE dynrd_not_given (
    patient  TEXT NOT NULL,
    order_id TEXT NOT NULL,
    source   INTEGER NOT NULL
);

CREATE TABLE dynrd_diagnoses (
    patient     TEXT NOT NULL,
    time        TEXT,             -- null only while it waits for a discharge
    timed       INTEGER,
    dated_by    TEXT,             -- discharge or last record, if it has no date of its own
    utc_offset  INTEGER,
    code        TEXT NOT NULL,
    system      TEXT,
    label       TEXT,
    other_codes TEXT,
    codings     TEXT,
    stay        TEXT,
    record      TEXT,
    updated     INTEGER,
    source      INTEGER NOT NULL,
    position    INTEGER NOT NULL
);

CREATE TABLE dynrd_superseded_diagnoses AS SELECT * FROM dynrd_diagnoses;

CREATE TABLE dynrd_stays (
    patient    TEXT NOT NULL,
    kind       TEXT NOT NULL,    -- enrolment, admission, ward, icu or visit
    stay       TEXT,             -- its id; enrolment has none
    part_of    TEXT,             -- the stay that it lies within
    concept    TEXT,             -- OMOP's visit_concept_id
    time       TEXT NOT NULL,
    timed      INTEGER NOT NULL,
    utc_offset INTEGER,
    end_time   TEXT,             -- null while it is open
    end_timed  INTEGER,          -- unless 1, end_time is its last day
    record     TEXT,
    updated    INTEGER,
    source     INTEGER NOT NULL,
    position   INTEGER NOT NULL
);

CREATE TABLE dynrd_superseded_stays AS SELECT * FROM dynrd_stays;

-- What each file says of a patient. One table may give the year of birth, and another the death.
CREATE TABLE dynrd_patient_records (
    patient     TEXT NOT NULL,
    birth_year  INTEGER,
    sex         TEXT,
    dead        INTEGER NOT NULL,
    death_time  TEXT,
    death_timed INTEGER,
    utc_offset  INTEGER,
    record      TEXT,
    updated     INTEGER,
    source      INTEGER NOT NULL,
    position    INTEGER NOT NULL
);

CREATE TABLE dynrd_superseded_patient_records AS SELECT * FROM dynrd_patient_records;

-- Those records, joined into one row for each patient. Every load makes it afresh.
CREATE TABLE dynrd_patients (
    patient     TEXT PRIMARY KEY,
    birth_year  INTEGER,
    sex         TEXT,             -- female, male or other
    dead        INTEGER NOT NULL, -- 1 if known to have died, even on an unknown date
    death_time  TEXT,
    death_timed INTEGER,
    utc_offset  INTEGER           -- of the death
) WITHOUT ROWID;

-- The OMOP concepts that each file uses.
CREATE TABLE dynrd_concepts (
    hierarchy TEXT NOT NULL, -- a hash of the dictionaries that it was read with; empty if they hold no hierarchy
    concept   TEXT NOT NULL,
    source    INTEGER NOT NULL
);

-- The ancestors and ingredients of those concepts.
CREATE TABLE dynrd_ancestors (
    hierarchy       TEXT NOT NULL,
    descendant      TEXT NOT NULL, -- a concept id
    ancestor        TEXT NOT NULL,
    ancestor_system TEXT,          -- its vocabulary and code, if CONCEPT has them
    ancestor_code   TEXT,
    ancestor_class  TEXT,          -- its concept_class_id, such as Ingredient
    by_strength     INTEGER NOT NULL DEFAULT 0, -- 1 if only DRUG_STRENGTH says so, and not CONCEPT_ANCESTOR
    PRIMARY KEY (hierarchy, descendant, ancestor)
) WITHOUT ROWID;

ALTER TABLE dynrd_medications ADD COLUMN system TEXT;
ALTER TABLE dynrd_medications ADD COLUMN codings TEXT;
ALTER TABLE dynrd_medications ADD COLUMN ingredients TEXT /* JSON: the other Medications that it is made of */;
ALTER TABLE dynrd_medications ADD COLUMN ingredient_codings TEXT /* their codes, gathered afresh by every load */;

-- The FHIR resources that a bundle deletes.
CREATE TABLE dynrd_deletions (
    record  TEXT NOT NULL,
    updated INTEGER,
    source  INTEGER NOT NULL
);

CREATE INDEX dynrd_deletions_by_record ON dynrd_deletions (record);

-- FHIR's Patient.link.
CREATE TABLE dynrd_patient_links (
    patient  TEXT NOT NULL,
    other    TEXT NOT NULL,
    type     TEXT NOT NULL,    -- replaced-by, replaces, refer or seealso
    source   INTEGER NOT NULL,
    position INTEGER NOT NULL
);

-- The records of merged patients, each with the id that its file gives. Every load makes it afresh.
CREATE TABLE dynrd_relinked (
    source   INTEGER NOT NULL,
    position INTEGER NOT NULL,
    patient  TEXT NOT NULL
);

CREATE INDEX dynrd_relinked_by_place ON dynrd_relinked (source, position);

-- The FHIR bundles that are pages of a search or a history.
CREATE TABLE dynrd_export_pages (
    total    INTEGER,          -- the matches on all its pages, if the server says
    matches  INTEGER NOT NULL, -- those on this one
    has_next INTEGER NOT NULL,
    source   INTEGER NOT NULL
);

-- The files that a bulk export's manifest lists, and what each FHIR file holds.
CREATE TABLE dynrd_export_files (
    type      TEXT NOT NULL,    -- of resource
    resources INTEGER,
    is_listed INTEGER NOT NULL, -- 1 if source is a manifest that lists the file, 0 if it is the file
    source    INTEGER NOT NULL
);

-- What a report says of each panel.
CREATE TABLE dynrd_panels (
    name        TEXT PRIMARY KEY COLLATE NOCASE,
    description TEXT NOT NULL, -- JSON: its flow of patients, and what running and outcome hold
    totals      TEXT NOT NULL  -- of its columns as they were made, to tell whether it has been changed since
);
