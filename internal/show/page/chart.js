"use strict";

// The model's text reaches the page only through append and textContent, so it stays text.
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// reveal scrolls a box, and nothing around it, until a part of its content is well inside.
function reveal(box, left, top, right, bottom) {
  const shift = (lo, hi, at, size) => Math.min(lo, Math.max(at, hi - size));
  box.scrollTo(shift(left, right, box.scrollLeft, box.clientWidth), shift(top, bottom, box.scrollTop, box.clientHeight));
}

function bringIntoView(box, element) {
  if (!element) return;
  const inner = element.getBoundingClientRect(), outer = box.getBoundingClientRect(), MARGIN = 36;
  const x = box.scrollLeft - outer.left, y = box.scrollTop - outer.top;
  reveal(box, x + inner.left - MARGIN, y + inner.top - MARGIN, x + inner.right + MARGIN, y + inner.bottom + MARGIN);
}

// drawChart fills a box with the sequence chart of a trace: a column for each agent that moves and
// a row for each step. It calls pick with the number of a step that is clicked, and returns a
// function that marks one.
function drawChart(box, agents, trace, pick) {
  const ROW = 34, HEAD = 28, NUMBER = 52, CHARACTER = 7, LONGEST = 22;
  const movers = [...new Set(trace.steps.flatMap(s => s.moves.map(m => m.agent)))].sort((a, b) => a - b);
  const short = text => text.length > LONGEST ? text.slice(0, LONGEST - 1) + "…" : text;
  const longest = movers.flatMap(a => [agents[a].name, ...agents[a].locations])
    .reduce((n, name) => Math.max(n, short(name).length), 8);
  const narrowest = longest * CHARACTER + 16;
  const waitText = step => step.wait ? short(`wait ${step.wait}`) : "";
  const waits = trace.steps.reduce((n, step) => Math.max(n, waitText(step).length), 0) * CHARACTER;
  // Where not all columns can be seen at once, the gutter names who starts each step.
  const crowded = NUMBER + waits + movers.length * narrowest > box.clientWidth;
  const gutter = NUMBER + waits + (crowded ? narrowest : 0), room = box.clientWidth - gutter - 16;
  const pitch = Math.max(narrowest, room / Math.max(movers.length, 1));
  const column = new Map(movers.map((a, i) => [a, (i + 0.5) * pitch]));
  const width = Math.max(movers.length * pitch, room), height = trace.steps.length * ROW;

  const heads = svg("svg", {class: "heads", width, height: HEAD});
  const numbers = svg("svg", {class: "numbers", width: gutter, height});
  const rows = svg("svg", {class: "rows", width, height});
  if (trace.loop >= 0) {
    const top = trace.loop * ROW;
    rows.append(svg("rect", {class: "cycle", y: top, width, height: height - top}));
    numbers.append(svg("path", {d: `M14,${height - 6} H4 V${top + 6} H14 l-4,-4 m4,4 l-4,4`}));
  }
  for (const [a, x] of column) {
    heads.append(svg("rect", {x: x - pitch / 2 + 3, y: 2, width: pitch - 6, height: HEAD - 6, rx: 6}),
      svg("text", {x, y: 17}, short(agents[a].name)));
    rows.append(svg("path", {class: "life", d: `M${x},0 V${height}`}));
  }
  trace.steps.forEach((step, i) => {
    const y = i * ROW + 16;
    if (step.wait) numbers.append(svg("text", {class: "wait", x: NUMBER + waits / 2, y: y + 4}, waitText(step)));
    if (step.last) return;
    numbers.append(svg("text", {x: NUMBER / 2 + 6, y: y + 4}, String(i + 1)));
    if (step.moves.length === 0) {
      const [idle, stuck] = step.time ? ["wait for ever", "deadlock"] : ["idles", "deadlock: the state repeats"];
      rows.append(svg("text", {x: Math.min(width, room) / 2, y: y + 4}, step.idle ? idle : stuck));
      return;
    }
    if (crowded) numbers.append(svg("text", {x: NUMBER + waits + narrowest / 2, y: y + 4}, short(agents[step.moves[0].agent].name)));
    const [from, ...targets] = step.moves.map(m => column.get(m.agent));
    const arrows = targets.map(x => `M${from},${y} H${x} l${x > from ? -8 : 8},-3.5 v7 L${x},${y}`);
    rows.append(svg("path", {class: "message", d: arrows.join(" ")}), svg("circle", {cx: from, cy: y, r: 3.5}));
    if (step.channel) {
      const side = targets.length ? Math.sign(targets[0] - from) : 0;
      rows.append(svg("text", {class: "channel", x: from + side * pitch / 2, y: y - 5}, short(step.channel)));
    }
    // A broadcast may have hundreds of receivers; the step's own box lists them all.
    for (const m of step.moves.slice(0, 8)) {
      if (m.from !== m.to) rows.append(svg("text", {x: column.get(m.agent), y: y + 14}, short(agents[m.agent].locations[m.to])));
    }
  });
  const cursors = [numbers, rows].map(part => {
    part.onclick = event => pick(Math.floor((event.clientY - part.getBoundingClientRect().top) / ROW) + 1);
    return part.appendChild(svg("rect", {class: "cursor", width: "100%", height: ROW}));
  });
  box.replaceChildren(html("div", {class: "corner"}), heads, numbers, rows);

  return n => {
    for (const cursor of cursors) cursor.setAttribute("y", (n - 1) * ROW);
    const x = column.get(trace.steps[n - 1]?.moves[0]?.agent) ?? 0;
    reveal(box, x - pitch, (n - 2) * ROW, x + gutter + pitch, (n + 1) * ROW + HEAD);
  };
}
