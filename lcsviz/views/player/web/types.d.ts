// What the player's modules hand each other. The payload's side is written by payload.py.

export type Point = { x: number; y: number };
export type Pair = [number, number];
export type Rect = { left: number; top: number; right: number; bottom: number };
export type Size = { width: number; height: number };
/** The point at the middle of the canvas, and screen pixels to the unit. */
export type View = Point & { scale: number };
/** A chain of cubic Béziers, and where its letters stand. */
export type Route = { points: Pair[]; label: Pair; box?: Rect };
export type Line = { colour: string; width: number; dash: number[] };

/** The colours of the theme on show, and the rest of views/style.py. */
export type Palette = Record<
  | "paper"
  | "panel"
  | "ink"
  | "muted"
  | "rule"
  | "active"
  | "lit"
  | "open"
  | "merge"
  | "arc"
  | "shared",
  string
> & { style: Style };
export type Style = {
  arcs: Record<string, Line>;
  legend: Record<string, string>;
  titles: Record<string, string>;
  layerBand: number;
  maxNeighbours: number;
  stringRows: number;
  fadeAbove: number;
  faded: number;
  maxGhosts: number;
  maxCaptionedStrings: number;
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
};
export type ArcView = {
  letters: string[];
  text: string;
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
  named: number[];
  long: string[];
};
export type Scene = {
  nodes: Map<number, NodeView>;
  arcs: Map<string, ArcView>;
  /** These three keep what is gone, as it last was. */
  places: Map<number, Point & { layer: number }>;
  routes: Map<string, Route>;
  former: Map<number, NodeView>;
};
export type Run = {
  letters: string[][];
  tokens: Record<string, string>;
  labelStrings: number[];
  absorbStrings: number[];
  exampleWord: string;
  layered: boolean;
  collects: boolean;
  extent: Rect;
  layerGap: number;
  window: { before: boolean; after: boolean; partial: boolean } | null;
  steps: Step[];
  step: Step;
  scene: Scene;
  node: Map<number, { state: number[] }>;
  edge: Map<string, { from: number; to: number }>;
  glyph(letter: string): string;
  spell(word: string[]): string;
  stringName(index: number): string;
};

/** What a picture should stress. */
export type Shot = {
  selected: number | null;
  /** The node that the step is about. */
  current?: number | null;
  picked: number[];
  /** The kind of question whose answer must not show. */
  masked?: string | null;
  lit: Set<string>;
  path: number[];
  loss?: Step | null;
  /** These must be in sight, the main one first. */
  named: number[];
  /** These should be, as far as there is room. */
  focus: number[];
  hide?: Set<string>;
  caption?: "state" | "label";
  /** Fade all else, at any size. */
  stress?: Stress;
  /** Prefer the whole of a small diagram to large type. */
  overview?: boolean;
  tags?: Map<number, string>;
  arcTags?: Map<string, string>;
};
/** A `minor` arc is one of `arcs` that half fades if it leads out of sight. */
export type Stress = { nodes: Set<number>; arcs: Set<string>; minor?: Set<string> };

/** One way to lay a run out: by layers, or in the plane of L1. */
export interface Geometry {
  extent: Rect;
  /** Screen pixels that the headings take, where the type is 16 px. */
  margin: { left: number; top: number };
  /** Whether there is room for a caption and a tag by each node. */
  roomy: boolean;
  place(id: number): Point;
  route(key: string): Route;
  paintGround(ctx: CanvasRenderingContext2D, sight: Rect, shot: Shot, palette: Palette): void;
  /** In screen pixels, over all else. */
  paintHeadings(ctx: CanvasRenderingContext2D, screen: Screen, shot: Shot, palette: Palette): void;
}
export type Screen = Size & { view: View; unit: number };

export type Camera = {
  canvas: Size;
  /** The canvas without its headings. */
  stage: Rect;
  reach: Rect;
  /** All that will ever exist. */
  whole: Rect;
  unit: number;
  leastScale: number;
  homeScale: number;
  zoomed: boolean;
  panned: boolean;
  scaleFor(box: Rect): number;
  home(start: Point): View;
};

export type Ui = {
  act(action: string): void;
  define(term: string): void;
  hides(name: string): boolean;
  style: Style;
  lessonUrl?: string | null;
};
