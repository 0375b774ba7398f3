"""The command line, the window, and what gestures do."""
