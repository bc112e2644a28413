// The viewer shows one property at a time, and one state of its trace and of that trace's twin.

const traces = JSON.parse(byId("traces").textContent) ?? [];
const resultRows = [...document.querySelectorAll("#results tbody tr")];
const details = [...document.querySelectorAll(".property")];
const panels = [...document.querySelectorAll("#graphs figure")];

let chosen = 0, trace = null, panes = [];
let position = 0, length = 0; // the steps taken, and those of the longer run

function choose(index) {
  if (index < 0 || index >= traces.length) return;
  chosen = index;
  trace = traces[index];
  const twin = trace?.twin;
  resultRows.forEach((row, i) => row.classList.toggle("current", i === index));
  details.forEach((section, i) => section.hidden = i !== index);
  bringIntoView(byId("results"), resultRows[index]);
  byId("controls").hidden = byId("run").hidden = !trace;
  byId("twin").hidden = !twin;
  document.querySelector("main").classList.toggle("twins", Boolean(twin));
  byId("spurious").hidden = !trace?.spurious && !twin?.spurious;
  byId("graphs").classList.toggle("tracing", Boolean(trace));
  clearGraphs();
  if (!trace) return;
  byId("kind").textContent = trace.kind;
  panes = [new Pane(byId("run"), trace, twin ? "The run" : "", go)];
  if (twin) panes.push(new Pane(byId("twin"), twin, "Its twin", go));
  byId("slider").max = length = Math.max(...panes.map(pane => pane.trace.steps.length));
  go(0);
}

function go(target) {
  position = Math.max(0, Math.min(target, length));
  for (const pane of panes) pane.go(position);
  byId("slider").value = position;
  byId("position").textContent = positionText();
  byId("loop").hidden = trace.loop < 0;
  byId("loop").textContent = loopText();
  showStates();
  lightGraphs(panes[0]);
}

function showStates() {
  panes.forEach((pane, i) => pane.showState(byId("filter").value, panes.at(i - 1).state));
}

// forward goes round again from the end of a lasso.
function forward(steps) {
  go(trace.loop >= 0 && position === length ? trace.loop + 1 : position + steps);
}

// A last wait is a place to stop at, but no step.
function positionText() {
  const steps = Math.max(...panes.map(pane => pane.trace.steps.findLastIndex(step => !step.last) + 1));
  return position > steps ? "after the last wait" : `step ${position} of ${steps}`;
}

function loopText() {
  const first = trace.loop + 1, last = trace.steps.length;
  const loop = first === last ? `step ${last} repeats for ever` : `steps ${first} to ${last} repeat for ever`;
  return (position >= first ? `in the loop: ${loop}` : loop) + (trace.drifts ? ", perhaps with other delays" : "");
}

function clearGraphs() {
  for (const part of document.querySelectorAll(".lit, .taken")) part.classList.remove("lit", "taken");
  for (const badge of document.querySelectorAll(".badge")) badge.remove();
}

function lightGraphs({state, step}) {
  clearGraphs();
  panels.forEach((panel, i) => {
    const members = agents.filter(a => a.panel === i);
    for (const location of new Set(members.map(a => state[a.cell]))) {
      const node = panel.querySelector(`[data-node="${location}"]`);
      node?.classList.add("lit");
      if (node && members.length > 1) addBadge(node, members.filter(a => state[a.cell] === location));
    }
  });
  for (const move of [...step?.moves ?? []].reverse()) { // the sender last, to stay in view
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
byId("filter").oninput = showStates;

// A graph shrinks to fit its box, but not until it is too small to read.
for (const graph of document.querySelectorAll("#graphs svg")) {
  const full = graph.viewBox.baseVal.width, least = 0.72 * full;
  graph.style.width = `clamp(${least}px, 100%, ${full}px)`;
  graph.closest("figure").style.flexBasis = `${least + 32}px`;
}
choose(Math.max(0, traces.findIndex(Boolean)));
