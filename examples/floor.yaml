# A flat slab round a stair well. Run: platebook floor floor.yaml --out report
title: Office flat slab

# Also N-mm, kip-ft or lb-in. Bare numbers are in these, and any number may carry its own unit.
units: kN-m

# The origin is the top left. Lines A, B, ... cross x, and lines 1, 2, ... cross y.
spans: {x: [7.2, 4.8, 6.6], y: [6, 5.4, 6.6]}
slab: {thickness: 260 mm, E: 33 GPa, poisson: 0.2}

# A panel is named after its top left crossing. It can be an opening, or have its own thickness.
panels:
  B2: opening

# A line, or a stretch such as B1-B2, can be a wall, a beam or a line of symmetry:
# supports: {A: clamped, 1: simple, D1-D2: {EI: 160000, GJ: 45000, weight: 4.5}, 4: guided}

# size is along x and y. The springs follow from E and the storey height, or give kx and ky.
# A named crossing replaces what "all" says, and "none" leaves its column out.
columns:
  all: {size: [400 mm, 400 mm], E: 33 GPa, height: 3.4}
  B3: {size: [500 mm, 400 mm], E: 33 GPa, height: 3.4}

# Positive downward. Further kinds of load:
#   {line: 6, from: [1, 2], to: [5, 2]}    {patch: 20, from: [1, 1], to: [2, 3]}
#   {point: 50, at: [3, 2]}                {varying: [0, 8], along: y}
cases:
  dead:
    - {self_weight: 25 kN/m3}
    - {uniform: 1.5 kPa}                    # finishes and services
  live:
    pattern: panels                         # each panel's share is on or off
    loads:
      - {uniform: 3 kPa}
      - {uniform: 2 kPa, panels: [B1, B3]}  # more on the landings

# The factors are yours to choose: platebook applies no design code.
combinations:
  ULS: {dead: 1.35, live: 1.5}
  SLS: {dead: 1, live: 1}

report_at: [[3.6, 3], [15.3, 14.7]]
