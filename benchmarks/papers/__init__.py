"""Each published method under its own paper's experiment, and the command that pre-trains two."""
