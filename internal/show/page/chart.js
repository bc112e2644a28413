// A Chart is the sequence chart of a trace: a lifeline for each agent, with the locations that it
// enters, and an arrow for each message. Row n shows step n, and row 0 the initial locations.
// Only the rows in view are drawn, so a long trace costs no more than a short one.

const HEAD = 40, WAIT = 20, MESSAGE = 21, PLACE = 25; // heights, in pixels
const CHARACTER = 6.65, LONGEST = 18; // the width of one, and the most in a name

const shorten = (text, most = LONGEST) => text.length > most ? text.slice(0, most - 1) + "…" : text;
const textWidth = text => shorten(text).length * CHARACTER;
const rowHeight = step => (step.wait ? WAIT : 0) + (step.channel ? MESSAGE : 0) + (step.last ? 0 : PLACE);

// columnsOf gives each agent's column the width of the names in it.
function columnsOf({start, steps}) {
  const columns = agents.map(({name, cell}, agent) =>
    ({agent, moves: false, width: 14 + Math.max(textWidth(name), textWidth(valueText(cell, start[cell])))}));
  for (const {agent, to} of steps.flatMap(step => step.moves)) {
    columns[agent].moves = true;
    columns[agent].width = Math.max(columns[agent].width, 14 + textWidth(locationText(agent, to)));
  }
  return columns;
}
const widthOf = columns => columns.reduce((sum, column) => sum + column.width, 0);

// wantedWidth is the room in which a chart, with its margins, need not scroll sideways.
const wantedWidth = trace => 80 + widthOf(columnsOf(trace).filter(column => column.moves));

class Chart {
  // A click on a row calls pick with its number.
  constructor(box, run, pick) {
    Object.assign(this, {box, run, steps: run.trace.steps, tops: [0, PLACE]});
    for (const step of this.steps) this.tops.push(this.tops.at(-1) + rowHeight(step));
    this.gutter = 22 + textWidth(String(this.steps.length));
    this.height = this.tops.at(-1) + (run.trace.loop < 0 ? 0 : WAIT);
    this.heads = svg("svg", {class: "heads", height: HEAD});
    this.numbers = svg("svg", {class: "numbers", width: this.gutter, height: this.height});
    this.rows = svg("svg", {class: "rows", height: this.height});
    box.replaceChildren(html("div", {class: "corner"}), this.heads, this.numbers, this.rows);
    this.placeLifelines(box.clientWidth - this.gutter - 1);
    for (const part of [this.heads, this.rows]) part.setAttribute("width", this.width);
    for (const part of [this.numbers, this.rows]) part.onclick = event => pick(this.rowAt(event.clientY - part.getBoundingClientRect().top));
    box.onscroll = () => this.draw();
  }

  // Agents that never move have lifelines only if there is room for all.
  placeLifelines(room) {
    const all = columnsOf(this.run.trace), movers = all.filter(column => column.moves);
    const shown = widthOf(all) <= room || movers.length === 0 ? all : movers;
    const spare = Math.max(0, room - widthOf(shown)) / shown.length;
    this.lifelines = new Map();
    this.width = 0;
    for (const column of shown) {
      const width = column.width + spare;
      this.lifelines.set(column.agent, {x: this.width + width / 2, width});
      this.width += width;
    }
  }

  rowAt(y) { return clamp(0, this.tops.findLastIndex(top => top <= y), this.steps.length); }

  // show brings the run's step into view: its receivers if they fit, and its sender in any case.
  show() {
    const {position, step} = this.run, top = this.tops[position], bottom = this.tops[position + 1];
    const across = (left, right) => reveal(this.box, left, top - PLACE, right + this.gutter, bottom + HEAD + PLACE);
    across(this.box.scrollLeft, this.box.scrollLeft);
    for (const move of step?.moves.toReversed() ?? []) {
      const {x, width} = this.lifelines.get(move.agent);
      across(x - width / 2, x + width / 2);
    }
    this.draw();
  }

  draw() {
    const {box, run, tops} = this;
    this.view = {left: box.scrollLeft, right: box.scrollLeft + box.clientWidth - this.gutter};
    for (const part of [this.heads, this.numbers, this.rows]) part.replaceChildren();
    if (run.trace.loop >= 0) this.drawLoop(tops[run.trace.loop + 1], tops.at(-1));
    for (const part of [this.numbers, this.rows]) {
      part.append(svg("rect", {class: "cursor", y: tops[run.position], width: "100%", height: tops[run.position + 1] - tops[run.position]}));
    }
    for (const a of this.lifelines.keys()) this.drawLifeline(a);
    const last = this.rowAt(box.scrollTop + box.clientHeight);
    for (let n = this.rowAt(box.scrollTop); n <= last; n++) {
      const when = n < run.position ? "past" : n > run.position ? "future" : "now";
      this.rows.append(svg("g", {class: when}, ...n === 0 ? this.initialRow() : this.row(n)));
    }
  }

