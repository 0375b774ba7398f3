"""Gestures as keys and mouse: profiles, the lock, and each system's way of sending input."""
