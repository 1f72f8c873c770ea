"""From a solved field and its features to the numbers that an engineer reads."""
