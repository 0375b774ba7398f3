"""The rules of each game, test and exercise. Nothing here draws."""
