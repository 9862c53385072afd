// The ranked lists, and the utterances themselves.

const RANKED_AT_FIRST = 10;
const RANKED_MORE = 50;
const player = new Audio();
let playing = null; // its button

/** `keysOf` gives an entry's [key, text] pairs; entries of one language with the same key count together. */
function drawRanking(id, entries, keysOf, pick) {
  const found = new Map();
  for (const entry of entries) {
    for (const [key, text] of keysOf(entry)) {
      const name = `${entry.source} ${key}`;
      if (!found.has(name)) found.set(name, { text, language: entry.source, entries: new Set() });
      found.get(name).entries.add(entry);
    }
  }
  const ranked = [...found.values()].sort((a, b) => b.entries.size - a.entries.size);
  const line = (item) => row(
    [html("span", { lang: item.language }, item.text), html("span", { class: "quiet" }, item.language),
      html("b", {}, number(item.entries.size))],
    item.entries.size / ranked[0].entries.size, () => pick(item));
  const draw = (shown) => put(id,
    ranked.length ? html("ol", {}, ranked.slice(0, shown).map((item) => html("li", {}, line(item)))) : html("p", {}, "None."),
    ranked.length > shown && html("button", { class: "more", type: "button", click: () => draw(shown + RANKED_MORE) },
      `Show more of ${number(ranked.length)}`));
  draw(RANKED_AT_FIRST);
}

const lengthOf = (entry) => `▶\ufe0e ${entry.audio_s.toFixed(1)} s`;

function stopPlaying() {
  player.pause();
  playing?.setAttribute("aria-pressed", "false");
  playing = null;
}
player.addEventListener("ended", stopPlaying);

function playButton(entry) {
  const click = () => {
    const again = playing === button;
    stopPlaying();
    const sound = byId(`audio-${entry.number}`)?.textContent;
    button.textContent = sound ? lengthOf(entry) : document.readyState === "loading" ? "Wait…" : "Missing";
    if (again || !sound) return;
    playing = button;
    button.setAttribute("aria-pressed", "true");
    player.src = `data:audio/mpeg;base64,${sound}`;
    player.play().catch((error) => {
      if (error.name === "AbortError") return; // another was started
      stopPlaying();
      button.textContent = "Failed";
    });
  };
  const labels = { "aria-label": `Play utterance ${entry.number}`, "aria-pressed": "false" };
  const button = html("button", { class: "play", type: "button", click, ...labels }, lengthOf(entry));
  return button;
}

function workings(entry, shared) {
  const part = (title, items) => items.length && [html("h3", {}, title), html("ul", {}, items)];
  const item = (words, note) => html("li", {}, html("span", {}, words), html("span", { class: "quiet" }, note));
  const listed = (object, show) => Object.entries(object).map(([name, value]) => `${name.replace("_", " ")} ${show(value)}`).join(" · ");
  const examples = entry.examples.map((place) => shared[place]).map(([source, target, origin]) =>
    item([html("span", { lang: entry.source }, source), " = ", html("span", { lang: entry.target }, target)], origin));
  const candidates = (entry.candidates ?? []).flat().map(([text, cost]) =>
    item(html("span", { lang: entry.target }, text), `cost ${cost.toFixed(2)}`));
  return present([
    entry.read_as && quiet(`The transcript was repaired, and read as “${entry.read_as}”`),
    part(entry.text ? "Examples used" : "Examples tried", examples),
    part("Candidates", candidates),
    entry.derivation && [html("h3", {}, "Derivation"), html("pre", { tabindex: 0 }, entry.derivation)],
    html("h3", {}, "Timings"), quiet(listed(entry.ms, duration)),
    html("h3", {}, "Versions"), quiet(listed(shared[entry.versions], String) || "Not recorded."),
  ]);
}

function utterance(entry, shared, severalDevices) {
  const span = (text) => text && html("span", {}, text);
  const tag = (text, colour = "") => text && html("span", { class: `tag ${colour}` }, text);
  const speech = (text, lang) => html("p", { class: "speech", lang }, text);
  const note = (name, text, lang = "en") => text && quiet(`${name}: `, html("span", { lang }, text));
  const details = html("details", {}, html("summary", {}, "Examples and details"));
  details.addEventListener("toggle", () => details.append(...workings(entry, shared)), { once: true });
  return html("li", { class: "utterance" },
    html("div", { class: "facts quiet" },
      html("span", { class: `dot ${entry.status}` }, entry.status, entry.text && ` ${entry.reliability.toFixed(2)}`),
      span(`#${entry.number}`), span(entry.direction), span(entry.time?.slice(0, 16).replace("T", " ")),
      span(severalDevices && entry.device), span(entry.wait && duration(entry.wait)),
      tag(entry.outcome), tag(entry.flagged && "flagged", "refused"),
      tag(entry.mark && `marked ${entry.mark}`, entry.mark === "right" ? "sure" : "refused")),
    html("div", { class: "words" },
      html("div", {},
        entry.heard ? speech(entry.heard, entry.source) : quiet("No words were heard."),
        note("Really said", entry.said, entry.source),
        entry.back !== entry.heard && note("Understood", entry.back, entry.source),
        note("Unknown", entry.unknown?.join(", "), entry.source),
        entry.audio_s && !entry.playable && quiet("Its recording is not in this page.")),
      html("div", {},
        entry.text && speech(entry.text, entry.target),
        note("Correction", entry.correction, entry.target),
        entry.text && note("Left out", entry.untranslated?.join(" / "), entry.source),
        note(entry.text ? "Doubt" : "Refused", entry.reason)),
      entry.playable && playButton(entry)),
    details);
}
