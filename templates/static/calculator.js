// The calculator's form: it reads the input, keeps it in the address, and shows the results.
"use strict";
const byId = (id) => document.getElementById(id);
const buttons = book.sides.map((side) => byId(`edge-${side}`));
const fields = [...document.querySelectorAll("#calculator :is(input, select)")];
const slots = Array.from({ length: book.slots }, (_, k) => (k ? k + 1 : "")); // how their ids end
const made = (name, properties) => Object.assign(document.createElement(name), properties);
const kindIn = (slot) => book.loads.find(({ name }) => name === byId(`type${slot}`).value);
const isUsed = (slot) => !slot || byId(`type${slot}`).selectedIndex !== 0;
let units = book.units.SI;

// A fraction, such as 1/6, is a number too.
function number(text) {
  const parts = text.replace("−", "-").split("/").map((part) => (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(part.trim()) ? Number(part) : NaN));
  return parts.length > 2 ? NaN : parts[0] / (parts[1] ?? 1);
}

// Return each field that holds a measure, with its dimension.
function measures() {
  const loads = slots.flatMap((slot) => [[`load${slot}`, kindIn(slot)?.dimension], [`height${slot}`, "length"]]);
  return new Map([...book.inputs.map(({ name, dimension }) => [name, dimension]), ...loads]);
}

function readSlab() {
  const dimensions = measures();
  const read = (id) => number(byId(id).value) * (units[dimensions.get(id)]?.size ?? 1);
  const slab = Object.fromEntries(book.inputs.map(({ name }) => [name, read(name)]));
  const loads = slots.filter(isUsed).map((slot) => {
    const depth = byId(`height${slot}`).value.trim() ? read(`height${slot}`) / slab.b : 1;
    return { kind: kindIn(slot), size: read(`load${slot}`), depth: within(depth, [1, 1]) ? 1 : depth };
  });
  return { ...slab, loads, edges: buttons.map((button) => button.value || "?").join("") };
}

// Return the name of the message that refuses this input, if one does.
function fault({ edges, a, b, thickness, modulus, poisson, loads }) {
  const isWhole = ({ kind, size }) => kind && Number.isFinite(size);
  const sizes = [a, b, thickness, modulus];
  if (!byId("units").value) return "units";
  if (fields.some((field) => field.tagName === "INPUT" && field.value.includes(","))) return "comma";
  if (edges.includes("?") || !isWhole(loads[0]) || ![...sizes, poisson].every(Number.isFinite) || Math.min(...sizes) <= 0) return "incomplete";
  if (!loads.every(isWhole)) return "further";
  if (!loads.every(({ depth }) => depth > 0 && depth <= 1)) return "height";
  if (loads.some((load) => load.depth < 1 && !isFill(load))) return "shape";
  return !edges.includes("C") && edges.replaceAll("F", "").length < 2 ? "unstable" : "";
}

function spelt(value) {
  if (typeof value !== "number") return value;
  const size = Math.abs(value);
  const text = size >= 1000 && size < 1e7 ? value.toFixed(0) : value.toPrecision(4);
  return size ? text.replaceAll("-", "−") : "0";
}

function showResults(slab, { results, bound }) {
  for (const { key, dimension, power, is_peak, formula } of [...book.outputs, ...book.stresses]) {
    const { value, coefficient, doubt } = results.get(key);
    const [cell, row] = [byId(`result-${key}`), byId(`row-${key}`)];
    const shown = typeof value === "number" ? value / units[dimension].size : (value ?? "");
    cell.textContent = spelt(shown);
    cell.dataset.value = shown;
    cell.dataset.doubt = (doubt ?? 0) / units[dimension].size;
    if (doubt) cell.append(made("small", { textContent: ` ± ${+Number(cell.dataset.doubt).toPrecision(2)}` }));
    row.hidden = value === null;
    const working = coefficient === undefined ? "" : `${spelt(coefficient)} ${slab.loads[0].kind.multipliers[power]}`;
    row.cells[3].textContent = bound && (is_peak || formula) ? "safe bound" : (formula ?? working);
  }
  for (const table of byId("results").querySelectorAll("table")) table.hidden = !table.querySelector("tbody tr:not([hidden])");
}

// Replacing a link with one that is the same would swallow a click on it.
function fill(id, parts) {
  const fresh = made("p");
  fresh.append(...parts);
  if (fresh.innerHTML !== byId(id).innerHTML) byId(id).replaceChildren(...fresh.childNodes);
}

const link = (href, textContent) => made("a", { href, textContent });
const nearest = (options, poisson) => options.reduce((best, one) => (Math.abs(one.value - poisson) < Math.abs(best.value - poisson) ? one : best));

