"""One-dimensional spline bases and meshes, and the Ritz equations on their products."""
