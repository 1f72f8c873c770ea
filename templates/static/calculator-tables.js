// The calculator's arithmetic, in kN and m. It follows the look-up workbook step for step.
"use strict";
const book = JSON.parse(document.getElementById("book").textContent);
const series = new Map(); // by id: undefined until asked for, null while it loads, false if lost
const sum = (values) => values.reduce((total, value) => total + value, 0);
const within = (ratio, [low, high]) => ratio * book.same >= low && ratio <= high * book.same;
const columns = new Map(book.outputs.map(({ key }, column) => [key, column]));

class NoAnswer extends Error {}

// Each file in series/ calls this. A page opened from disk may load scripts, but not fetch data.
function addSeries(id, data) {
  series.set(id, data);
  update();
}

function loaded(id) {
  if (!series.has(id)) {
    series.set(id, null);
    const onerror = () => addSeries(id, false);
    document.head.append(Object.assign(document.createElement("script"), { src: `series/${id}.js`, onerror }));
  }
  if (series.get(id)) return series.get(id);
  throw new NoAnswer(series.get(id) === null ? "Loading…" : `No answer: the file series/${id}.js is missing.`);
}

// Return [place, weight] pairs, of the polynomial through the nodes at these places.
function polynomial(nodes, places, at) {
  const factor = (own, other) => (own === other ? 1 : (at - nodes[other]) / (nodes[own] - nodes[other]));
  return places.map((own) => [own, places.reduce((product, other) => product * factor(own, other), 1)]);
}

const fourFrom = (start) => [start, start + 1, start + 2, start + 3];

function ratioWeights(ratio, { aspects, windows }) {
  const below = aspects.findLastIndex((aspect) => aspect <= ratio * book.same);
  if (ratio <= aspects[below] * book.same) return [[below, 1]];
  if (windows[below] === null) throw new NoAnswer(book.messages.coarse);
  return polynomial(aspects, fourFrom(windows[below]), ratio);
}

// Return [place, weight, weight in the doubt of a peak] for each tabulated ν that serves this one.
// A peak is the largest of nearly straight lines, so its curvature bounds the parabola's error.
function poissonWeights(poisson) {
  const nodes = book.poissons.map(({ value }) => value);
  const below = nodes.findLastIndex((node) => node <= poisson + 1e-6);
  if (poisson <= nodes[below] + 1e-6) return [[below, 1, 0]];
  if (below < 0 || book.poissonWindows[below] === null) return [];
  const places = fourFrom(book.poissonWindows[below]).slice(0, 3);
  const [a, b, c] = places.map((place) => nodes[place]);
  const kinks = [(a - b) * (a - c), (b - a) * (b - c), (c - a) * (c - b)].map((gaps) => ((poisson - b) * Math.max(poisson - a, c - poisson)) / gaps);
  return polynomial(nodes, places, poisson).map((pair, k) => [...pair, kinks[k]]);
}

const designId = (edges, place) => `design-${edges}-nu${book.poissons[place].label}`;

// Why the design tables do not serve this slab, if they do not.
function notTabulated({ edges, a, b, poisson, loads }) {
  if (loads.some(({ kind, depth }) => depth < 1 || !kind.tabulated)) return book.messages["no wall"];
  if (!poissonWeights(poisson).length) return book.messages.poisson;
  if (!book.edges.includes(edges)) return book.messages.edges;
  return within(b / a, book.range) ? "" : book.messages.outside;
}

// Return each output's coefficient and doubt. The first may be "infinite", or null if there is none.
function coefficients({ edges, a, b, poisson }, kind) {
  const terms = poissonWeights(poisson).flatMap(([place, share, kink]) => {
    const data = loaded(designId(edges, place)).find(({ name }) => name === kind.name);
    return ratioWeights(b / a, data).map(([row, weight]) => [data.rows[row], share * weight, kink * weight]);
  });
  return book.outputs.map(({ leaps }, column) => {
    const odd = terms.find(([row]) => typeof row[column] !== "number");
    const weighed = (k) => sum(terms.map((term) => term[k] * term[0][column]));
    return odd ? [odd[0][column]] : [weighed(1), leaps ? Math.abs(weighed(2)) : 0];
  });
}