  drawLoop(top, bottom) {
    this.rows.append(svg("rect", {class: "cycle", y: top, width: "100%", height: bottom - top}),
      this.remark("again", bottom + 14, `↺ back to step ${this.run.trace.loop + 1}, for ever`));
    this.numbers.append(svg("path", {class: "bracket", d: `M13,${bottom - 3} H4 V${top + 5} H13 l-4,-4 m4,4 l-4,4`}));
  }

  // The head of a lifeline says where its agent is now, which may be many rows up.
  drawLifeline(a) {
    const {x, width} = this.lifelines.get(a), location = locationText(a, this.run.state[agents[a].cell]);
    this.heads.append(svg("g", {class: this.run.step?.moves.some(move => move.agent === a) ? "moving" : ""},
      svg("title", {}, `${agents[a].name} is at ${location}`),
      svg("rect", {x: x - width / 2 + 2, y: 2, width: width - 4, height: HEAD - 6, rx: 6}),
      svg("text", {class: "name", x, y: 16}, shorten(agents[a].name)), svg("text", {x, y: 30}, shorten(location))));
    this.rows.append(svg("path", {class: "life", d: `M${x},0 V${this.tops.at(-1)}`}));
  }

  initialRow() { return [...this.lifelines.keys()].map(a => this.place(a, this.run.trace.start[agents[a].cell], 0)); }

  row(n) {
    const step = this.steps[n - 1], parts = [], y = this.tops[n + 1] - PLACE;
    if (step.wait) {
      const line = this.tops[n] + WAIT - 3;
      parts.push(svg("path", {class: "pause", d: `M0,${line} H${this.width}`}), this.remark("wait", line - 4, `wait ${step.wait}, until ${step.time}`));
    }
    if (step.last) return parts;
    this.numbers.append(svg("text", {x: this.gutter - 5, y: y + (step.channel ? 0 : 16)}, String(n)));
    if (step.moves.length === 0) {
      const [idle, stuck] = step.time ? ["wait for ever", "deadlock"] : ["idles", "deadlock: the state repeats"];
      parts.push(this.remark("still", y + 16, step.idle ? idle : stuck));
    }
    if (step.channel) parts.push(...this.message(step, y - 4));
    return [...parts, ...this.signposts(step.moves, y + 16), ...step.moves.map(move => this.place(move.agent, move.to, y))];
  }

  // remark is text in the middle of what is in view.
  remark(kind, y, text) { return svg("text", {class: kind, x: (this.view.left + this.view.right) / 2, y}, text); }

  // signposts name the movers whose lifelines are out of view, on either side.
  signposts(moves, y) {
    const {left, right} = this.view, xOf = move => this.lifelines.get(move.agent).x;
    const before = moves.filter(move => xOf(move) < left), beyond = moves.filter(move => xOf(move) > right);
    const names = some => shorten(agents[some[0].agent].name) + (some.length > 1 ? ` +${some.length - 1}` : "");
    return [
      before.length > 0 && svg("text", {class: "still before", x: left + 2, y}, `‹ ${names(before)}`),
      beyond.length > 0 && svg("text", {class: "still beyond", x: right - 2, y}, `${names(beyond)} ›`),
    ].filter(Boolean);
  }

  place(agent, location, y) {
    const {x} = this.lifelines.get(agent), name = locationText(agent, location), width = textWidth(name) + 10;
    return svg("g", {class: "place"}, svg("title", {}, `${agents[agent].name}.${name}`),
      svg("rect", {x: x - width / 2, y: y + 3, width, height: 18, rx: 5}), svg("text", {x, y: y + 16}, shorten(name)));
  }

  // A broadcast has a ring round its sender, since it may have one receiver or none.
  message({channel, broadcast, moves}, y) {
    const [from, ...targets] = moves.map(move => this.lifelines.get(move.agent).x), {left, right} = this.view;
    const arrows = targets.map(x => `M${from},${y} H${x} l${x > from ? -8 : 8},-3.5 v7 L${x},${y}`);
    // The name stands over the part of the arrow that is in view.
    const name = shorten(channel, 2 * LONGEST), half = name.length * CHARACTER / 2 + 2;
    const [start, end] = [from, targets[0] ?? from].map(x => clamp(left, x, right));
    return [
      svg("path", {class: "message", d: arrows.join(" ")}),
      ...broadcast ? [svg("circle", {class: "broadcast", cx: from, cy: y, r: 5.5})] : [],
      svg("circle", {cx: from, cy: y, r: 3}),
      svg("text", {class: "channel", x: clamp(left + half, (start + end) / 2, right - half), y: y - (targets.length ? 5 : 8)}, name),
    ];
  }
}
