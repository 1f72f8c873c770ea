// The plate to scale, with its edges, its loads, and beside it the pressure of its fills.
"use strict";

function element(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

const points = (places) => places.map((place) => place.map((value) => value.toFixed(1))).join(" ");
const isFill = ({ kind }) => kind.shape === 1 || kind.shape === 2;

// `at` takes fractions of the sides, and offsets as fractions of the short side.
function loadMarks({ kind, depth, size }, at) {
  return kind.marks.flatMap(({ places, intensities }) => {
    const outline = places.map(([x, y, u, v]) => at(x, 1 - depth * (1 - y), u, v));
    const kind = (size < 0) !== (sum(intensities) < 0) ? "mark upward" : "mark";
    if (outline.length === 1) return element("circle", { class: kind, cx: outline[0][0], cy: outline[0][1], r: 4 });
    if (outline.length === 2) return element("polyline", { class: kind, points: points(outline) });
    const shade = (corners, share) => element("polygon", { class: kind, points: points(corners), "fill-opacity": 0.3 * Math.abs(share) });
    if (new Set(intensities).size === 1) return shade(outline, 1);
    const first = intensities[0] === intensities[1] ? 0 : 3; // the side of a rectangle where it is even
    const [p, q, r, s] = [0, 1, 2, 3].map((k) => outline[(first + k) % 4]);
    const mix = (from, to, k) => from.map((value, i) => value + ((to[i] - value) * k) / 12);
    const share = (k) => mix([intensities[0]], [intensities[2]], k + 0.5)[0];
    return Array.from({ length: 12 }, (_, k) => shade([mix(p, s, k), mix(q, r, k), mix(q, r, k + 1), mix(p, s, k + 1)], share(k)));
  });
}

function pressureDiagram(fills, at) {
  const pressure = (up) => sum(fills.map(({ kind, size, depth }) => (up > depth ? 0 : kind.shape === 1 ? size : size * (1 - up / depth))));
  const levels = [0, 1, ...fills.flatMap(({ depth }) => [depth, Math.min(depth + 1e-6, 1)])].sort((p, q) => p - q);
  const pressures = [0, ...levels.map(pressure)];
  const [least, most] = [Math.min(...pressures), Math.max(...pressures)];
  const place = (up, q) => [at(1, 0)[0] + 10 + (36 * (q - least)) / (most - least || 1), at(1, 1 - up)[1]];
  const outline = [place(0, 0), ...levels.map((up) => place(up, pressure(up))), place(1, 0)];
  return element("polygon", { class: "diagram", points: points(outline) });
}

function drawing({ edges, a, b, loads }, units) {
  const sound = a > 0 && b > 0 && a + b < Infinity;
  const ratio = sound ? Math.min(Math.max(b / a, 0.1), 10) : 1;
  const drawn = loads.filter(({ kind, size, depth }) => kind && Number.isFinite(size) && depth > 0 && depth <= 1);
  const fills = drawn.filter(isFill);
  const beside = fills.length > 1 || fills.some(({ kind, depth }) => kind.shape === 2 || depth < 1) ? 48 : 0;
  const width = Math.min(214 - beside, 172 / ratio);
  const [height, short] = [width * ratio, width * Math.min(1, ratio)];
  const [left, top] = [20 + (214 - beside - width) / 2, 22 + (172 - height) / 2];
  const at = (x, y, u = 0, v = 0) => [left + x * width + u * short, top + y * height + v * short];
  const corners = [at(0, 0), at(1, 0), at(1, 1), at(0, 1)];
  const length = (value) => (sound ? ` = ${+(value / units.length.size).toPrecision(4)} ${units.length.label}` : "");
  return [
    element("polygon", { class: "slab", points: points(corners) }),
    ...[...edges].map((edge, k) => element("polyline", { class: `side-${edge}`, points: points([corners[k], corners[(k + 1) % 4]]) })),
    ...drawn.flatMap((load) => loadMarks(load, at)),
    ...(beside ? [pressureDiagram(fills, at)] : []),
    element("text", { x: at(0.5, 0)[0], y: top - 8 }, `a${length(a)}, x →`),
    element("text", { transform: `translate(${left - 8} ${at(0, 0.5)[1]}) rotate(-90)` }, `← y, b${length(b)}`),
  ];
}
