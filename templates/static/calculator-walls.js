// A wall under several loads, or part-height ones: add up their fields, and then seek the peaks.
"use strict";
const TOP_LINE = 3; // a load's shape; 1 and 2 are the fills

function isWall({ edges, a, b, poisson, loads }) {
  const { walls } = book;
  if (!walls?.edges.includes(edges) || !within(b / a, walls.range)) return false;
  return poisson >= 0 && poisson <= walls.poissons.at(-1) && loads.every(({ kind }) => kind.shape);
}

function wallAccuracy(loads) {
  const fills = loads.filter(({ kind }) => kind.shape < TOP_LINE).map(({ kind, size, depth }) => [(size * depth) / kind.shape, depth]);
  const moment = Math.abs(sum(fills.map(([force, depth]) => force * depth)));
  return moment < book.walls.low * sum(fills.map(([force]) => Math.abs(force))) ? "low" : "wall";
}

// The cubic through the four nearest of the nodes from `first` to `last`.
function cubic(nodes, at, first = 0, last = nodes.length - 1) {
  const below = nodes.findLastIndex((node) => node <= at);
  return polynomial(nodes, fourFrom(Math.max(first, Math.min(below - 1, last - 3))), at);
}

// Return [column of the amplitudes, weight] pairs.
function loadWeights({ a, b, loads }, family) {
  const { depths } = book.walls;
  const unit = b / Math.sqrt(1 + 4 * (b / a) ** 2);
  return loads.flatMap(({ kind, size, depth }) => {
    if (kind.shape === TOP_LINE) return [[2 * depths.length, size * unit ** (family.length - 1)]];
    const scale = size * unit ** family.length * depth ** family.depth;
    return cubic(depths, depth).map(([k, weight]) => [k + (kind.shape - 1) * depths.length, scale * weight]);
  });
}

// Return each run of values, by name.
function wallField(slab) {
  const { aspects, families } = loaded(`wall-${slab.edges}`);
  const [ratio, square] = [slab.b / slab.a, aspects.indexOf(1)];
  const isLong = square === aspects.length - 1 || (square > 0 && ratio < 1);
  const ratios = cubic(aspects.map(Math.log), Math.log(ratio), ...(isLong ? [0, square] : [square]));
  const poissons = polynomial(book.walls.poissons, [0, 1, 2], slab.poisson);
  const cases = poissons.flatMap(([i, share]) => ratios.map(([j, weight]) => [i, j, share * weight]));
  const runs = {};
  for (const family of families) {
    const loads = loadWeights(slab, family);
    const amplitude = (k) => sum(cases.map(([i, j, share]) => share * sum(loads.map(([n, weight]) => weight * family.amplitudes[i][j][k][n]))));
    const amplitudes = family.shapes[0].map((_, k) => amplitude(k));
    const values = family.shapes.map((place) => sum(place.map((shape, k) => shape * amplitudes[k])));
    for (const [name, count] of Object.entries(family.runs)) runs[name] = values.splice(0, count).map((value) => (name[0] === "R" ? value * slab.a : value));
  }
  return runs;
}

// Wood and Armer's moment for the bottom bars that carry `own`.
function sagging(own, other, twist) {
  return Math.max(own + (other + Math.abs(twist) < 0 ? twist ** 2 / -other : Math.abs(twist)), 0);
}

function fromWall(slab, sense) {
  const runs = wallField(slab);
  for (const [axis, own, other] of [["x", runs.Mx, runs.My], ["y", runs.My, runs.Mx]]) {
    runs[`Md${axis}_sag`] = runs.Mxy.map((twist, k) => sagging(own[k], other[k], twist));
    runs[`Md${axis}_hog`] = runs.Mxy.map((twist, k) => -sagging(-own[k], -other[k], twist));
  }
  runs.Q = Object.keys(runs).flatMap((name) => (name[0] === "Q" ? runs[name] : []));
  const line = slab.edges[0] === "F" && sum(slab.loads.map(({ kind, size }) => (kind.shape === TOP_LINE ? size : 0)));
  return book.outputs.map(({ run, what, is_size, turns, meets_top_line }, column) => {
    if (!loaded(`wall-${slab.edges}`).present[column]) return { value: null };
    if (line && meets_top_line) return { value: "infinite" };
    if (is_size) return { value: sense * Math.max(...runs[run].map(Math.abs)) };
    return { value: ((what === "max") === (sense > 0 || !turns) ? Math.max : Math.min)(...runs[run]) };
  });
}
