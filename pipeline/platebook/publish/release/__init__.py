"""A release: writing it, reading it back, checking it and comparing it."""
