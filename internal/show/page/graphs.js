// The graphs of the agents follow a run. If they cannot all be read at once, only those of the
// agents that move are shown, each scrolled to its edge.

const LEGIBLE = 0.66, LARGEST = 1.2; // scales
const FRAME = {width: 4, height: 24}, GAP = 6; // what a figure adds to its graph, and between figures
const MAX_MOVERS = 4;

const figures = [...document.querySelectorAll("#graphs figure")].map((element, i) => {
  const graph = element.querySelector("svg"), {width, height} = graph?.viewBox.baseVal ?? {width: 400, height: 120};
  return {element, graph, width, height, scroller: element.lastElementChild, members: agents.filter(a => a.panel === i)};
});
let zoom = 1; // the reader's, on top of the scale that fits

// commonScale returns the largest legible scale at which some figures fill rows within a room, or 0.
function commonScale(some, room) {
  for (let scale = LARGEST; scale >= LEGIBLE; scale -= 0.02) {
    let x = 0, top = 0, bottom = 0, widest = 0;
    for (const figure of some) {
      const width = figure.width * scale + FRAME.width;
      if (x + width > room.width) [x, top] = [0, bottom + GAP];
      x += width + GAP;
      widest = Math.max(widest, width);
      bottom = Math.max(bottom, top + figure.height * scale + FRAME.height);
    }
    if (widest <= room.width && bottom <= room.height) return scale;
  }
  return 0;
}

const scaleIn = (tile, figure) => Math.min((tile.width - FRAME.width) / figure.width, (tile.height - FRAME.height) / figure.height);

// tileFor shares a room equally among some figures, in the number of columns that suits them best.
function tileFor(some, room) {
  const share = (size, n) => Math.floor((size + GAP) / n - GAP);
  const tiles = some.map((_, i) => ({width: share(room.width, i + 1), height: share(room.height, Math.ceil(some.length / (i + 1)))}));
  const merit = tile => Math.min(...some.map(figure => scaleIn(tile, figure))) * Math.min(tile.width, tile.height);
  return tiles.reduce((best, tile) => merit(tile) > merit(best) ? tile : best);
}

function arrangeGraphs(movers) {
  const box = byId("graphs"), room = {width: box.clientWidth - 1, height: box.clientHeight - 1};
  const crowded = !commonScale(figures, room);
  const focused = crowded && movers.length > 0 && byId("follow").checked;
  const shown = focused ? figures.filter(figure => movers.slice(0, MAX_MOVERS).includes(figure)) : figures;
  const common = commonScale(shown, room), tile = focused && !common ? tileFor(shown, room) : room;
  byId("follow").parentElement.hidden = !crowded || !box.classList.contains("tracing");
  for (const figure of figures) {
    const scale = zoom * (common || clamp(LEGIBLE, scaleIn(tile, figure), focused ? 1 : 0.8));
    figure.element.hidden = !shown.includes(figure);
    Object.assign(figure.element.style, {
      flexBasis: `${Math.min(figure.width * scale + FRAME.width, tile.width)}px`, maxHeight: `${tile.height}px`,
    });
    if (figure.graph) figure.graph.style.width = `${Math.floor(figure.width * scale)}px`;
  }
}

// showGraphs lights where the agents of a run are and how they got there. There may be no run.
function showGraphs(run) {
  for (const part of document.querySelectorAll(".lit, .taken")) part.classList.remove("lit", "taken");
  for (const badge of document.querySelectorAll(".badge")) badge.remove();
  byId("graphs").classList.toggle("tracing", Boolean(run));
  const moves = run?.step?.moves ?? [], figureOf = move => figures[agents[move.agent].panel];
  arrangeGraphs([...new Set(moves.map(figureOf))]);
  if (!run) return;
  for (const figure of figures) lightLocations(figure, run.state);
  for (const move of moves.toReversed()) { // the sender last, to stay in view
    const {element, scroller} = figureOf(move), edge = element.querySelector(`[data-edge="${move.edge}"]`);
    const target = element.querySelector(`[data-node="${move.to}"]`);
    edge?.classList.add("taken");
    for (const box of [scroller, byId("graphs")]) for (const part of [edge, target, target?.firstElementChild]) bringIntoView(box, part, 24);
  }
}

function lightLocations({element, scroller, members}, state) {
  if (element.hidden) return;
  for (const location of new Set(members.map(a => state[a.cell]))) {
    const node = element.querySelector(`[data-node="${location}"]`);
    node?.classList.add("lit");
    if (node && members.length > 1) addBadge(node, members.filter(a => state[a.cell] === location));
  }
  bringIntoView(scroller, element.querySelector(".lit"), 24);
}

// addBadge says which of the agents that share a graph are at one of its locations.
function addBadge(node, present) {
  const names = present.map(a => a.name);
  const text = names.length > 3 ? `${names.length} agents` : names.map(name => name.replace(/^[^(]*\(/, "(")).join(" ");
  const width = text.length * 6.1 + 10, height = 16, {x, y} = freeCorner(node, width, height);
  node.ownerSVGElement.append(svg("g", {class: "badge"},
    svg("title", {}, names.join(", ")),
    svg("rect", {x, y, width, height, rx: 8}),
    svg("text", {x: x + width / 2, y: y + 11.5}, text)));
}

// freeCorner returns the place at a corner of a location where a badge covers the least text.
function freeCorner(node, width, height) {
  const graph = node.ownerSVGElement, box = node.firstElementChild.getBBox();
  const texts = [...graph.querySelectorAll("text")].map(text => text.getBBox());
  const shared = (a, m, b, n) => Math.max(0, Math.min(a + m, b + n) - Math.max(a, b));
  const covered = ({x, y}) => texts.reduce((sum, t) => sum + shared(x, width, t.x, t.width) * shared(y, height, t.y, t.height), 0);
  return [box.y - height + 5, box.y + box.height - 5]
    .flatMap(y => [box.x + box.width - 10, box.x + 10 - width].map(x => ({x: clamp(0, x, graph.viewBox.baseVal.width - width), y})))
    .reduce((best, corner) => covered(corner) < covered(best) ? corner : best);
}
