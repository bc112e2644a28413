// A pane shows one run at one step: what moved, the sequence chart and the state.

const byId = id => document.getElementById(id);
const {agents, cells} = JSON.parse(byId("network").textContent);
const agentOfCell = new Map(agents.map(a => [a.cell, a]));
const MAX_CELLS = 400; // listed at once; the filter finds the others

function valueText(cell, value) {
  return agentOfCell.get(cell)?.locations[value] ?? String(cells[cell].bool ? value !== 0 : value);
}

class Pane {
  // The title is empty for a run that is shown alone. A click on a step calls pick with its number.
  constructor(element, trace, title, pick) {
    Object.assign(this, {element, trace, title, state: [...trace.start], position: 0});
    this.markChart = drawChart(element.querySelector(".chart"), agents, trace, pick);
  }

  get step() { return this.trace.steps[this.position - 1]; }

  // go stops at the end of the run, which its twin may outlast.
  go(target) {
    target = Math.min(target, this.trace.steps.length);
    while (this.position < target) for (const [cell, , value] of this.trace.steps[this.position++].changes) this.state[cell] = value;
    while (this.position > target) for (const [cell, value] of this.trace.steps[--this.position].changes) this.state[cell] = value;
    this.showStep();
    this.markChart(this.position);
  }

  heading() {
    if (!this.title) return this.step ? `Step ${this.position}` : "Initial state";
    const end = this.position === this.trace.steps.length ? ", where it ends" : "";
    return `${this.title}: ${this.step ? `step ${this.position}` : "initial state"}${end}`;
  }

  showStep() {
    const step = this.step, box = this.element.querySelector(".step");
    box.replaceChildren(html("h3", {}, this.heading()));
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

  // showState marks the cells that have just changed, and those that differ from another state.
  showState(filter, other) {
    const box = this.element.querySelector(".state"), changed = new Set(this.step?.changes.map(([cell]) => cell));
    const marks = cell => [changed.has(cell) && "changed", this.state[cell] !== other[cell] && "differs"].filter(Boolean).join(" ");
    const wanted = filter.trim().toLowerCase();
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
