// Why the bound is loose: positions in the longest path's nodes, against where its word really is.

import { chart } from "./chart.js";
import { counted, number } from "./data.js";
import { control, given, legendEntry, make, shape } from "./elements.js";
import { ticks } from "./scales.js";

/** @import { CostlyMerge, Looseness, Run } from "./data.js" */

const LOOSENESS_HEIGHT = 290;
const MOST_NAMED = 6; // of more strings, a line's name shows only under the pointer

/**
 * @param {Run} run
 * @param {Looseness} data
 * @param {number} width Of the plot.
 * @param {(merge: CostlyMerge) => void} [show] On the map.
 * @param {(merge: CostlyMerge) => void} [open] In the player.
 */
export function looseness(run, data, width, show, open) {
  const { steps, merges } = data;
  // Along alike strings every line would be the diagonal, so that is taken off.
  const skipped = (/** @type {number[]} */ places) => places.map((at, i) => at - steps[i]);
  const strings = data.strings.map((string) => {
    const { held, real, end } = string;
    if (!run.band) return string;
    return { ...string, held: skipped(held), real: skipped(real), end: [end[0], end[1] - end[0]] };
  });
  const plotted = strings.flatMap(({ held, real, end }) => [...held, ...real, end[1]]);
  const [low, high] = run.band ? [Math.min(...plotted), Math.max(...plotted)] : [0, data.length];
  const measure = `Letters read${run.band ? " less the path's" : ""}, in the nodes`;
  const others = strings.filter((string) => !string.axis);
  const plot = chart({
    label: "Each string's position along the longest path",
    width: width - (strings.length <= MOST_NAMED ? 10 : 0),
    height: LOOSENESS_HEIGHT,
    right: steps[steps.length - 1],
    range: [low, low + (high - low) * (merges.length ? 1.12 : 1.03)],
    yTicks: ticks(low, high, 6),
    xTitle: "Letters along the path",
    lines: [
      ...strings.map(({ name, real, end }) => ({
        x: [...steps.slice(0, real.length), end[0]],
        y: [...real, end[1]],
        look: "real",
        name: `${name}, really`,
      })),
      ...[...others, ...strings.filter((string) => string.axis)].map(({ name, held, axis }) => ({
        x: steps,
        y: held,
        look: axis ? "held-axis" : "held",
        name: `${name}, in the nodes`,
      })),
    ],
  });
  for (const { end } of strings.filter((string) => string.end[0] < steps[steps.length - 1])) {
    plot.svg.append(
      shape("path", {
        d: `M${plot.x(end[0]) - 3} ${plot.y(end[1]) - 3}l6 6m0-6l-6 6`,
        class: "line real stop",
      }),
    );
  }
  /** @type {number[][]} */
  const named = [];
  /** @type {(name: string, x: number, y: number, look: string) => void} */
  const nameLine = (name, x, y, look) => {
    while (named.some((at) => Math.abs(at[0] - x) < 24 && Math.abs(at[1] - y) < 11)) y += 2;
    named.push([x, y]);
    plot.svg.append(shape("text", { x: x + 5, y: y + 4, class: `named ${look}` }, name));
  };
  if (strings.length <= MOST_NAMED) {
    for (const { name, held, axis, end } of strings) {
      const last = held[held.length - 1];
      nameLine(name, plot.x(steps[steps.length - 1]), plot.y(last), axis ? "held-axis" : "held");
      if (end[1] !== last || end[0] < steps[steps.length - 1])
        nameLine(name, plot.x(end[0]), plot.y(end[1]), "real");
    }
  }
  /** @type {number[][]} */
  const placed = [];
  const rows = merges.map((merge, i) => {
    const x = plot.x(merge.step);
    let y = 13;
    while (placed.some((at) => Math.abs(at[0] - x) < 19 && at[1] === y)) y += 19;
    placed.push([x, y]);
    const pin = shape(
      "g",
      { class: "pin" },
      shape("title", {}, `Gave back ${counted(merge.letters, "letter")}`),
      shape("path", { d: `M${x} ${y + 9}V${plot.y(low)}` }),
      shape("circle", { cx: x, cy: y, r: 9 }),
      shape("text", { x, y: y + 4, "text-anchor": "middle" }, String(i + 1)),
    );
    pin.addEventListener("click", () => (open ?? show)?.(merge));
    plot.svg.append(pin);
    return make(
      "tr",
      make("td", make("span.badge", String(i + 1))),
      make("td", counted(merge.letters, "letter")),
      make("td", number(merge.step)),
      make("td", number(merge.expansion)),
      make(
        "td.links",
        !!show &&
          control("Show", () => show(merge), {
            class: "link",
            "aria-label": `Show merge ${i + 1} on the map`,
          }),
        !!open &&
          control("Open", () => open(merge), {
            class: "link",
            "aria-label": `Open merge ${i + 1} in the player`,
          }),
      ),
    );
  });
  const legend = make(
    ".legend",
    others.length > 0 && legendEntry("held", measure),
    legendEntry("held-axis", others.length ? "The same, of L1's strings" : measure),
    legendEntry("real", "Where the word really is"),
    strings.length < data.of &&
      make("span", `(${strings.length} of the ${number(data.of)} strings)`),
  );
  const head = make(
    "tr",
    ...["Merge", "Gave back", "At letter", "Expansion"].map((name) => make("th", name)),
    make("td"),
  );
  return given(
    make(
      "section.pair",
      make(
        "div",
        make(
          ".title",
          make("b", merges.length ? "Why the bound is loose" : "Along the longest path"),
        ),
        plot.svg,
        legend,
      ),
      make(
        ".beside",
        make("p.caption", run.captions.looseness),
        rows.length > 0 && make("table", make("thead", head), make("tbody", ...rows)),
      ),
    ),
    { "data-testid": "map-looseness" },
  );
}
