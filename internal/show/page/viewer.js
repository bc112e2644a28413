// The viewer shows one property at a time, and one state of its trace.

const byId = id => document.getElementById(id);
const {agents, cells} = JSON.parse(byId("network").textContent);
const traces = JSON.parse(byId("traces").textContent) ?? [];
const resultRows = [...document.querySelectorAll("#results tbody tr")];
const details = [...document.querySelectorAll(".property")];
const panels = [...document.querySelectorAll("#graphs figure")];
const agentOfCell = new Map(agents.map(a => [a.cell, a]));
const MAX_CELLS = 400; // listed at once; the filter finds the others

let chosen = 0, trace = null, state = [], markChart = null;
let position = 0; // the number of steps taken

function valueText(cell, value) {
  return agentOfCell.get(cell)?.locations[value] ?? String(cells[cell].bool ? value !== 0 : value);
}

function choose(index) {
  if (index < 0 || index >= traces.length) return;
  chosen = index;
  trace = traces[index];
  resultRows.forEach((row, i) => row.classList.toggle("current", i === index));
  details.forEach((section, i) => section.hidden = i !== index);
  bringIntoView(byId("results"), resultRows[index]);
  byId("controls").hidden = byId("run").hidden = !trace;
  byId("spurious").hidden = !trace?.spurious;
  byId("graphs").classList.toggle("tracing", Boolean(trace));
  clearGraphs();
  if (!trace) return;
  byId("kind").textContent = trace.kind;
  byId("slider").max = trace.steps.length;
  state = [...trace.start];
  position = 0;
  markChart = drawChart(byId("chart"), agents, trace, go);
  go(0);
}

function go(target) {
  target = Math.max(0, Math.min(target, trace.steps.length));
  for (; position < target; position++) for (const [cell, , value] of trace.steps[position].changes) state[cell] = value;
  for (; position > target; position--) for (const [cell, value] of trace.steps[position - 1].changes) state[cell] = value;
  byId("slider").value = position;
  byId("position").textContent = `step ${position} of ${trace.steps.length}`;
  byId("loop").hidden = trace.loop < 0;
  byId("loop").textContent = loopText();
  showStep();
  showState();
  lightGraphs();
  markChart(position);
}

// forward goes round again from the end of a lasso.
function forward(steps) {
  go(trace.loop >= 0 && position === trace.steps.length ? trace.loop + 1 : position + steps);
}

function loopText() {
  const first = trace.loop + 1, last = trace.steps.length;
  const loop = first === last ? `step ${last} repeats for ever` : `steps ${first} to ${last} repeat for ever`;
  return position >= first ? `in the loop: ${loop}` : loop;
}

function showStep() {
  const step = trace.steps[position - 1], box = byId("step");
  box.replaceChildren(html("h3", {}, step ? `Step ${position}` : "Initial state"));
  if (!step) return;
  if (step.moves.length === 0) {
    box.append(html("p", {}, step.idle ? "Nobody moves: the state idles." : "No step is possible: the deadlocked state repeats."));
  }
  step.moves.forEach((move, i) => {
    const agent = agents[move.agent];
    box.append(html("p", {},
      html("strong", {}, agent.name), " ",
      html("code", {}, `${agent.locations[move.from]} → ${agent.locations[move.to]}`),
      html("code", {class: "channel"}, step.channel ? step.channel + (i === 0 ? "!" : "?") : ""),
      html("code", {class: "quiet"}, move.select ?? "")));
  });
  for (const [cell, before, after] of step.changes.filter(([cell]) => !agentOfCell.has(cell))) {
    box.append(html("code", {class: "change"}, `${cells[cell].name}: ${valueText(cell, before)} → ${valueText(cell, after)}`));
  }
}

