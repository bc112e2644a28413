"use strict";

const byId = id => document.getElementById(id);

// The model's text reaches the page only through append and textContent, so it stays text.
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const clamp = (least, value, most) => Math.max(least, Math.min(value, most));

// reveal scrolls a box, and nothing around it, as little as it takes to show a part of its content.
function reveal(box, left, top, right, bottom) {
  const shift = (lo, hi, at, size) => Math.min(lo, Math.max(at, hi - size));
  box.scrollTo(shift(left, right, box.scrollLeft, box.clientWidth), shift(top, bottom, box.scrollTop, box.clientHeight));
}

function bringIntoView(box, element, margin = 0) {
  if (!element) return;
  const inner = element.getBoundingClientRect(), outer = box.getBoundingClientRect();
  const x = box.scrollLeft - outer.left, y = box.scrollTop - outer.top;
  reveal(box, x + inner.left - margin, y + inner.top - margin, x + inner.right + margin, y + inner.bottom + margin);
}
