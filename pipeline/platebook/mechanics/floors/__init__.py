"""Continuous floors, by each of the four methods."""
