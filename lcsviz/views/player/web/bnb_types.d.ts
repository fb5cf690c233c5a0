// Branch-and-bound's side of the payload, written by bnb_payload.py.

import type { Scene } from "./types";

export type Status = "open" | "branched" | "pruned";
export type Subproblem = {
  name: string;
  parent: number | null;
  word: string;
};
export type SearchStep = {
  kind: string;
  text: string;
  best: string;
  upper: number;
  subproblem: number;
  shown: number;
  word: string;
  changes: [number, [number, Status]][];
  /** Each subproblem's level and row, at the steps that add some. */
  tree?: [number, [number, number]][];
  scenes: Record<string, Partial<Scene>>;
};
export type Tree = Map<number, { bound: number; status: Status; level: number; row: number }>;
