"""The mathematics. It knows nothing of files or tables."""
