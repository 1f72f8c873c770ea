// Light the column under the pointer, and mark its place on the sketch. The style sheet lights the
// row. Folded parts open for a link that leads into them, and for printing.
{
  const SVG = "http://www.w3.org/2000/svg";
  let lit = [];
  let added = [];

  const fromEnd = (row, back) => [...row.cells].at(back);
  const number = (cell) => parseFloat(cell.textContent.replace("−", "-"));

  // Return x/a and y/b of a point, or of the two ends of a line.
  function placeOf(table, head, row) {
    if (!head) return [];
    if ("grid" in table.dataset) return row ? [number(head), number(row.cells[0])] : [];
    const stubs = table.querySelectorAll(".stub").length;
    const read = (text) => (text[0] !== "@" ? +text : row ? number(row.cells[stubs + +text.slice(1)]) : NaN);
    return head.dataset.at?.split(" ").map(read) ?? [];
  }

  function markPlace(sketch, place) {
    if (!place.length || place.some(isNaN)) return false;
    const box = sketch.dataset.plate.split(" ").map(Number);
    const ends = place.map((share, k) => box[k % 2] + share * box[2 + (k % 2)]);
    const mark = sketch.appendChild(document.createElementNS(SVG, "path"));
    mark.setAttribute("class", "cursor");
    mark.setAttribute("d", `M${ends.join(" ")}h.01`);
    added.push(mark);
    return true;
  }

  // TL.wx stands at TL, and the rows w, Mx and My at the centre.
  function markPoints(sketch, labels) {
    const names = labels.map((label) => label.textContent.split(".")[0].replace(/^(w|Mx|My)$/, "centre"));
    const found = [...sketch.querySelectorAll("[data-point]")].filter((shape) => names.includes(shape.dataset.point));
    lit.push(...found);
    return found.length > 0;
  }

  // A sketch that has scrolled away is shown again, in the corner that the pointer is not in.
  function keepInView(sketch, { clientX, clientY }) {
    const { top, bottom } = sketch.getBoundingClientRect();
    if (top > -20 && bottom < innerHeight + 20) return;
    const copy = document.body.appendChild(sketch.cloneNode(true));
    copy.setAttribute("class", "loupe");
    copy.setAttribute("aria-hidden", "true");
    copy.style[clientX > innerWidth - 340 && innerWidth > 800 ? "left" : "right"] = ".5rem";
    copy.style[clientY > innerHeight / 2 ? "top" : "bottom"] = ".5rem";
    added.push(copy);
  }

  document.addEventListener("pointerover", (event) => {
    for (const shape of lit) shape.classList.remove("lit");
    for (const shape of added) shape.remove();
    [lit, added] = [[], []];
    const cell = event.target.closest(".numbers :is(tbody tr > *, [scope=col]:not(.stub))");
    if (!cell) return;
    const table = cell.closest("table");
    const row = cell.closest("tbody tr");
    if (cell.scope !== "row") {
      const rows = [...table.rows].filter((line) => !line.querySelector("[scope=colgroup]"));
      lit = rows.map((line) => fromEnd(line, cell.cellIndex - cell.parentNode.cells.length));
    }
    const [head] = lit;
    const points = document.querySelector(".points svg");
    const own = cell.closest(".table").querySelector(".sketch");
    let sketch = own && markPlace(own, placeOf(table, head, row)) && own;
    if (!sketch && points && markPoints(points, [head, row?.cells[0]].filter(Boolean))) sketch = points;
    for (const shape of lit) shape.classList.add("lit");
    if (sketch) keepInView(sketch, event);
  });

  function unfoldTarget() {
    const target = document.getElementById(location.hash.slice(1));
    const fold = target?.closest("details:not([open])");
    if (!fold) return;
    fold.open = true;
    target.scrollIntoView();
  }
  addEventListener("hashchange", unfoldTarget);
  unfoldTarget();

  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("details:not([open])")];
    for (const fold of folded) fold.open = true;
  });
  addEventListener("afterprint", () => folded.forEach((fold) => (fold.open = false)));
}
