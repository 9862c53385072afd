// The plots, each drawn from the entries that the filters leave.

const PLOT = { width: 330, left: 38, right: 12, top: 8, bottom: 20 };
const BINS_PER_DECADE = 8;
const RELIABILITY_BINS = 10;
const FEWEST_JUDGED = 5;

const quantile = (sorted, share) => sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
const ascending = (numbers) => Float64Array.from(numbers).sort();
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** Ticks are [place from 0 to 1, label]; `draw` gets the functions that place a point. */
function plot(name, height, xTicks, yTicks, draw) {
  const x = (at) => PLOT.left + at * (PLOT.width - PLOT.left - PLOT.right);
  const y = (at) => height - PLOT.bottom - at * (height - PLOT.top - PLOT.bottom);
  return svg("svg", { viewBox: `0 0 ${PLOT.width} ${height}`, role: "img", "aria-label": name },
    yTicks.map(([at, label]) => [
      svg("line", { x1: x(0), x2: x(1), y1: y(at), y2: y(at) }),
      svg("text", { x: x(0) - 5, y: y(at) + 4, "text-anchor": "end" }, label),
    ]),
    xTicks.map(([at, label]) => svg("text", { x: x(at), y: height - 5, "text-anchor": "middle" }, label)),
    draw(x, y));
}

/** Each bin maps a class of colour to its count. */
function histogram(name, height, bins, xTicks, describe) {
  const most = Math.max(2, ...bins.map((bin) => sum(Object.values(bin))));
  const step = 2 * 10 ** Math.floor(Math.log10(most / 2));
  const top = Math.ceil(most / step) * step;
  const yTicks = [0, 0.5, 1].map((at) => [at, number(at * top)]);
  return plot(name, height, xTicks, yTicks, (x, y) =>
    bins.flatMap((bin, n) => {
      let below = 0;
      return Object.entries(bin).map(([kind, count]) => {
        below += count;
        const box = { x: x(n / bins.length) + 0.5, width: (x(1) - x(0)) / bins.length - 1, y: y(below / top) };
        return svg("rect", { ...box, class: kind, height: y(0) - y(count / top) },
          svg("title", {}, `${describe(n)}: ${number(count)} ${kind}`));
      });
    }));
}

function drawShares(entries, choose) {
  const count = (test) => entries.filter(test).length;
  const counts = STATUSES.map((status) => [status, count((entry) => entry.status === status)]);
  const stack = html("div", { class: "stack" });
  for (const [status, n] of counts.filter(([, n]) => n)) {
    stack.appendChild(html("span", { class: status })).style.flexGrow = n;
  }
  const line = (name, n, click) =>
    row([name, html("span", { class: "quiet" }, number(n)), html("b", {}, percent(n, entries.length))], 0, click);
  const reviews = ["flagged", "confirmed", "cancelled", "sure but wrong"]
    .map((name) => [name, count(REVIEWS[name])]).filter(([, n]) => n);
  put("shares", stack,
    counts.map(([status, n]) => line(html("span", { class: `dot ${status}` }, status), n, () => choose("status", status))),
    reviews.length && html("h3", {}, "What people made of them"),
    reviews.map(([name, n]) => line(html("span", {}, name), n, () => choose("review", name))));
}

