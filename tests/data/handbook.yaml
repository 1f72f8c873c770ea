title: =1+1 <script>alert(1)</script> ../x
edition: "@2 & <b>"
edges: [SCSS, SSSC, CCCC]
aspect_ratios: 1
poisson_ratios: 0.2
models: [converged, classic]
design:
  edges: [CSSC, FCCC, CSCF]
  aspect_ratios: [0.5, 2/3, 5/7, 0.8, 10/11, 1, 1.1, 1.25, 1.4, 1.5, 1.75, 2]
  poisson_ratios: [0, 0.2, 0.3]
  loads:
    - uniform
    - hydrostatic
    - point
    - patch
    - name: "=back*fill <b>"
      load: [{varying: [0, 2], along: y, from: [0, 0.4], to: [0.7, 1]}]
walls: {edges: [FCCC, SCSC], aspect_ratios: [0.5, 1], loads: triangular-1/2}
tanks:
  {lengths: 2, widths: 1, top: free, base: hinged, loads: [{name: "=silt <b>", load: hydrostatic}]}
chapters: [all, frequencies]
floors:
  - ../../examples/floors/edge-beams.yaml
  - name: ../=cmd|x
    floor:
      title: =2+2 <img src=x onerror=alert(1)>
      spans: {x: 4, y: 5}
      slab: {thickness: 0.2, E: 30e6, poisson: 0.2}
      supports: {A: simple, B: simple}
      loads: {uniform: 5}
