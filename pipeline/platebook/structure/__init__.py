"""Plain descriptions of plates, loads, floors and outlines. No arrays and no files."""
