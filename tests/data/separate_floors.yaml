# Floors for `python -m benchmarks.separate`, which writes their results to separate_*.csv.
flat-slab:
  spans: {x: [6, 7.2, 5.4], y: [5, 7]}
  slab: &slab {thickness: 0.22, E: 30e6, poisson: 0.2}
  columns: all
  loads: [{uniform: 7}, {uniform: 4, panels: [A1, C1, B2]}]
narrow-overhangs:
  spans: {x: [0.4, 6.5], y: [0.3, 6, 1.2]}
  slab: *slab
  columns: [B2, C2, B3, C3]
  loads: [{uniform: 10}, {line: 8, from: [0, 7.5], to: [6.9, 7.5]}]
short-and-long-spans:
  spans: {x: [12, 0.2, 5], y: [0.2, 8]}
  slab: {thickness: 0.3, E: 30e6, poisson: 0.3}
  supports: {A: clamped, 3: simple}
  columns: [B2, C2, D1]
  loads: [{uniform: 9}]
opening:
  spans: {x: [3.5, 2, 2.6], y: [2.5, 1.2, 3]}
  slab: *slab
  panels: {B2: opening}
  supports: {A: clamped, D: simple, 1: simple, 4: simple}
  loads: [{uniform: 10}, {line: 12, from: [3.5, 2.5], to: [5.5, 2.5]}]
thickness-changes:
  spans: {x: [4.5, 1.6, 5.5], y: [4, 1.4]}
  slab: *slab
  panels: {B2: {thickness: 0.36}, C1: {thickness: 0.15}, A2: {poisson: 0.3, E: 20e6}}
  supports: {A: simple, D: clamped, 1: simple}
  columns: [B3, C2]
  loads: [{uniform: 8}, {varying: [0, 6], along: x}]
wall-ends:
  spans: {x: [5, 4.2], y: [3, 3.8]}
  slab: *slab
  supports: {A: simple, C1-C2: clamped, A3-B3: simple, B1-B2: simple}
  columns: [C3]
  loads: [{uniform: 10}]
l-shape-on-walls:
  spans: {x: [4, 3.3], y: [3.6, 4.5]}
  slab: *slab
  panels: {B2: opening}
  supports: {A: simple, 1: clamped, C1-C2: simple, B2-C2: simple, B2-B3: simple, A3-B3: simple}
  loads: [{uniform: 10}]
beams-and-springs:
  spans: {x: [6, 4.5], y: [5, 6.5]}
  slab: {thickness: 0.16, E: 30e6, poisson: 0.2}
  supports:
    A: clamped
    B: {EI: 160000, GJ: 45000, weight: 4.5}
    C: {EI: 60000, GJ: 30000}
    1: simple
    2: {EI: 90000, GJ: 8000, weight: 3}
    B3-C3: {EI: 20000}
  columns: {B2: {kx: 8e4, ky: 3e4}, C3: {kx: 2e4, ky: 5e4}, C2: {}}
  loads: [{uniform: 6}, {uniform: 5, panels: [A2]}, {point: 60, at: [6, 8.7]}]
trimmed-opening:
  spans: {x: [4, 2.2, 3], y: [3.4, 2.4]}
  slab: *slab
  panels: {B2: opening}
  supports:
    {A: simple, D: simple, 1: simple, B2-C2: {EI: 50000, GJ: 20000}, B: {EI: 120000, GJ: 30000}}
  columns: [B3, C3]
  loads: [{uniform: 9}]
points-by-grid-lines:
  spans: {x: [5, 6], y: [4, 5]}
  slab: *slab
  supports: {A: simple, C: clamped, 1: simple}
  columns: [B2, B3]
  loads:
    - {point: 50, at: [5, 6.3]}  # on an unsupported line
    - {point: 40, at: [8.2, 4.08]}  # beside one
    - {point: -30, at: [1.7, 1.4]}
points-by-free-edges:
  spans: {x: [4, 1.5], y: [5]}
  slab: {thickness: 0.2, E: 30e6, poisson: 0.3}
  supports: {A: clamped, B: simple}
  loads:
    - {point: 40, at: [2.3, 0]}  # on a free edge
    - {point: 30, at: [1.6, 4.9]}  # beside one
    - {point: 15, at: [5.5, 5]}  # on a free corner
points-by-supports:
  spans: {x: [5.5, 4], y: [4.6]}
  slab: *slab
  panels: {B1: {thickness: 0.15}}
  supports: {A: clamped, C: simple, 1: simple}
  columns: [B2]
  loads:
    - {point: 300, at: [0.2, 1.9]}  # by a wall
    - {point: 120, at: [5.2, 4.35]}  # by a column
    - {point: 30, at: [5.5, 2]}  # where the thickness changes
lines:
  spans: {x: [5, 4], y: [3.5, 4.5]}
  slab: *slab
  supports: {A: simple, C: simple, 1: clamped}
  columns: [B3]
  loads:
    - {line: 14, from: [5, 1.2], to: [5, 5.5]}  # on an unsupported line
    - {line: 10, from: [1, 3.6], to: [7.5, 3.6]}  # beside one
    - {line: 9, from: [2.2, 5.5], to: [2.2, 8]}  # to a free edge
    - {line: 7, from: [6, 8], to: [7.5, 8]}  # along part of it
oblique-line:
  spans: {x: [4, 3], y: [3, 2.5]}
  slab: *slab
  supports: {A: simple, C: clamped, 1: simple}
  loads: [{line: 12, from: [1, 0.7], to: [5.8, 5.5]}]
patches:
  spans: {x: [6, 5], y: [4.5, 3]}
  slab: *slab
  supports: {A: clamped, 1: simple}
  columns: [B2, C2, C3]
  loads:
    - {patch: 400, from: [2.8, 4.3], to: [3.2, 4.8]}  # across an unsupported line
    - {patch: 300, from: [7.7, 7.2], to: [8.1, 7.5]}  # at a free edge
    - {varying: [0, 25], along: y, from: [6, 1], to: [8.1, 4.3]}
sized-columns:
  spans: {x: [6, 7.2], y: [5, 3.5]}
  slab: {thickness: 0.25, E: 32e6, poisson: 0.2}
  panels: {B2: opening}
  columns: {all: {size: [0.4, 0.5], kx: 2e5, ky: 3e5}, A1: {size: 0.3}}
  loads: [{uniform: 12}]
guided-lines:
  spans: {x: [6, 3.1], y: [5, 2.7]}
  slab: *slab
  supports: {A: simple, C: guided, 3: guided}
  columns: [B1, B2]
  loads: [{uniform: 10}, {point: 25, at: [8.8, 6.5]}]
