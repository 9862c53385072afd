"use strict";
// Whatever people said reaches the page only through these, as text nodes.

const STATUSES = ["sure", "unsure", "partial", "refused"];
const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...present(children));
  return node;
}
const present = (children) => children.flat(2).filter(Boolean);
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const put = (id, ...children) => byId(id).replaceChildren(...present(children));
const quiet = (...children) => html("p", { class: "quiet" }, children);

const number = (n) => n.toLocaleString("en");
const counted = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
const percent = (part, whole) => `${whole ? Math.round((100 * part) / whole) : 0}%`;
const duration = (ms) => (ms >= 1000 ? `${+(ms / 1000).toFixed(2)} s` : `${+ms.toFixed(ms < 10 ? 1 : 0)} ms`);
const folded = (text) => text.normalize("NFKC").toLowerCase();

/** A line of cells over a bar of its share; a button if there is something to do on a click. */
function row(cells, share, click) {
  const node = click ? html("button", { class: "row", type: "button", click }, cells) : html("div", { class: "row" }, cells);
  node.style.setProperty("--share", `${100 * share}%`);
  return node;
}

const figures = (...pairs) =>
  html("div", { class: "figures" },
    pairs.map(([value, name]) => html("div", {}, html("b", {}, value), html("span", { class: "quiet" }, name))));
