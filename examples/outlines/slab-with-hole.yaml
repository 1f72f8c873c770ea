# A clamped slab, 6 m square, with a central hole. Lengths must be in metres.
title: Slab with a central hole
outline: [[0, 0], [6, 0], [6, 6], [0, 6]]
holes:
  - [[2, 2], [4, 2], [4, 4], [2, 4]]
edges: clamped          # or simple, or one word for each side
slab: {D: 93.3379, poisson: 0.3}
load: {uniform: 12}     # or {point: 50}, which stands at each point in turn
report_at: [[1, 1], [1, 3], [3, 1.5]]
grid: [6, 6]
