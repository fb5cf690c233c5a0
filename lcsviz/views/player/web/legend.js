// The legend, drawn by the diagram's own painter. Each entry opens its glossary term.
import { TARGET, button, el, fill } from "./dom.js";
import { paintArc, paintBand, paintNode, straight } from "./paint.js";

const LINE = straight([4, 30], [84, 30]);
const nodeSample = (look) => (ctx, palette) => paintNode(ctx, 30, 30, look, palette);
const arcSample = (look) => (ctx, palette) => paintArc(ctx, LINE, look, palette);

const someNode = (test) => (step) => step.nodes.some(([id, view]) => view && test(view, id));
const someArc = (flag) => (step) => step.arcs.some(([, view]) => view?.[flag]);

// An entry comes in at the first step that shows its kind, unless its `topic` is hidden.
const LEGEND = [
  { kind: "open", term: "open list", paint: nodeSample({ open: true }), shows: () => true },
  {
    kind: "selected",
    term: "f",
    paint: nodeSample({ selected: true }),
    shows: (step) => step.selected != null,
  },
  {
    kind: "expanded",
    term: "expansion",
    paint: nodeSample({ expanded: true }),
    shows: someNode((view) => view.expanded),
  },
  {
    kind: "lit",
    term: "arc",
    wide: true,
    paint: arcSample({ lit: true }),
    shows: (step) => step.lit.length,
  },
  {
    kind: "collector",
    topic: "collectors",
    paint: nodeSample({ open: true, collector: true }),
    shows: someNode((view) => view.collector),
  },
  {
    kind: "merged",
    term: "merge",
    topic: "merges",
    paint: nodeSample({ merged: true }),
    shows: someNode((view) => view.merged),
  },
  {
    kind: "relaxed",
    topic: "merges",
    paint: nodeSample({ open: true, relaxed: true }),
    shows: someNode((view) => view.relaxed && !view.merged),
  },
  {
    kind: "dropped",
    term: "beam search",
    paint: nodeSample({ dropped: true }),
    shows: (step) => step.kind === "prune",
  },
  {
    kind: "long",
    term: "long arc",
    topic: "long",
    wide: true,
    paint: arcSample({ long: true }),
    shows: someArc("long"),
  },
  {
    kind: "absorbed",
    term: "absorption",
    wide: true,
    paint: arcSample({ absorbed: true }),
    shows: someArc("absorbed"),
  },
  {
    kind: "waiting",
    term: "expansion",
    wide: true,
    paint: arcSample({ waiting: true }),
    shows: someArc("waiting"),
  },
  {
    kind: "target",
    paint: nodeSample({ target: true }),
    shows: someNode((_, id) => id === TARGET),
  },
  {
    kind: "best",
    term: "best path",
    wide: true,
    paint(ctx, palette) {
      paintBand(ctx, straight([12, 30], [78, 30]), palette);
      paintArc(ctx, LINE, {}, palette);
    },
    shows: (step) => step.kind === "finish",
  },
];

/** Returns a function that shows the entries due at a position. The others keep their room. */
export function drawLegend(element, timeline, palette, hide, define) {
  const entries = LEGEND.filter(({ topic }) => !hide.has(topic))
    .map((entry) => ({ ...entry, debut: timeline.where(entry.shows)[0] }))
    .filter(({ debut }) => debut != null)
    .sort((a, b) => a.debut - b.debut);
  const buttons = entries.map(({ kind, term, wide, paint }) => {
    const canvas = el("canvas", { width: wide ? 90 : 60, height: 60, "aria-hidden": "true" });
    paint(canvas.getContext("2d"), palette);
    return button([canvas, palette.style.legend[kind]], () => define(term ?? kind));
  });
  fill(element, buttons);
  return (position) =>
    buttons.forEach((each, i) => each.classList.toggle("later", entries[i].debut > position));
}
