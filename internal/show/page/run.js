const {agents, cells, clocks} = JSON.parse(byId("network").textContent);
const locationCells = new Set(agents.map(a => a.cell));

const valueText = (cell, value) => cells[cell].names?.[value] ?? String(value);
const locationText = (agent, location) => valueText(agents[agent].cell, location);

// A Run is a trace with a position in it: the number of steps taken.
class Run {
  // The title is empty for a run that is shown alone.
  constructor(trace, title) {
    Object.assign(this, {trace, title, state: [...trace.start], position: 0});
  }

  get step() { return this.trace.steps[this.position - 1]; }

  // reading has the values of the clocks just after the step, and is undefined where they are not known.
  get reading() { return (this.step ?? this.trace).clocks; }

  // go stops at the end of the run, which its twin may outlast.
  go(target) {
    target = Math.min(target, this.trace.steps.length);
    while (this.position < target) for (const [cell, , value] of this.trace.steps[this.position++].changes) this.state[cell] = value;
    while (this.position > target) for (const [cell, value] of this.trace.steps[--this.position].changes) this.state[cell] = value;
  }
}
