-- When each file was delivered, and what a study is called now.

-- The file's own time of writing: UTC, ISO 8601. NULL for standard input.
ALTER TABLE dynrd_files ADD COLUMN written_at TEXT;

-- The files loaded so far were written no later than they were loaded, a time that is cut to the second.
UPDATE dynrd_files
SET written_at = strftime('%Y-%m-%dT%H:%M:%SZ', loaded_at, '+1 second')
WHERE path IS NOT NULL;

-- The study file's present name, if it has been renamed since the run.
ALTER TABLE dynrd_study_runs ADD COLUMN renamed_to TEXT;
