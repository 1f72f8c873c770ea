// The front page's edge picker and calculator. It follows the look-up workbook step for step.
"use strict";
const byId = (id) => document.getElementById(id);
const book = JSON.parse(byId("book").textContent);
const buttons = book.sides.map((side) => byId(`edge-${side}`));
const fields = [...document.querySelectorAll(".fields input, .fields select")];
const series = new Map(); // by id: undefined until asked for, null while it loads, false if lost

// Each file in series/ calls this. A page opened from disk may load scripts, but not fetch data.
function addSeries(id, loads) {
  series.set(id, loads);
  update();
}

function request(id) {
  series.set(id, null);
  const onerror = () => addSeries(id, false);
  document.head.append(Object.assign(document.createElement("script"), { src: `series/${id}.js`, onerror }));
}

function number(text) {
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
}

function readSlab() {
  const slab = Object.fromEntries(fields.map(({ id, value }) => [id, number(value)]));
  const edges = buttons.map((button) => button.value || "?").join("");
  const spread = ["uniform", "hydrostatic"].includes(byId("type").value);
  return { ...slab, edges, spread, type: byId("type").value, id: `design-${edges}-nu${byId("poisson").value}` };
}

// Why there are no tables for these edges and this Poisson ratio, if there are none.
function noTables({ edges, poisson }) {
  if (edges.includes("?")) return book.messages.incomplete;
  if (!edges.includes("C") && edges.replaceAll("F", "").length < 2) return book.messages.unstable;
  if (Number.isNaN(poisson)) return book.messages.poisson;
  return book.edges.includes(edges) ? "" : book.messages.edges;
}

function badNumbers({ a, b, thickness, modulus, load, type }) {
  if (fields.some((field) => field.value.includes(","))) return book.messages.comma;
  const sizes = [a, b, thickness, modulus];
  const complete = Object.hasOwn(book.loads, type) && [...sizes, load].every(Number.isFinite);
  if (!complete || Math.min(...sizes) <= 0) return book.messages.incomplete;
  const [low, high] = book.range;
  return (b / a) * book.same < low || b / a > high * book.same ? book.messages.outside : "";
}

// Return [row, weight] pairs, or a message.
function weights(ratio, { aspects, windows }) {
  const below = aspects.findLastIndex((aspect) => aspect <= ratio * book.same);
  if (ratio <= aspects[below] * book.same) return [[below, 1]];
  if (windows[below] === null) return book.messages.coarse;
  const rows = [0, 1, 2, 3].map((k) => windows[below] + k);
  const factor = (own, other) => (own === other ? 1 : (ratio - aspects[other]) / (aspects[own] - aspects[other]));
  return rows.map((own) => [own, rows.reduce((product, other) => product * factor(own, other), 1)]);
}

function interpolation(slab) {
  if (!series.has(slab.id)) request(slab.id);
  const loads = series.get(slab.id);
  if (loads === false) return `No answer: the file series/${slab.id}.js is missing.`;
  return loads ? weights(slab.b / slab.a, loads[slab.type]) : "Loading…";
}

function spelt(value) {
  if (typeof value !== "number") return value;
  const size = Math.abs(value);
  const text = size >= 1000 && size < 1e7 ? value.toFixed(0) : value.toPrecision(4);
  return size ? text.replaceAll("-", "−") : "0";
}

function show(key, value) {
  const cell = byId(`result-${key}`);
  cell.textContent = spelt(value);
  cell.dataset.value = value;
  return cell.parentNode;
}

function showResults(slab, rows, pairs) {
  const { a, thickness: h } = slab;
  const force = slab.load * (slab.spread ? a ** 2 : 1);
  const D = (slab.modulus * h ** 3) / (12000 * (1 - slab.poisson ** 2)); // kNm, from GPa and mm
  const factors = { 2: (force * a ** 2 * 1000) / D, 0: force, "-1": force / a };
  const largest = { w: 0, M: 0, V: 0, R: 0 };
  book.outputs.forEach(({ key, power, multipliers }, column) => {
    const first = rows[pairs[0][0]][column];
    const row = show(key, first ?? "");
    row.hidden = first === null;
    row.cells[3].textContent = "";
    if (first === "infinite") largest[key[0]] = Infinity;
    if (typeof first !== "number") return;
    const coefficient = pairs.reduce((sum, [k, weight]) => sum + weight * rows[k][column], 0);
    show(key, coefficient * factors[power]);
    row.cells[3].textContent = `${spelt(coefficient)} ${multipliers[slab.spread ? 0 : 1]}`;
    largest[key[0]] = Math.max(largest[key[0]], Math.abs(coefficient * factors[power]));
  });
  show("bending_stress", largest.M < Infinity ? (6000 * largest.M) / h ** 2 : "infinite");
  show("shear_stress", (1.5 * largest.V) / h);
  for (const table of byId("results").children) table.hidden = !table.querySelector("tbody tr:not([hidden])");
}

function showLinks(slab) {
  const links = noTables(slab) ? [] : [[`${slab.id}.html`, `Design tables for ${slab.edges}`]];
  if (book.stiffness.includes(slab.edges)) links.push([`stiffness.html#${slab.edges}`, "Stiffness tables"]);
  const anchors = links.map(([href, textContent]) => Object.assign(document.createElement("a"), { href, textContent }));
  // Replacing a link that is the same would swallow a click on it.
  if (anchors.map((a) => a.outerHTML).join("") !== byId("tables").innerHTML) byId("tables").replaceChildren(...anchors);
}

function update() {
  const slab = readSlab();
  buttons.forEach((button, k) => {
    const word = book.words[button.value] ?? "choose";
    button.firstChild.textContent = word;
    button.ariaLabel = `${book.sides[k]} edge: ${word}`;
  });
  byId("pattern").textContent = slab.edges;
  byId("load-unit").textContent = slab.spread ? "kN/m²" : "kN";
  byId("load-words").textContent = slab.type ? `This is a ${book.loads[slab.type]}, positive downward.` : "";
  showLinks(slab);

  const answer = noTables(slab) || badNumbers(slab) || interpolation(slab);
  const refused = typeof answer === "string";
  byId("results").hidden = refused;
  byId("status").className = refused && answer.startsWith("No") ? "warning" : "";
  byId("status").textContent = refused ? answer : `b/a = ${(slab.b / slab.a).toFixed(3)}. ${book.messages.ok}`;
  if (!refused) showResults(slab, series.get(slab.id)[slab.type].rows, answer);
}

function readAddress() {
  const state = new URLSearchParams(location.hash.slice(1));
  const edges = (state.get("edges") ?? book.first).toUpperCase();
  buttons.forEach((button, k) => (button.value = /^[CSF]{4}$/.test(edges) ? edges[k] : ""));
  for (const field of fields) if (state.has(field.id)) field.value = state.get(field.id);
  update();
}

function writeAddress() {
  const state = [["edges", readSlab().edges], ...fields.map(({ id, value }) => [id, value])];
  history.replaceState(null, "", `#${new URLSearchParams(state)}`);
  update();
}

for (const button of buttons) {
  button.addEventListener("click", () => {
    button.value = { C: "S", S: "F" }[button.value] ?? "C";
    writeAddress();
  });
}
byId("calculator").addEventListener("input", writeAddress);
byId("calculator").addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", () => location.hash.includes("=") && readAddress());
byId("calculator").hidden = false;
readAddress();
