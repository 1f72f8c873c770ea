# A small handbook. Edit it, then run: platebook build
# Only edges, aspect_ratios and poisson_ratios are required.

title: My plate tables
edition: "1.0"

# Top, right, bottom, left: C clamped, S simply supported, F free. Or: all
edges: [CCCC, CSSC]
# b/a, from 0.1 to 10: height over width.
aspect_ratios: [1, 1.5]
# From 0 to 0.5.
poisson_ratios: [0.2]

# converged is for design. classic repeats the old finite-difference tables.
models: [converged]
# Points on each edge of the stiffness tables.
edge_points: 5

# The design tables and the calculators. A key left out takes the value above.
design:
  # To interpolate, the calculators need four ratios within 17% of their neighbours.
  aspect_ratios: {from: 1, to: 2, step: 0.1}

# Any of examples, methods, verification and errata. Or: all, none
chapters: all

# Each floor file becomes a chapter.
floors: [floor.yaml]
