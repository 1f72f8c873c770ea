"""HTML pages, and the geometry of their figures."""
