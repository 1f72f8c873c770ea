// Light the column under the pointer. The style sheet lights the row.
{
  let lit = [];
  document.addEventListener("pointerover", ({ target }) => {
    for (const cell of lit) cell.classList.remove("lit");
    const cell = target.closest(".numbers tbody td");
    const fromEnd = cell && cell.cellIndex - cell.parentNode.cells.length;
    const rows = cell ? [...cell.closest("table").rows] : [];
    lit = rows
      .filter((row) => !row.querySelector("[scope=colgroup]"))
      .map((row) => [...row.cells].at(fromEnd));
    for (const cell of lit) cell.classList.add("lit");
  });
}
