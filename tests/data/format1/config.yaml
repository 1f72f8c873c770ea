# Format 1. Later releases must go on reading the files in this folder, so do not change them.
title: Tiny handbook
edition: "1.0"
edges: [CSSF]
aspect_ratios: [1]
poisson_ratios: [0.2]
models: [converged, classic]
edge_points: 3
modified: square
design:
  edges: [CSSC]
  aspect_ratios: {from: 1, to: 1.1, step: 0.1}
flexibility: [{grid: [3, 2], aspect: 2/3, poisson: 0, tables: [influence, beam]}]
chapters: none
floors: [floor.yaml]
