-- `rest` and `peak` are JSON lists: each pod's root mean square, in counts.
CREATE TABLE rehab_maximums (
    id INTEGER PRIMARY KEY,
    player_id INTEGER NOT NULL REFERENCES players ON DELETE CASCADE,
    gesture TEXT NOT NULL,
    source TEXT NOT NULL,
    fitting TEXT NOT NULL,
    measured_at TEXT NOT NULL,
    rest TEXT NOT NULL,
    peak TEXT NOT NULL
);
CREATE INDEX rehab_maximums_by_player ON rehab_maximums (player_id);

-- `day` is the date where the patient was. `outcome` stays 'interrupted' if the program dies.
CREATE TABLE rehab_sessions (
    id INTEGER PRIMARY KEY,
    player_id INTEGER NOT NULL REFERENCES players ON DELETE CASCADE,
    program TEXT NOT NULL,
    planned INTEGER NOT NULL,
    source TEXT NOT NULL,
    started_at TEXT NOT NULL,
    day TEXT NOT NULL,
    outcome TEXT NOT NULL,
    pain_before INTEGER,
    pain_during INTEGER,
    pain_after INTEGER,
    exertion_before INTEGER,
    exertion_after INTEGER
);
CREATE INDEX rehab_sessions_by_player ON rehab_sessions (player_id, day);

-- docs/rehab.md defines each measure.
CREATE TABLE rehab_repetitions (
    id INTEGER PRIMARY KEY,
    session_id INTEGER NOT NULL REFERENCES rehab_sessions ON DELETE CASCADE,
    exercise INTEGER NOT NULL,
    kind TEXT NOT NULL,
    gesture TEXT NOT NULL,
    prescription TEXT NOT NULL,
    number INTEGER NOT NULL,
    difficulty REAL NOT NULL,
    target_low REAL,
    target_high REAL,
    tries INTEGER NOT NULL,
    active_seconds REAL NOT NULL,
    hold_seconds REAL NOT NULL,
    effort REAL NOT NULL,
    effort_basis TEXT NOT NULL,
    on_target REAL,
    steadiness REAL,
    reaction_seconds REAL,
    release_seconds REAL,
    co_contraction REAL
);
CREATE INDEX rehab_repetitions_by_session ON rehab_repetitions (session_id);

-- The program that a patient opens each day: a name, or the path of a file.
CREATE TABLE rehab_assignments (
    id INTEGER PRIMARY KEY,
    player_id INTEGER NOT NULL UNIQUE REFERENCES players ON DELETE CASCADE,
    program TEXT NOT NULL
);
