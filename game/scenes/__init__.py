"""One module per screen: each draws state and forwards input."""
