"""Turn the results of mechanics into tables."""
