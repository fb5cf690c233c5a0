// The legend, drawn by the diagram's own painter. Each entry opens its glossary term.
import { button, el, fill } from "./dom.js";
import { paintArc, paintBand, paintNode, straight } from "./paint.js";

const LINE = straight([4, 30], [84, 30]);
const nodeSample = (look) => (ctx, palette) => paintNode(ctx, 30, 30, look, palette);
const arcSample = (look) => (ctx, palette) => paintArc(ctx, LINE, look, palette);

const LEGEND = [
  { label: "open", term: "open list", paint: nodeSample({ open: true }) },
  { label: "selected", term: "f", paint: nodeSample({ selected: true }) },
  { label: "expanded", term: "expansion", paint: nodeSample({ expanded: true }) },
  {
    label: "collector",
    paint: nodeSample({ open: true, collector: true }),
    when: (run) => run.collects,
  },
  {
    label: "merged",
    term: "merge",
    paint: nodeSample({ merged: true }),
    when: (run) => run.merges,
  },
  {
    label: "relaxed",
    paint: nodeSample({ open: true, relaxed: true }),
    when: (run) => run.merges || run.has("absorb"),
  },
  {
    label: "dropped",
    term: "beam search",
    paint: nodeSample({ dropped: true }),
    when: (run) => run.method === "beam",
  },
  { label: "target", paint: nodeSample({ target: true }) },
  { label: "this step's arc", term: "arc", wide: true, paint: arcSample({ lit: true }) },
  { label: "long arc", wide: true, paint: arcSample({ long: true }), when: (run) => !run.layered },
  {
    label: "absorption",
    wide: true,
    paint: arcSample({ absorbed: true }),
    when: (run) => run.has("absorb"),
  },
  {
    label: "best path",
    wide: true,
    paint(ctx, palette) {
      paintBand(ctx, straight([12, 30], [78, 30]), palette);
      paintArc(ctx, LINE, {}, palette);
    },
  },
];

export function drawLegend(element, runs, palette, define) {
  const entries = LEGEND.filter(({ when }) => !when || runs.some(when));
  fill(
    element,
    entries.map(({ label, term, wide, paint }) => {
      const canvas = el("canvas", { width: wide ? 90 : 60, height: 60, "aria-hidden": "true" });
      paint(canvas.getContext("2d"), palette);
      return button([canvas, label], () => define(term ?? label));
    }),
  );
}
