// Branch-and-bound's side of the payload, written by bnb_payload.py.

export type Status = "open" | "branched" | "pruned";
export type Subproblem = {
  name: string;
  parent: number | null;
  word: string;
};
export type SearchScene = {
  diagram: string | null;
  caption: string;
  note: string;
  step: number;
  path: number[];
  exact: number[];
  true_arcs: string[];
  cut_nodes: [number, string][];
  cut_arcs: [string, string][];
  named: number[];
  /** Those of them that the narration names. */
  spoken?: number[];
};
export type SearchStep = {
  kind: string;
  text: string;
  summary: string | null;
  best: string;
  upper: number;
  subproblem: number;
  shown: number;
  word: string;
  changes: [number, [number, Status]][];
  /** Each subproblem's level and row, at the steps that add some. */
  tree?: [number, [number, number]][];
  scene: SearchScene;
};
export type Tree = Map<number, { bound: number; status: Status; level: number; row: number }>;
