# The shipped handbook. Your own config replaces this one, and needs only
# edges, aspect_ratios and poisson_ratios. docs/config.md has every key's limits.

# Both are stamped on every page and workbook.
title: Rectangular plate coefficients
edition: "1.0"

# The plates that get stiffness tables, load functions and tenth-point grids.
# Edges run top, right, bottom, left: C clamped, S simply supported, F free. Or: all
edges: [CCCC, CCSC, CSCS, CSSS, CCSS, FCCC, CFCF, CFSF]
# b/a, from 0.1 to 10. Or: {from: 1, to: 2, step: 0.1}
aspect_ratios: [0.5, 2/3, 0.8, 1, 1.25, 1.5, 2]
# From 0 to 0.5.
poisson_ratios: [0.2, 0.3]

# converged is for design. classic repeats the thesis's finite-difference network.
models: [converged, classic]
# Points on each edge of the stiffness tables.
edge_points: 5
# The plates that also get modified stiffnesses: square, all, none, or keys like those of design.
modified: square

# The design tables and the calculators. A key left out takes the value above.
design:
  edges: all
  # The calculators interpolate only where neighbouring ratios are within 17% of each other.
  # A ratio and its reciprocal share one solution.
  aspect_ratios: [1/4, 2/7, 1/3, 4/11, 0.4, 4/9, 0.5, 4/7, 2/3, 5/7, 0.8, 10/11,
                  1, 1.1, 1.25, 1.4, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4]
  poisson_ratios: [0, 0.2, 0.3]
  # Add your own, placed by fractions of the sides, as in
  #   {name: backfill, load: {varying: [0, 1], along: y, from: [0, 0.4], to: [1, 1]}}
  loads: [uniform, hydrostatic, point, patch]

# The walls chapter. b is the height. Or: none
walls:
  # A free (F) or propped (S) top, and a clamped (C) or hinged (S) base.
  edges: [FCCC, FCSC, SCCC, SCSC]
  aspect_ratios: [1/4, 1/3, 0.5, 2/3, 1, 2]
  poisson_ratios: 0.2
  # Fractions are of the height, from the base. Your own loads may follow, as above.
  loads: [hydrostatic, triangular-2/3, triangular-1/2, triangular-1/3,
          uniform, uniform-2/3, uniform-1/2, uniform-1/3, top-line]

# The tables for a central patch. Or: none
wheels:
  edges: [SSSS, CCCC]
  aspect_ratios: [1, 1.25, 1.5, 2, 3]
  poisson_ratios: [0, 0.2]
  # Each side of the patch, as a fraction of the plate's.
  sides: [0.05, {from: 0.1, to: 1, step: 0.1}]

# The tanks chapter: walls that are joined at the corners. Or: none
tanks:
  # Over the height. Every length is paired with every width.
  lengths: [0.5, 1, 2, 3, 4]
  widths: [0.5, 1, 2, 3, 4]
  # free, hinged or clamped
  top: [free, hinged]
  base: [clamped, hinged]
  poisson_ratios: 0.2
  # Any of the walls' loads, or your own. Each acts on every wall.
  loads: [hydrostatic, uniform]

# Marr's flexibility tables. A grid counts the intervals along the span and across it.
flexibility:
  - grid: [7, 6]
    aspect: 6/7
    poisson: 0
    tables: [influence, beam, angular, displacement, torsional]

# Further chapters. frequencies is for the design plates. Or: none
chapters: [continuous, frequencies, examples, flat-slab, methods, verification, errata]

# Floor files, from this file's folder. Each becomes a chapter.
floors: []
