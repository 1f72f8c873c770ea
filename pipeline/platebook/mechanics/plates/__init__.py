"""One plate on its own supports."""
