"""Readers and writers of recordings and public data sets."""
