"""Players, their trials and their history, in one SQLite file."""
