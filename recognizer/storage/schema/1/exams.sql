-- The gesture test. Its trials are kept apart from `trials`, so no model can train on them.

CREATE TABLE exams (
    id INTEGER PRIMARY KEY,
    player_id INTEGER NOT NULL REFERENCES players ON DELETE CASCADE,
    started_at TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    cues TEXT NOT NULL,  -- a JSON list of gesture names, in the order they are given
    seed INTEGER,  -- NULL for the papers' order
    feedback INTEGER NOT NULL,
    myo_poses INTEGER NOT NULL
);
CREATE INDEX exams_by_player ON exams (player_id);

-- Trials that follow each other with no break in the signal, and how they were recognized.
CREATE TABLE exam_runs (
    id INTEGER PRIMARY KEY,
    exam_id INTEGER NOT NULL REFERENCES exams ON DELETE CASCADE,
    started_at TEXT NOT NULL,
    source TEXT NOT NULL,
    model TEXT NOT NULL,
    sensitivity REAL NOT NULL,
    fitting TEXT NOT NULL,
    arm TEXT NOT NULL CHECK (arm IN ('right', 'left')),
    upside_down INTEGER NOT NULL,
    samples BLOB  -- the wave out that the model was synced on, if it was
);
CREATE INDEX exam_runs_by_exam ON exam_runs (exam_id);

-- `reported` and `poses` are JSON lists of [gesture, start, stop], in samples from the trial's start.
CREATE TABLE exam_trials (
    id INTEGER PRIMARY KEY,
    run_id INTEGER NOT NULL REFERENCES exam_runs ON DELETE CASCADE,
    cue INTEGER NOT NULL,  -- a position in exams.cues, from 0
    reported TEXT NOT NULL,  -- by the model, live
    poses TEXT NOT NULL,  -- by the Myo's own classifier
    stride_seconds TEXT NOT NULL,  -- a JSON list: the model's time on each 250 ms of signal
    samples BLOB NOT NULL
);
CREATE INDEX exam_trials_by_run ON exam_trials (run_id);