function showSource({ edges, poisson, loads }, wall) {
  if (wall) {
    const id = `wall-${edges}-nu${nearest(book.walls.printed, poisson).label}`;
    return fill("source", [`From the wall fields of ${edges}, added up before the peaks are sought. The nearest printed tables are `, link(`${id}.html`, id), "."]);
  }
  const tables = [...new Set(loads.map(({ kind }) => kind.slug))].flatMap((slug) =>
    poissonWeights(poisson).flatMap(([place]) => [", ", link(`${designId(edges, place)}.html#${designId(edges, place)}-${slug}-span`, `${designId(edges, place)}-${slug}`)]),
  );
  fill("source", ["From the tables ", ...tables.slice(1), "."]);
}

function showLinks({ edges, poisson }) {
  const id = designId(edges, book.poissons.indexOf(nearest(book.poissons, poisson)));
  const links = book.edges.includes(edges) ? [link(`${id}.html`, `Design tables for ${edges}`)] : [];
  if (book.stiffness.includes(edges)) links.push(link(`stiffness.html#${edges}`, "Stiffness tables"));
  fill("tables", links);
}

function showInput(slab) {
  buttons.forEach((button, k) => {
    const word = book.words[button.value] ?? "choose";
    button.firstChild.textContent = word;
    button.ariaLabel = `${book.sides[k]} edge: ${word}`;
  });
  byId("pattern").textContent = slab.edges;
  byId("drawing").replaceChildren(...drawing(slab, units));
  for (const cell of document.querySelectorAll("#calculator [data-unit]")) cell.textContent = units[cell.dataset.unit].label;
  for (const slot of slots) {
    const [kind, height] = [kindIn(slot), byId(`height${slot}`).value];
    byId(`slot${slot}`).hidden = !isUsed(slot);
    byId(`slot${slot}`).classList.toggle("whole", !height && !(book.walls && kind && isFill({ kind })));
    byId(`load${slot}-unit`).textContent = kind ? units[kind.dimension].label : "";
    byId(`load${slot}-words`).textContent = kind ? `This is the ${kind.words}${height ? ", from the base up to the fill height" : ""}.` : "";
  }
  byId("add").hidden = slots.every(isUsed);
  showLinks(slab);
}

function answer(slab) {
  try {
    if (fault(slab)) throw new NoAnswer(book.messages[fault(slab)]);
    return calculate(slab);
  } catch (error) {
    if (error instanceof NoAnswer) return { refusal: error.message, warnings: [] };
    throw error;
  }
}

function update() {
  units = book.units[byId("units").value] ?? units;
  const slab = readSlab();
  const found = answer(slab);
  showInput(slab);
  byId("results").hidden = "refusal" in found;
  byId("status").className = found.refusal?.startsWith("No") ? "warning" : "";
  byId("status").textContent = found.refusal ?? `b/a = ${(slab.b / slab.a).toFixed(3)}. ${found.said.join(" ")}`;
  fill("warnings", found.warnings.map((textContent) => made("p", { className: "warning", textContent })));
  if (found.refusal) return;
  showResults(slab, found);
  showSource(slab, found.wall);
}

// The same slab, in the units that have just been chosen.
function convert() {
  const chosen = book.units[byId("units").value];
  for (const [id, dimension] of measures()) {
    const value = (number(byId(id).value) * units[dimension]?.size) / chosen[dimension]?.size;
    if (Number.isFinite(value)) byId(id).value = +value.toPrecision(7);
  }
}

function readAddress() {
  const state = new URLSearchParams(location.hash.slice(1));
  const edges = (state.get("edges") ?? book.first).toUpperCase();
  buttons.forEach((button, k) => (button.value = /^[CSF]{4}$/.test(edges) ? edges[k] : ""));
  byId("calculator").reset();
  for (const field of fields) if (state.has(field.id)) field.value = state.get(field.id);
  update();
  if (state.has("edges")) byId("calculator").scrollIntoView();
}

function writeAddress() {
  const kept = fields.filter(({ value, defaultValue }) => value || defaultValue);
  history.replaceState(null, "", `#${new URLSearchParams([["edges", readSlab().edges], ...kept.map(({ id, value }) => [id, value])])}`);
  update();
}

for (const button of buttons) {
  button.addEventListener("click", () => {
    button.value = { C: "S", S: "F" }[button.value] ?? "C";
    writeAddress();
  });
}
for (const slot of slots) {
  byId(`type${slot}`).addEventListener("input", () => {
    if (!isUsed(slot)) byId(`load${slot}`).value = "";
    if (!isUsed(slot) || !isFill({ kind: kindIn(slot) })) byId(`height${slot}`).value = "";
  });
}
byId("add").addEventListener("click", () => {
  const slot = slots.find((slot) => !isUsed(slot));
  byId(`type${slot}`).selectedIndex = 1;
  writeAddress();
  byId(`type${slot}`).focus();
});
byId("print").addEventListener("click", () => print());
byId("units").addEventListener("input", convert);
byId("calculator").addEventListener("input", writeAddress);
byId("calculator").addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", () => location.hash.includes("=") && readAddress());
byId("calculator").hidden = false;
readAddress();
