// flaws lists the ways in which the page, as it stands, makes its reader scroll.
function flaws() {
  const found = [], root = document.documentElement, stacked = innerWidth < 900;
  const all = selector => [...document.querySelectorAll(selector)].filter(e => e.checkVisibility());
  const rect = e => e.getBoundingClientRect();

  // What is seen at both ends of an element must be that element, not a header or another panel.
  const seen = (what, element, owner = element) => {
    if (!element) return found.push(`${what} is missing`);
    if (stacked) element.closest(".card").scrollIntoView();
    const {left, right, top, bottom} = rect(element), x = (left + right) / 2, y = (top + bottom) / 2;
    const points = [[x, top + 2], [x, bottom - 2], [left + 3, y], [right - 3, y]];
    if (!points.every(at => owner.contains(document.elementFromPoint(...at)))) found.push(`${what} is out of view`);
  };

  if (root.scrollWidth > innerWidth) found.push("the page scrolls sideways");
  if (!stacked && root.scrollHeight > innerHeight) found.push("the page scrolls");
  const columns = all("#results, #picture, #evidence").map(rect);
  if (!stacked && columns.some((c, i) => i > 0 && c.left < columns[i - 1].right)) found.push("the panels are not side by side");
  for (const e of all("#graphs, .chart, #cells")) if (e.clientHeight < 140 || e.clientWidth < 170) found.push(`${e.id || e.className} is cramped`);
  for (const e of all("[aria-current=true], .property h2, #controls button, #here, #loop")) seen(e.textContent.trim(), e);
  if (!trace) return found;

  const changed = all("#cells .changed");
  if (changed.length <= 6) for (const row of changed) seen(row.title, row);
  runs.forEach(({step}, i) => {
    const pane = panes[i], move = step?.moves[0];
    seen("the step's heading", pane.querySelector(".step h3"), pane);
    if (!move) return;
    seen("the mover", pane.querySelector(".step strong"));
    seen("its lifeline", [...pane.querySelectorAll(".heads g")].find(g => g.textContent.startsWith(agents[move.agent].name + " is")));
    seen("its location in the chart", pane.querySelector(".now .place"), pane.querySelector(".rows"));
    if (i > 0) return;
    const {graph} = figures[agents[move.agent].panel];
    seen("its location in the graph", graph.querySelector(`[data-node="${move.to}"] rect`), graph);
  });
  return found;
}