// Add each load's own values. For several loads, the peaks that this gives are only bounds.
function fromTables(slab, sense) {
  const rows = slab.loads.map(({ kind }) => coefficients(slab, kind));
  return book.outputs.map((output, column) => {
    const parts = slab.loads.map(({ kind, size }, k) => {
      const opposes = size * (output.turns ? sense : 1) < 0;
      const [found, doubt] = rows[k][opposes ? columns.get(output.opposite) : column];
      if (typeof found !== "number") return { value: found };
      const [coefficient, factor] = [opposes && output.is_size ? -found : found, size * slab.a ** (kind.power + output.power)];
      return { coefficient, value: coefficient * factor, doubt: doubt * Math.abs(factor) };
    });
    const added = (name) => sum(parts.map((part) => part[name]));
    const odd = parts.find(({ value }) => typeof value !== "number");
    return odd ?? (parts.length > 1 ? { value: added("value"), doubt: added("doubt") } : parts[0]);
  });
}

function mainSpan({ edges, a, b }) {
  const [top, right, bottom, left] = [...edges].map((edge) => edge !== "F");
  return Math.min(Math.max(a, b), (2 * a) / (left + right), (2 * b) / (top + bottom));
}

// The largest finite size among the chosen outputs, with so many times their doubts.
function largest(results, chosen, doubts = 0) {
  const found = book.outputs.filter(chosen).map(({ key }) => results.get(key));
  return Math.max(0, ...found.map(({ value, doubt = 0 }) => Math.abs(value) + doubts * doubt || 0));
}

function addStresses(results, thickness) {
  for (const { key, factor, power, sources } of book.stresses) {
    const chosen = ({ quantity }) => sources.includes(quantity);
    const [value, most] = [0, 1].map((doubts) => (factor * largest(results, chosen, doubts)) / thickness ** power);
    const infinite = book.outputs.some((output) => chosen(output) && results.get(output.key).value === "infinite");
    results.set(key, infinite ? { value: "infinite" } : { value, doubt: most - value > book.doubt * value ? most - value : 0 });
  }
}

function warnings(slab, results) {
  const { a, b, thickness, modulus, loads } = slab;
  const force = ({ kind, size, depth }) => Math.abs(size) * kind.mean * depth * a ** kind.power * (kind.power === 2 ? b / a : 1);
  const measures = {
    thickness: thickness / mainSpan(slab),
    deflection: largest(results, ({ quantity }) => quantity === "w") / thickness,
    modulus,
    load: sum(loads.map(force)) / (a * b),
  };
  return book.cautions.filter(({ measure, low, high }) => low < measures[measure] && measures[measure] <= high).map(({ text }) => text);
}

// Return the results by key, and what is to be said of them. Otherwise throw NoAnswer.
function calculate(slab) {
  const { loads, thickness, poisson } = slab;
  const [refusal, several] = [notTabulated(slab), loads.length > 1];
  const wall = isWall(slab) && (several || refusal !== "");
  if (refusal && !wall) throw new NoAnswer(refusal);
  const sense = loads.some(({ size }) => size < 0) && !loads.some(({ size }) => size > 0) ? -1 : 1;
  const found = wall ? fromWall(slab, sense) : fromTables(slab, sense);
  const D = (slab.modulus * thickness ** 3) / (12 * (1 - poisson ** 2));
  const results = new Map(book.outputs.map(({ key }, column) => [key, found[column]]));
  for (const { key, quantity } of book.outputs) if (quantity === "w") results.get(key).value /= D;
  addStresses(results, thickness);
  for (const { key, kind } of book.outputs) {
    const [result, size] = [results.get(key), largest(results, (other) => other.kind === kind)];
    if (result.doubt <= book.doubt * size) result.doubt = 0;
    if (result.value && Math.abs(result.value) < book.noise * size) Object.assign(result, { value: 0, coefficient: undefined });
  }
  const [between, bound] = [!wall && poissonWeights(poisson).length > 1, several && !wall];
  const accuracy = wall ? wallAccuracy(loads) : between ? "between" : "ok";
  const step = accuracy === "wall" && loads.some(({ kind, depth }) => kind.shape === 1 && depth < 1);
  const remarks = [accuracy, step && "step", between && slab.edges.includes("F") && "steep", bound && "bound", sense < 0 && "turned"];
  const said = remarks.filter(Boolean).map((name) => book.messages[name]);
  return { results, wall, bound, said, warnings: warnings(slab, results) };
}
