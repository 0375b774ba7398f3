-- Times are ISO 8601 text in UTC. A `samples` column holds int8 counts, eight bytes a sample.

CREATE TABLE players (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    folded_name TEXT NOT NULL UNIQUE,
    arm TEXT NOT NULL CHECK (arm IN ('right', 'left')),
    upside_down INTEGER NOT NULL,
    created_at TEXT NOT NULL
);

-- AUTOINCREMENT, so that an id is never used twice and a list of ids identifies a training set.
CREATE TABLE trials (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    player_id INTEGER NOT NULL REFERENCES players ON DELETE CASCADE,
    gesture TEXT NOT NULL,
    source TEXT NOT NULL,
    recorded_at TEXT NOT NULL,
    fitting TEXT NOT NULL,
    arm TEXT NOT NULL CHECK (arm IN ('right', 'left')),
    upside_down INTEGER NOT NULL,
    posture TEXT NOT NULL,
    samples BLOB NOT NULL
);
CREATE INDEX trials_by_player ON trials (player_id);

CREATE TABLE scores (
    id INTEGER PRIMARY KEY,
    player_id INTEGER NOT NULL REFERENCES players ON DELETE CASCADE,
    game TEXT NOT NULL,
    score INTEGER NOT NULL,
    simulated INTEGER NOT NULL,
    played_at TEXT NOT NULL
);
CREATE INDEX scores_by_game ON scores (game, score);

-- Only a cache: any row can be rebuilt from the trials.
CREATE TABLE trained_models (
    player_id INTEGER NOT NULL REFERENCES players ON DELETE CASCADE,
    spec TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    made_from TEXT NOT NULL,
    model BLOB NOT NULL,
    PRIMARY KEY (player_id, spec, simulated)
);

CREATE TABLE settings (
    key TEXT PRIMARY KEY,
    json TEXT NOT NULL
);
