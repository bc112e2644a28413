// A pane shows one run at one step: what moved, the sequence chart and the state.

const byId = id => document.getElementById(id);
const {agents, cells, clocks} = JSON.parse(byId("network").textContent);
const agentOfCell = new Map(agents.map(a => [a.cell, a]));
const MAX_CELLS = 400; // listed at once; the filter finds the others

function valueText(cell, value) {
  return agentOfCell.get(cell)?.locations[value] ?? String(cells[cell].bool ? value !== 0 : value);
}

// standstill says what happens in a step in which nobody moves.
function standstill(step) {
  if (step.time) return step.idle ? "Nobody moves, and time passes for ever." : "No step is possible, now or later: a deadlock.";
  return step.idle ? "Nobody moves: the state idles." : "No step is possible: the deadlocked state repeats.";
}

class Pane {
  // The title is empty for a run that is shown alone. A click on a step calls pick with its number.
  constructor(element, trace, title, pick) {
    Object.assign(this, {element, trace, title, state: [...trace.start], position: 0});
    this.markChart = drawChart(element.querySelector(".chart"), agents, trace, pick);
  }

  get step() { return this.trace.steps[this.position - 1]; }

  // reading has the values of the clocks just after the step, and is undefined where they are not known.
  get reading() { return (this.step ?? this.trace).clocks; }

  // go stops at the end of the run, which its twin may outlast.
  go(target) {
    target = Math.min(target, this.trace.steps.length);
    while (this.position < target) for (const [cell, , value] of this.trace.steps[this.position++].changes) this.state[cell] = value;
    while (this.position > target) for (const [cell, value] of this.trace.steps[--this.position].changes) this.state[cell] = value;
    this.showStep();
    this.markChart(this.position);
  }

  heading() {
    const time = this.step?.time ? `, at time ${this.step.time}` : "";
    if (this.step?.last) return `${this.title || "The run"} ends${time}`;
    if (!this.title) return this.step ? `Step ${this.position}${time}` : "Initial state";
    const end = this.position === this.trace.steps.length ? ", where it ends" : "";
    return `${this.title}: ${this.step ? `step ${this.position}` : "initial state"}${time}${end}`;
  }

  showStep() {
    const step = this.step, box = this.element.querySelector(".step");
    box.replaceChildren(html("h3", {}, this.heading()));
    if (!step) return;
    if (step.wait) box.append(html("p", {class: "wait"}, step.last ? `After a last wait of ${step.wait}.` : `After a wait of ${step.wait}:`));
    if (step.moves.length === 0 && !step.last) box.append(html("p", {}, standstill(step)));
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
    for (const {clock, from} of step.sets ?? []) {
      box.append(html("code", {class: "change"}, `${clocks[clock]}: ${from} → ${step.clocks[clock]}`));
    }
  }

  // showClocks marks the clocks that have just been set.
  showClocks(wanted) {
    const set = new Set(this.step?.sets?.map(({clock}) => clock));
    const shown = [...this.reading?.keys() ?? []].filter(clock => clocks[clock].toLowerCase().includes(wanted));
    const box = this.element.querySelector(".clocks");
    box.replaceChildren(...shown.map(clock => html("div", {class: set.has(clock) ? "changed" : ""},
      html("span", {}, clocks[clock]), html("span", {}, this.reading[clock]))));
    bringIntoView(box, box.querySelector(".changed"));
  }

  // showState marks the cells that have just changed, and those that differ from another state.
  showState(filter, other) {
    const box = this.element.querySelector(".state"), changed = new Set(this.step?.changes.map(([cell]) => cell));
    const marks = cell => [changed.has(cell) && "changed", this.state[cell] !== other[cell] && "differs"].filter(Boolean).join(" ");
    const wanted = filter.trim().toLowerCase();
    this.showClocks(wanted);
    const matches = [...cells.keys()].filter(cell => cells[cell].name.toLowerCase().includes(wanted));
    const shown = matches.filter((cell, i) => i < MAX_CELLS || marks(cell));
    box.replaceChildren(...shown.map(cell => html("div", {class: marks(cell)},
      html("span", {}, cells[cell].name), html("span", {}, valueText(cell, this.state[cell])))));
    if (shown.length < matches.length) {
      box.append(html("div", {class: "quiet"}, `${matches.length - shown.length} more: use the filter`));
    }
    bringIntoView(box, box.querySelector(".differs") ?? box.querySelector(".changed"));
  }
}
