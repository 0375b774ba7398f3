"""The rules of the rehabilitation exercises."""
