// The viewer shows one property at a time, and one state of its trace and of that trace's twin.

const traces = JSON.parse(byId("traces").textContent) ?? [];
const results = [...document.querySelectorAll("#results button")];
const panes = [byId("run"), byId("twin")];

let chosen = 0, trace = null, runs = [], charts = [];
let position = 0, length = 0; // the steps taken, and those of the longer run

function choose(index) {
  if (index < 0 || index >= traces.length) return;
  chosen = index;
  trace = traces[index];
  const twin = trace?.twin;
  runs = twin ? [new Run(trace, "The run"), new Run(twin, "Its twin")] : trace ? [new Run(trace, "")] : [];
  results.forEach((button, i) => button.setAttribute("aria-current", i === index));
  for (const part of document.querySelectorAll("[data-property]")) part.hidden = Number(part.dataset.property) !== index;
  byId("trace").hidden = byId("state").hidden = !trace;
  byId("twin").hidden = !twin;
  document.body.classList.toggle("twins", Boolean(twin));
  byId("spurious").hidden = !runs.some(run => run.trace.spurious);
  byId("here").hidden = !trace?.here;
  byId("here").lastElementChild.textContent = trace?.here ?? "";
  byId("kind").textContent = trace?.kind ?? "";
  byId("loop").hidden = !(trace?.loop >= 0);
  byId("slider").max = length = Math.max(0, ...runs.map(run => run.trace.steps.length));
  byId("evidence").style.setProperty("--wanted", `${runs.length * Math.max(0, ...runs.map(run => wantedWidth(run.trace)))}px`);
  position = 0;
  layOut();
}

// layOut redoes all that depends on the sizes of the panels.
function layOut() {
  charts = runs.map((run, i) => new Chart(panes[i].querySelector(".chart"), run, go));
  bringIntoView(byId("results"), results[chosen]);
  if (trace) go(position); else showGraphs();
}

function go(target) {
  position = clamp(0, target, length);
  byId("slider").value = position;
  byId("position").textContent = positionText();
  byId("loop").textContent = trace.loop < 0 ? "" : loopText();
  byId("here").firstElementChild.textContent = position >= trace.steps.length ? "here" : "at the end";
  runs.forEach((run, i) => {
    run.go(position);
    showStep(panes[i].querySelector(".step"), run);
    charts[i].show();
  });
  showState(runs);
  showGraphs(runs[0]);
}

// forward goes round again from the end of a lasso.
function forward(steps) {
  go(trace.loop >= 0 && position === length ? trace.loop + 1 : position + steps);
}

// A last wait is a place to stop at, but no step.
function positionText() {
  const steps = Math.max(...runs.map(run => run.trace.steps.findLastIndex(step => !step.last) + 1));
  return position > steps ? "after the last wait" : `step ${position} of ${steps}`;
}

function loopText() {
  const first = trace.loop + 1, last = trace.steps.length;
  const loop = first === last ? `step ${last} repeats for ever` : `steps ${first} to ${last} repeat for ever`;
  return (position >= first ? `in the loop: ${loop}` : loop) + (trace.drifts ? ", perhaps with other delays" : "");
}

function zoomTo(factor) {
  zoom = clamp(0.2, factor, 4);
  showGraphs(runs[0]);
}

// Each has a key, and most have a button with that key in data-key.
function actions(stride) {
  return {
    p: () => choose(chosen - 1),
    n: () => choose(chosen + 1),
    "+": () => zoomTo(zoom * 1.25),
    "-": () => zoomTo(zoom / 1.25),
    0: () => zoomTo(1),
    ...trace && {
      ArrowLeft: () => go(position - stride),
      ArrowRight: () => forward(stride),
      Home: () => go(0),
      End: () => go(length),
    },
  };
}

document.addEventListener("keydown", event => {
  if (event.target === byId("filter") || event.altKey || event.ctrlKey || event.metaKey) return;
  const action = actions(event.shiftKey ? 10 : 1)[event.key];
  if (!action) return;
  event.preventDefault();
  action();
});
for (const button of document.querySelectorAll("[data-key]")) button.onclick = () => actions(1)[button.dataset.key]();
results.forEach((button, i) => button.onclick = () => choose(i));
byId("slider").oninput = event => go(Number(event.target.value));
byId("filter").oninput = () => showState(runs);
byId("follow").onchange = () => showGraphs(runs[0]);
addEventListener("resize", layOut);

if (traces.length > 0) choose(Math.max(0, traces.findIndex(Boolean))); else layOut();
