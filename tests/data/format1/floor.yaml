title: Tiny floor
spans: {x: [4, 5], y: [4]}
slab: {thickness: 0.2, E: 30e6, poisson: 0.2}
panels: {B1: {thickness: 0.22}}
supports: {A: clamped, B: {EI: 90000, GJ: 20000, weight: 3}, C: simple, 1: simple, A2-C2: simple}
columns: [B1]
loads:
  - {uniform: 5}
  - {varying: [0, 2], along: x, panels: [A1]}
  - {point: 10, at: [2, 1]}
  - {line: 3, from: [5, 1], to: [8, 1]}
  - {patch: 4, from: [6, 2], to: [7, 3]}
report_at: [[2, 2], [6.5, 2]]
edge_points: 5
