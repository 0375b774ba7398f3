"""The art and sound, with the scripts that make them."""
