// The state panel lists the clocks and the cells, with a column of values for each run.

const MAX_ROWS = 400; // listed at once; the filter finds the others

// stateRows returns what there is to list. Its marks tell, for each run, whether a value is new.
function stateRows(runs) {
  const set = runs.map(run => new Set(run.step?.sets?.map(({clock}) => clock)));
  const changed = runs.map(run => new Set(run.step?.changes.map(([cell]) => cell)));
  return [
    ...(runs[0].reading ? clocks : []).map((name, clock) =>
      ({name, kind: "clock", values: runs.map(run => run.reading?.[clock] ?? ""), marks: set.map(s => s.has(clock))})),
    ...cells.map(({name}, cell) =>
      ({name, kind: "cell", values: runs.map(run => valueText(cell, run.state[cell])), marks: changed.map(s => s.has(cell))})),
  ];
}

function showState(runs) {
  const box = byId("cells"), wanted = byId("filter").value.trim().toLowerCase();
  const differs = row => row.values[0] !== row.values.at(-1), changed = row => row.marks.includes(true);
  const matches = stateRows(runs).filter(row => row.name.toLowerCase().includes(wanted));
  const shown = matches.filter((row, i) => i < MAX_ROWS || changed(row) || differs(row));
  box.replaceChildren();
  for (const row of shown) {
    const line = box.appendChild(html("div", {class: row.kind, title: `${row.name}: ${row.values.join(", ")}`}, html("span", {}, row.name),
      ...row.values.map((value, i) => html(row.marks[i] ? "b" : "span", {}, value))));
    line.classList.toggle("changed", changed(row));
    line.classList.toggle("differs", differs(row));
  }
  if (shown.length < matches.length) box.append(html("p", {class: "quiet"}, `${matches.length - shown.length} more: use the filter`));
  pin(box, [...box.querySelectorAll(".changed"), ...box.querySelectorAll(".differs:not(.changed)")]);
}

// pin makes rows pile up at the edges of a box instead of scrolling out, so that all are in view
// however far apart they are. It takes the first so many that a few other rows have room too.
function pin(box, rows) {
  const height = rows[0]?.offsetHeight, chosen = new Set(rows.slice(0, Math.max(1, box.clientHeight / height - 3)));
  [...box.children].filter(row => chosen.has(row)).forEach((row, i) =>
    Object.assign(row.style, {position: "sticky", top: `${i * height}px`, bottom: `${(chosen.size - 1 - i) * height}px`}));
}
