// What the player's modules hand each other. The payload's side is written by payload.py.

export type Point = { x: number; y: number };
export type Pair = [number, number];
export type Rect = { left: number; top: number; right: number; bottom: number };
export type Size = { width: number; height: number };
/** The point at the middle of the canvas, and screen pixels to the unit. */
export type View = Point & { scale: number };
/** A chain of cubic Béziers, and where its letters stand. The rest is kept once worked out. */
export type Route = { points: Pair[]; label: Pair; box?: Rect; line?: Pair[] };
/** The shares of their usual gaps at which layers and rows stand. */
export type Spacing = Point;

// These four are those of views/style.py.
export type Line = { colour: Colour; width: number; dash: number[] };
export type Ring = {
  shape: "round" | "square" | "own";
  radius: number;
  fill?: Colour | null;
  line?: Line | null;
};
export type Note = Point & {
  anchor: "start" | "middle" | "end";
  size: number;
  colour: Colour;
  fill: Colour;
  bold: boolean;
};
export type Colour =
  | ("paper" | "panel" | "ink" | "muted" | "rule" | "done" | "arc" | "open" | "active" | "glow")
  | ("lit" | "merge" | "collect" | "long" | "absorb" | "best" | "shared");
/** The colours of the theme on show, and the rest of views/style.py. */
export type Palette = Record<Colour, string> & { style: Style };
export type Style = {
  colours: Colour[];
  radius: number;
  body: number;
  reach: Record<"above" | "below" | "left" | "right", number>;
  layerBand: number;
  tightest: Pair;
  arcs: Record<string, Line>;
  glow: Line;
  glowOpacity: number;
  band: Line;
  formerOpacity: number;
  arrow: Pair;
  arrowGap: number;
  letterSizes: Pair;
  patch: Pair;
  rims: Record<string, Line>;
  relaxedDash: number[];
  diamond: number;
  rings: Record<string, Ring>;
  targetRing: Ring;
  collector: [number, Ring];
  cross: Line;
  nameSizes: Pair;
  notes: Record<"state" | "label" | "tag" | "waiting", Note>;
  legend: Record<string, string>;
  titles: Record<string, string>;
  hides: Record<string, string[]>;
  maxNeighbours: number;
  stringRows: number;
  maxCaptionedStrings: number;
  faded: number;
};

export type NodeView = {
  z: number;
  f: number;
  label: string;
  open: boolean;
  expanded: boolean;
  collector: boolean;
  relaxed: boolean;
  merged: boolean;
  waiting: boolean;
  kinds: string[];
  tag: string;
  /** Its label, short enough to stand under it. */
  caption: string;
};
export type ArcView = {
  letters: string[];
  text: string;
  kinds: string[];
  long: boolean;
  absorbed: boolean;
  waiting: boolean;
};
export type Step = {
  kind: string;
  round: number;
  bound: number;
  node: number | null;
  selected: number | null;
  nodes: [number, NodeView | null][];
  arcs: [string, ArcView | null][];
  gone: number[];
  long: string[];
};
/** The diagram at one step. */
export type DiagramState = {
  nodes: Map<number, NodeView>;
  arcs: Map<string, ArcView>;
  /** These three keep what is gone, as it last was. A curve starts from its source's centre. */
  places: Map<number, Point & { layer: number }>;
  curves: Map<string, Pair[]>;
  /** The node before each on a longest path from the root. */
  parents: Map<number, number>;
};
/** What a step lights, fades, names and frames. views/scenes/scene.py explains the fields. */
export type Scene = {
  text: string;
  diagram?: string;
  step: number;
  events: number;
  named: number[];
  wished: number[];
  marks: [number, string[]][];
  tags: [number, string][];
  arc_marks: [string, string[]][];
  arc_tags: [string, string][];
  former_arcs: string[];
  heirs: Pair[];
  path: number[];
  stress?: { nodes: number[]; arcs: string[]; minor: string[]; traced: number[] };
  hide: string[];
  loss?: number;
  caption: string;
  key: string;
};
export type TableRow = { name: string; positions: number[]; z: number };
/** As in views/scenes/cards.py. Its members are the step's `table`. */
export type LossCard = Record<
  "kind" | "title" | "label_key" | "unlisted" | "reason" | "reason_without_depth" | "redirected",
  string
> & { columns: number[]; labelled: number[]; outcome: TableRow };
export type Run = {
  letters: string[][];
  tokens: Record<string, string>;
  labelStrings: number[];
  absorbStrings: number[];
  exampleWord: string;
  layered: boolean;
  collects: boolean;
  extent: Rect;
  /** How much further than a circle each node reaches to either side. */
  widening: number;
  layerGap: number;
  options: { nodes: { size: number } };
  index: number;
  window: { before: boolean; after: boolean; partial: boolean } | null;
  steps: Step[];
  step: Step;
  scene: DiagramState;
  node: Map<number, { state: number[]; caption?: string }>;
  edge: Map<string, { from: number; to: number }>;
  glyph(letter: string): string;
  spell(word: string[]): string;
  stringName(index: number): string;
};

/** What the viewer adds to a scene. */
export type Viewer = {
  hide: Set<string>;
  caption?: "state" | "label";
  task?: { named?: number[]; focus: number[]; lit?: string[]; picked: number[] } | null;
  highlight?: number[] | null;
  inspected?: number | null;
  wordPath?: number[];
};
/** A scene with those additions, ready to draw. */
export type Shot = {
  /** The node that the step is about. */
  current: number | null;
  picked: number[];
  /** These must be in sight, the main one first. */
  named: number[];
  /** These should be, as far as there is room. */
  focus: number[];
  marks: Map<number, string[]>;
  tags: Map<number, string>;
  arcMarks: Map<string, string[]>;
  arcTags: Map<string, string>;
  lit: Set<string>;
  formerArcs: string[];
  heirs: Pair[];
  path: number[];
  /** Whether all of the path must be in sight, however small. */
  wholePath: boolean;
  hide: Set<string>;
  hiddenKinds: Set<string>;
  caption?: "state" | "label";
  stress: Stress | null;
};
/** What does not fade. A `minor` arc is one of `arcs` that half fades if it leads out of sight. */
export type Stress = { nodes: Set<number>; arcs: Set<string>; minor: Set<string> };
/** Besides these, each of its kinds is true. */
export type NodeLook = {
  name?: string;
  widening?: number;
  caption?: string;
  tag?: string;
  [kind: string]: unknown;
};
export type ArcLook = { text: string; [kind: string]: unknown };

/** One way to lay a run out: by layers, or in the plane of L1. */
export interface Geometry {
  extent: Rect;
  /** Screen pixels that the headings take, where the type is 16 px. */
  margin: { left: number; top: number };
  /** Whether there is room for a caption and a tag by each node. */
  roomy: boolean;
  spacing: Spacing;
  /** Those that it can take, the roomiest first. */
  spacings: Spacing[];
  place(id: number, spacing?: Spacing): Point;
  route(key: string): Route;
  paintGround(ctx: CanvasRenderingContext2D, sight: Rect, shot: Shot, palette: Palette): void;
  /** In screen pixels, over all else. */
  paintHeadings(ctx: CanvasRenderingContext2D, screen: Screen, shot: Shot, palette: Palette): void;
}
export type Screen = Size & { view: View; unit: number };

export type Ui = {
  act(action: string): void;
  define(term: string): void;
  hides(name: string): boolean;
  style: Style;
  lessonUrl?: string | null;
};
