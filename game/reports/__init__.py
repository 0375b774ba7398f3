"""Results as pages, spreadsheets and JSON. Nothing here imports pygame."""
