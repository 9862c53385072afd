// Reads the data, and redraws the page when a filter changes. Only one page of utterances is ever built.

const PAGE_SIZE = 50;
const TYPING_PAUSE_MS = 150;
const REVIEWS = {
  "flagged": (entry) => entry.flagged,
  "confirmed": (entry) => entry.outcome === "confirmed",
  "cancelled": (entry) => entry.outcome === "cancelled",
  "unanswered": (entry) => entry.outcome === "unanswered",
  "marked right": (entry) => entry.mark === "right",
  "marked wrong": (entry) => entry.mark === "wrong",
  "not marked": (entry) => !entry.mark,
  "sure but wrong": (entry) => entry.status === "sure" && entry.verdict === "wrong",
};
const ORDERS = {
  "newest first": (a, b) => b.number - a.number,
  "oldest first": (a, b) => a.number - b.number,
  "least reliable": (a, b) => a.reliability - b.reliability,
  "slowest": (a, b) => b.wait - a.wait,
};

const { entries, shared } = JSON.parse(byId("data").textContent);
for (const entry of entries) {
  entry.reliability ??= 0;
  entry.ms ??= {};
  entry.wait = entry.ms.first_sound ?? entry.ms.total ?? 0;
  entry.direction = `${entry.source} → ${entry.target}`;
  entry.words = folded([entry.heard, entry.text, entry.said, entry.correction].join("\n"));
}
const distinct = (name) => [...new Set(entries.map((entry) => entry[name]).filter(Boolean))].sort();
const devices = distinct("device");
let chosen = [];
let picked = null; // a line of a ranking

function offer(id, names, any) {
  put(id, any && new Option(any, ""), names.map((name) => new Option(name, name)));
  byId(id).parentNode.hidden = names.length < 2;
}

function filter() {
  const value = (id) => byId(id).value;
  const search = folded(value("search").trim());
  const tests = [
    search && ((entry) => entry.words.includes(search) || search === `#${entry.number}`),
    ...["status", "direction", "device"].map((name) => value(name) && ((entry) => entry[name] === value(name))),
    REVIEWS[value("review")],
    picked && ((entry) => picked.entries.has(entry)),
  ].filter(Boolean);
  chosen = entries.filter((entry) => tests.every((test) => test(entry)));
  put("count", tests.length ? `${number(chosen.length)} of ` : "All ", counted(entries.length, "utterance"),
    picked && ` with “${picked.text}”`);
  byId("clear").hidden = !tests.length;
  byId("plots").hidden = byId("rankings").hidden = !chosen.length;
  drawShares(chosen, choose);
  drawLatency(chosen);
  drawReliability(chosen);
  drawRanking("unknown", chosen, (entry) => (entry.unknown ?? []).map((word) => [word, word]), pick);
  drawRanking("refused", chosen, (entry) => (entry.phrase ? [[entry.phrase, entry.heard]] : []), pick);
  turnTo(1);
}

function choose(id, value) {
  byId(id).value = byId(id).value === value ? "" : value;
  filter();
}

function pick(item) {
  picked = item;
  filter();
  byId("utterances").scrollIntoView();
}

function turnTo(wanted) {
  const pages = Math.max(1, Math.ceil(chosen.length / PAGE_SIZE));
  const page = Math.min(pages, Math.max(1, Math.round(wanted) || 1));
  const shown = [...chosen].sort(ORDERS[byId("order").value]).slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
  stopPlaying();
  put("list", shown.length
    ? shown.map((entry) => utterance(entry, shared, devices.length > 1))
    : html("li", {}, entries.length ? "No utterance fits the filters." : "Nothing has been logged."));
  put("pages", `of ${number(pages)}`);
  Object.assign(byId("page"), { value: page, max: pages });
  byId("previous").disabled = page === 1;
  byId("next").disabled = page === pages;
  document.querySelector("nav").hidden = pages === 1;
}

function start() {
  const days = [...new Set(distinct("time").map((time) => time.slice(0, 10)))];
  const span = days.length > 1 ? `${days[0]} to ${days.at(-1)}` : days[0];
  put("scope", present([counted(entries.length, "utterance"), devices.join(", "), span]).join(" · "));
  offer("status", STATUSES, "any");
  offer("review", Object.keys(REVIEWS), "any");
  offer("direction", distinct("direction"), "any");
  offer("device", devices, "any");
  offer("order", Object.keys(ORDERS));

  let typing;
  byId("search").addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(filter, TYPING_PAUSE_MS);
  });
  for (const select of byId("filters").querySelectorAll("select")) select.addEventListener("change", filter);
  byId("filters").addEventListener("submit", (event) => event.preventDefault());
  byId("clear").addEventListener("click", () => {
    byId("filters").reset();
    picked = null;
    filter();
  });
  byId("order").addEventListener("change", () => turnTo(1));
  for (const [id, event, step] of [["previous", "click", -1], ["next", "click", 1], ["page", "change", 0]]) {
    byId(id).addEventListener(event, () => {
      turnTo(Number(byId("page").value) + step);
      byId("utterances").scrollIntoView();
    });
  }
  filter();
}

start();
