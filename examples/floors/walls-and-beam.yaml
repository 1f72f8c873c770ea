# Three bays by two, with one set of loads. In kN and m.
# The origin is the top left. Lines A, B, ... cross x, and lines 1, 2, ... cross y.
title: Slab on walls and a beam
spans: {x: [5, 6, 5], y: [4.5, 5.5]}
slab: {thickness: 0.18, E: 30e6, poisson: 0.2}

# A panel is named after its top left crossing. It can have its own slab, or be an opening.
panels:
  B2: {thickness: 0.22}

# A line, or a stretch such as B1-B2, is simple, clamped or a beam. The rest is unsupported.
supports:
  A: clamped
  B: simple
  C: {EI: 160000, GJ: 45000, weight: 4.5}
  D: simple
  1: simple
  2: simple
  3: simple

# Crossings, or: all
columns: []

# Positive downward.
loads:
  - {uniform: 7.5}
  - {uniform: 3, panels: [A1, C1, B2]}
  - {line: 6, from: [8, 5], to: [8, 9]}

report_at: [[2.5, 2.25], [7, 7.25], [13.5, 7.25]]
