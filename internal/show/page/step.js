// The step box says in words what a run has just done.

// standstill says what happens in a step in which nobody moves.
function standstill(step) {
  if (step.time) return step.idle ? "Nobody moves, and time passes for ever." : "No step is possible, now or later: a deadlock.";
  return step.idle ? "Nobody moves: the state idles." : "No step is possible: the deadlocked state repeats.";
}

function stepHeading({step, title, position, trace}) {
  const time = step?.time ? `, at time ${step.time}` : "";
  if (step?.last) return `${title || "The run"} ends${time}`;
  if (!title) return step ? `Step ${position}${time}` : "Initial state";
  const end = position === trace.steps.length ? ", where it ends" : "";
  return `${title}: ${step ? `step ${position}` : "initial state"}${time}${end}`;
}

function showStep(box, run) {
  const step = run.step;
  box.replaceChildren(html("h3", {}, stepHeading(run)));
  box.scrollTo(0, 0);
  if (!step) return;
  if (step.wait) box.append(html("p", {class: "wait"}, step.last ? `After a last wait of ${step.wait}.` : `After a wait of ${step.wait}:`));
  if (step.moves.length === 0 && !step.last) box.append(html("p", {}, standstill(step)));
  step.moves.forEach((move, i) => box.append(html("p", {},
    html("strong", {}, agents[move.agent].name), " ",
    html("code", {}, `${locationText(move.agent, move.from)} → ${locationText(move.agent, move.to)}`),
    html("code", {class: "channel"}, step.channel ? step.channel + (i === 0 ? "!" : "?") : ""),
    html("code", {class: "quiet"}, move.select ?? ""))));
  const change = (name, before, after) => box.append(html("code", {class: "change"}, `${name}: ${before} → ${after}`));
  for (const [cell, before, after] of step.changes) {
    if (!locationCells.has(cell)) change(cells[cell].name, valueText(cell, before), valueText(cell, after));
  }
  for (const {clock, from} of step.sets ?? []) change(clocks[clock], from, step.clocks[clock]);
}
