"""What the five published methods share."""