function showState() {
  const changed = new Set(trace.steps[position - 1]?.changes.map(([cell]) => cell));
  const wanted = byId("filter").value.trim().toLowerCase();
  const matches = [...cells.keys()].filter(cell => cells[cell].name.toLowerCase().includes(wanted));
  const shown = matches.filter((cell, i) => i < MAX_CELLS || changed.has(cell));
  byId("state").replaceChildren(...shown.map(cell => html("div", {class: changed.has(cell) ? "changed" : ""},
    html("span", {}, cells[cell].name), html("span", {}, valueText(cell, state[cell])))));
  if (shown.length < matches.length) {
    byId("state").append(html("div", {class: "quiet"}, `${matches.length - shown.length} more: use the filter`));
  }
  bringIntoView(byId("state"), document.querySelector("#state .changed"));
}

function clearGraphs() {
  for (const part of document.querySelectorAll(".lit, .taken")) part.classList.remove("lit", "taken");
  for (const badge of document.querySelectorAll(".badge")) badge.remove();
}

function lightGraphs() {
  clearGraphs();
  panels.forEach((panel, i) => {
    const members = agents.filter(a => a.panel === i);
    for (const location of new Set(members.map(a => state[a.cell]))) {
      const node = panel.querySelector(`[data-node="${location}"]`);
      node?.classList.add("lit");
      if (node && members.length > 1) addBadge(node, members.filter(a => state[a.cell] === location));
    }
  });
  for (const move of [...trace.steps[position - 1]?.moves ?? []].reverse()) { // the sender last, to stay in view
    const panel = panels[agents[move.agent].panel], edge = panel.querySelector(`[data-edge="${move.edge}"]`);
    edge?.classList.add("taken");
    bringIntoView(panel.lastElementChild, edge);
    bringIntoView(byId("graphs"), edge);
  }
}

// addBadge says which of the agents that share a graph are at one of its locations.
function addBadge(node, present) {
  const names = present.map(a => a.name);
  const text = names.length > 3 ? `${names.length} agents` : names.map(name => name.replace(/^[^(]*\(/, "(")).join(" ");
  const box = node.getBBox(), width = text.length * 6.1 + 10, x = box.x + box.width - 14;
  node.ownerSVGElement.append(svg("g", {class: "badge"},
    svg("title", {}, names.join(", ")),
    svg("rect", {x, y: box.y - 9, width, height: 16, rx: 8}),
    svg("text", {x: x + width / 2, y: box.y + 2.5}, text)));
}

function bringIntoView(box, element) {
  if (!element) return;
  const inner = element.getBoundingClientRect(), outer = box.getBoundingClientRect(), MARGIN = 36;
  const x = box.scrollLeft - outer.left, y = box.scrollTop - outer.top;
  reveal(box, x + inner.left - MARGIN, y + inner.top - MARGIN, x + inner.right + MARGIN, y + inner.bottom + MARGIN);
}

document.addEventListener("keydown", event => {
  if (event.target === byId("filter") || event.altKey || event.ctrlKey || event.metaKey) return;
  const stride = event.shiftKey ? 10 : 1;
  const action = {
    p: () => choose(chosen - 1),
    n: () => choose(chosen + 1),
    ...trace && {
      ArrowLeft: () => go(position - stride),
      ArrowRight: () => forward(stride),
      Home: () => go(0),
      End: () => go(Infinity),
    },
  }[event.key];
  if (!action) return;
  event.preventDefault();
  action();
});
resultRows.forEach((row, i) => row.onclick = () => choose(i));
byId("first").onclick = () => go(0);
byId("back").onclick = () => go(position - 1);
byId("next").onclick = () => forward(1);
byId("last").onclick = () => go(Infinity);
byId("slider").oninput = event => go(Number(event.target.value));
byId("filter").oninput = showState;

// A graph shrinks to fit its box, but not until it is too small to read.
for (const graph of document.querySelectorAll("#graphs svg")) {
  const full = graph.viewBox.baseVal.width, least = 0.72 * full;
  graph.style.width = `clamp(${least}px, 100%, ${full}px)`;
  graph.closest("figure").style.flexBasis = `${least + 32}px`;
}
choose(Math.max(0, traces.findIndex(Boolean)));