function drawLatency(entries) {
  const timed = entries.filter((entry) => entry.wait);
  const spoken = timed.filter((entry) => entry.via !== "translate");
  const shown = spoken.length ? spoken : timed; // text takes a hundredth of the time, and would hide the rest
  if (!shown.length) return put("latency", quiet("Nothing was timed."));
  const times = ascending(shown.map((entry) => entry.wait));
  const binOf = (ms) => Math.floor(Math.log10(ms) * BINS_PER_DECADE);
  const first = binOf(times[0]) - 1;
  const bins = Array.from({ length: Math.max(BINS_PER_DECADE, binOf(times.at(-1)) + 2 - first) }, () => ({ utterances: 0 }));
  for (const ms of times) bins[binOf(ms) - first].utterances++;
  const edge = (n) => duration(10 ** ((first + n) / BINS_PER_DECADE));
  const ticks = [0.1, 1, 10, 100, 1000, 10000, 100000]
    .flatMap((power) => (bins.length > 2 * BINS_PER_DECADE ? [1] : [1, 2, 5]).map((digit) => digit * power))
    .map((ms) => [(Math.log10(ms) * BINS_PER_DECADE - first) / bins.length, duration(ms)])
    .filter(([at]) => at >= 0 && at <= 1);
  const stages = [...new Set(shown.flatMap((entry) => Object.keys(entry.ms)))]
    .filter((stage) => stage !== "total" && stage !== "first_sound")
    .map((stage) => [stage, quantile(ascending(shown.map((e) => e.ms[stage]).filter((ms) => ms !== undefined)), 0.5)]);
  const longest = Math.max(...stages.map(([, ms]) => ms));
  const what = shown.some((entry) => entry.ms.first_sound) ? "from their end to the first sound" : "from start to result";
  put("latency",
    quiet(`${counted(shown.length, spoken.length ? "spoken utterance" : "typed utterance")}, ${what}.`),
    figures([duration(quantile(times, 0.5)), "median"], [duration(quantile(times, 0.95)), "95th percentile"],
      [duration(times.at(-1)), "slowest"]),
    histogram("Utterances by latency", 130, bins, ticks, (n) => `${edge(n)} to ${edge(n + 1)}`),
    stages.length && html("h3", {}, "Median by stage"),
    stages.map(([stage, ms]) => row([html("span", {}, stage), html("span", {}, duration(ms))], ms / longest)));
}

function drawReliability(entries) {
  const answered = entries.filter((entry) => entry.status !== "refused");
  if (!answered.length) return put("reliability", quiet("Nothing was answered."));
  const groups = Array.from({ length: RELIABILITY_BINS }, () => []);
  for (const entry of answered) {
    groups[Math.min(RELIABILITY_BINS - 1, Math.floor(entry.reliability * RELIABILITY_BINS))].push(entry);
  }
  const bins = groups.map((group) =>
    Object.fromEntries(STATUSES.map((status) => [status, group.filter((entry) => entry.status === status).length])));
  const ticks = [0, 0.2, 0.4, 0.6, 0.8, 1].map((at) => [at, `${at}`]);
  const points = groups.map((group) => group.filter((entry) => entry.verdict))
    .filter((judged) => judged.length >= FEWEST_JUDGED)
    .map((judged) => ({
      judged: judged.length,
      claimed: sum(judged.map((entry) => entry.reliability)) / judged.length,
      right: judged.filter((entry) => entry.verdict === "right").length,
    }));
  const calibration = (x, y) => [
    svg("line", { class: "ideal", x1: x(0), y1: y(0), x2: x(1), y2: y(1) }),
    svg("polyline", { points: points.map((p) => `${x(p.claimed)},${y(p.right / p.judged)}`).join(" ") }),
    ...points.map((p) => svg("circle", { cx: x(p.claimed), cy: y(p.right / p.judged), r: 4 },
      svg("title", {}, `${p.right} of ${p.judged} were right`))),
  ];
  put("reliability",
    quiet(`${counted(answered.length, "answer")}, by their estimated chance of being right.`),
    histogram("Answers by reliability", 130, bins, ticks, (n) => `${n / RELIABILITY_BINS} to ${(n + 1) / RELIABILITY_BINS}`),
    html("h3", {}, "Share that people judged right"),
    points.length
      ? [plot("Share judged right, by reliability", 140, ticks, [0, 0.5, 1].map((at) => [at, percent(at, 1)]), calibration),
        quiet(`Of ${number(sum(points.map((p) => p.judged)))} judged; the dashed line is a perfect estimate. ` +
          "If only the faults are flagged, the curve lies too low.")]
      : quiet("Too few are judged yet. Mark them in the sheet that “wayword log export” writes."));
}
